# Lints all R code: the package, its tests, studies, vignettes and tools.

# The tests see testthat and their helpers, so the linter must too.
library(testthat)
library(fabcr)
invisible(source_test_helpers("tests/testthat", globalenv()))

# So do the benchmarks, which share theirs.
source("inst/benchmarks/measure.R")
source("inst/benchmarks/data.R")

found <- lintr::lint_dir(pattern = "[.](R|Rmd)$")
print(found)
quit(status = length(found) > 0)
