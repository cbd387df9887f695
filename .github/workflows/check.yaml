name: check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        r: [release]
        include:
          # The oldest that DESCRIPTION allows.
          - {os: ubuntu-latest, r: "4.2"}
          - {os: ubuntu-latest, r: devel}
    env:
      FABCR_OFFLINE: "true"
      _R_CHECK_FORCE_SUGGESTS_: "false"
    steps:
      - uses: actions/checkout@v4
      - if: runner.os == 'Windows'
        run: rustup target add x86_64-pc-windows-gnu
      - run: cargo test --locked --manifest-path src/rust/Cargo.toml -p fab --target-dir "${{ runner.temp }}/target"
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with:
          r-version: ${{ matrix.r }}
          use-public-rspm: true
      - uses: r-lib/actions/setup-r-dependencies@v2
        with:
          # Those after the first are the enhanced packages, whose tests skip without them.
          extra-packages: >-
            any::rcmdcheck, any::broom.helpers, any::exact2x2, any::fixest, any::gtsummary,
            any::jtools, any::marginaleffects, any::modelsummary, any::performance, any::PropCIs
        if: matrix.r != '4.2'
      # Some suggested packages need a later R, and their tests skip without them.
      - uses: r-lib/actions/setup-r-dependencies@v2
        with:
          dependencies: '"hard"'
          extra-packages: any::rcmdcheck, any::testthat, any::withr, any::data.table, any::sandwich
        if: matrix.r == '4.2'
      # A checkout has no bundled crates, and --as-cran warns of their download.
      - uses: r-lib/actions/check-r-package@v2
        with:
          args: ${{ matrix.r == '4.2' && 'c("--no-manual", "--ignore-vignettes")' || '"--no-manual"' }}
          build_args: ${{ matrix.r == '4.2' && 'c("--no-manual", "--no-build-vignettes")' || '"--no-manual"' }}
          error-on: '"error"'

  current:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: make test-current
        env:
          LC_ALL: C.UTF-8
