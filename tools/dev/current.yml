# What `make test-current` runs in: the newest R that all these packages are
# built for, and the oldest Rust that DESCRIPTION allows. The suggested packages
# that are not here are tested by `make test`.
name: fabcr-current
channels:
  - conda-forge
  - nodefaults
dependencies:
  - r-base>=4.5
  - rust=1.85
  - r-bit64
  - r-boot
  - r-broom
  - r-broom.helpers
  - r-car
  - r-codetools
  - r-data.table
  - r-dplyr
  - r-emmeans
  - r-estimatr
  - r-exact2x2
  - r-fixest
  - r-future
  - r-generics
  - r-ggplot2
  - r-ggrepel
  - r-glmmtmb
  - r-glmnet
  - r-haven
  - r-insight
  - r-jtools
  - r-lme4
  - r-lmertest
  - r-lmtest
  - r-marginaleffects
  - r-mass
  - r-metadat
  - r-metafor
  - r-mgcv
  - r-mice
  - r-mitools
  - r-modelsummary
  - r-multcomp
  - r-nlme
  - r-nnet
  - r-ordinal
  - r-parameters
  - r-patchwork
  - r-propcis
  - r-quantreg
  - r-rms
  - r-sandwich
  - r-survey
  - r-survival
  - r-testthat
  - r-tibble
  - r-vctrs
  - r-withr
