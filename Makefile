# Everything that these targets build goes under .dev/.
export R_LIBS := $(CURDIR)/.dev/library$(if $(R_LIBS),:$(R_LIBS))
export FABCR_TARGET_DIR := $(CURDIR)/.dev/target
export FABCR_OFFLINE ?= true
export PATH := $(PATH):$(HOME)/.cargo/bin

CARGO_FLAGS = --manifest-path src/rust/Cargo.toml --target-dir $(FABCR_TARGET_DIR)

.PHONY: install document test lint

install:
	mkdir -p .dev/library
	R CMD INSTALL --library=.dev/library .

document: install
	Rscript tools/dev/document.R

test: install
	cargo test $(CARGO_FLAGS) --locked -p fab
	Rscript -e 'testthat::test_local(load_package = "installed")'

lint: install
	cargo fmt --manifest-path src/rust/Cargo.toml --all --check
	cargo clippy $(CARGO_FLAGS) --locked --workspace --all-targets -- -D warnings
	Rscript -e 'found <- lintr::lint_dir(); print(found); quit(status = length(found) > 0)'
