# Each target first installs what it needs. Everything it builds goes under .dev/.

DEV := $(CURDIR)/.dev
export R_LIBS := $(DEV)/library$(if $(R_LIBS),:$(R_LIBS))
export FABCR_TARGET_DIR := $(DEV)/target
export PATH := $(PATH):$(HOME)/.cargo/bin

SETUP := sh tools/dev/setup.sh
MANIFEST := --manifest-path src/rust/Cargo.toml
CARGO_FLAGS := $(MANIFEST) --locked --target-dir "$(FABCR_TARGET_DIR)"
TARBALL := fabcr_$(shell sed -n 's/^Version: //p' DESCRIPTION).tar.gz
GENERATED := NAMESPACE R/extendr-wrappers.R inst/AUTHORS man

STUDIES := nlme glmnet bioc:ALL bioc:Biobase bioc:limma
KNITTING := $(STUDIES) boot dplyr ggplot2 ggrepel MASS metadat metafor mlmRev survival \
  knitr rmarkdown system:pandoc:pandoc
TESTING := $(STUDIES) testthat withr MASS survival bit64 data.table dplyr emmeans future \
  ggplot2 haven lme4 metafor sandwich tibble vctrs bioc:DESeq2 bioc:GEOquery \
  boot broom car glmmTMB insight lmerTest lmtest metadat mgcv mice mitools mlmRev multcomp \
  nnet parameters quantreg rms bioc:edgeR estimatr ordinal survey ggrepel patchwork

# A copy of the sources in .dev/$(1)/fabcr.
stage = rm -rf "$(DEV)/$(1)" && mkdir -p "$(DEV)/$(1)/fabcr" && \
  tar cf - --exclude=./.dev --exclude=./.git --exclude=./src/rust/target --exclude='./*.tar.gz' . | \
  tar xf - -C "$(DEV)/$(1)/fabcr"

.PHONY: demo install test test-current skips lint lint-python document fresh vignettes bench \
  dist check memcheck venv reference

test test-current dist check memcheck: export FABCR_OFFLINE := true

demo: install
	Rscript tools/dev/demo.R

install:
	@mkdir -p "$(DEV)/library"
	@$(SETUP) generics
	R CMD INSTALL --clean --library="$(DEV)/library" .

test: install
	@$(SETUP) $(TESTING)
	cargo test $(CARGO_FLAGS) -p fab
	Rscript tools/dev/test.R "$(DEV)/tests.csv"

CURRENT := $(DEV)/current
IN_CURRENT := R_LIBS="$(CURRENT)/library" FABCR_TARGET_DIR="$(CURRENT)/target" \
  micromamba run -p "$(CURRENT)/env"

test-current:
	@command -v micromamba >/dev/null || \
	  { echo "make test-current needs micromamba on the path. make test does not." >&2; exit 1; }
	@cmp -s tools/dev/current.yml "$(CURRENT)/current.yml" || { rm -rf "$(CURRENT)" && \
	  micromamba create -y -p "$(CURRENT)/env" -f tools/dev/current.yml >/dev/null && \
	  mkdir "$(CURRENT)/library" && cp tools/dev/current.yml "$(CURRENT)"; }
	$(IN_CURRENT) R CMD INSTALL --preclean --clean --library="$(CURRENT)/library" .
	$(IN_CURRENT) Rscript tools/dev/test.R "$(CURRENT)/tests.csv"

# After both of the above.
skips:
	Rscript tools/dev/skips.R "$(DEV)/tests.csv" "$(CURRENT)/tests.csv"

lint: install lint-python
	@$(SETUP) lintr testthat
	cargo fmt $(MANIFEST) --all --check
	cargo check $(CARGO_FLAGS) --workspace
	cargo clippy $(CARGO_FLAGS) --workspace --all-targets -- -D warnings
	Rscript tools/dev/lint.R

VENV := $(DEV)/venv
PYTHON := "$(VENV)/bin/python" -B
REQUIREMENTS := tools/reference/requirements.txt
FIXTURES := tests/testthat/reference

# The copy of the requirements is made last, so an install that was cut short starts again.
venv:
	@cmp -s $(REQUIREMENTS) "$(VENV)/requirements.txt" && test -x "$(VENV)/bin/python" || { \
	  $(SETUP) system:python3:python3 apt:python3-venv && \
	  echo "Installing $(REQUIREMENTS) in .dev/venv" && python3 -m venv --clear "$(VENV)" && \
	  $(PYTHON) -m pip install --quiet --only-binary :all: -r $(REQUIREMENTS) && \
	  cp $(REQUIREMENTS) "$(VENV)"; }

lint-python: venv
	$(PYTHON) -m ruff check --no-cache tools/reference
	$(PYTHON) -m ruff format --check --no-cache tools/reference
	$(PYTHON) -m mypy --strict --cache-dir "$(DEV)/mypy" tools/reference

# TABLES="binomial joint" takes those alone. WRITE=1 replaces the values that are missing or out.
reference: venv
	PYTHONPATH=tools $(PYTHON) -m reference $(if $(filter 1,$(WRITE)),--write) "$(FIXTURES)" $(TABLES)

document: install
	@$(SETUP) roxygen2 jsonlite
	Rscript tools/dev/document.R

# Fails if `make document` would change anything.
fresh: install
	@$(SETUP) roxygen2 jsonlite
	@$(call stage,fresh)
	cd "$(DEV)/fresh/fabcr" && rm man/*.Rd && Rscript tools/dev/document.R >/dev/null
	for path in $(GENERATED); do diff -r $$path "$(DEV)/fresh/fabcr/$$path" || exit 1; done

vignettes: install
	@$(SETUP) $(KNITTING)
	for file in vignettes/*.Rmd; do \
	  Rscript -e "rmarkdown::render('$$file', output_dir = '$(DEV)/vignettes', quiet = TRUE)" || exit 1; \
	done
	@echo "The pages are in .dev/vignettes."

# Base R is timed at its best, with OpenBLAS where apt can supply it.
bench: install
	@$(SETUP) MASS nlme apt:libopenblas0-pthread
	Rscript inst/benchmarks/run.R $(SECTION)

dist:
	@$(SETUP) generics $(KNITTING) system:xz:xz-utils
	@$(call stage,dist)
	cd "$(DEV)/dist/fabcr/src/rust" && cargo vendor --locked --quiet vendor >/dev/null && \
	  tar cf - vendor | xz -9 >vendor.tar.xz && rm -r vendor
	FABCR_TARGET_DIR= R CMD build "$(DEV)/dist/fabcr"
	test "$$(wc -c <$(TARBALL))" -lt 10000000

# With an empty cargo home, so the tarball must hold all that it needs.
check: dist
	@$(SETUP) $(TESTING) system:qpdf:qpdf system:checkbashisms:devscripts
	rm -rf "$(DEV)/check" && mkdir -p "$(DEV)/check/cargo"
	FABCR_TARGET_DIR= CARGO_HOME="$(DEV)/check/cargo" CARGO_NET_OFFLINE=true \
	  _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
	  R CMD check --as-cran --no-manual --output="$(DEV)/check" $(TARBALL)
	! grep -E '^Status: .*(WARNING|ERROR)' "$(DEV)/check/fabcr.Rcheck/00check.log"

memcheck: install
	@$(SETUP) sandwich system:valgrind:valgrind
	Rscript tools/dev/memcheck.R torture
	R -d "valgrind --error-exitcode=1 --quiet" --vanilla --no-echo -f tools/dev/memcheck.R
