# Lints all R code: the package, its tests, studies, vignettes and tools.

# The tests see testthat and their helpers, so the linter must too.
library(testthat)
library(fabcr)
invisible(source_test_helpers("tests/testthat", globalenv()))

# So do the benchmarks, which share theirs.
source("inst/benchmarks/measure.R")
source("inst/benchmarks/data.R")

# About half of the work is in the tests. A job that fails gives its error.
invisible(loadNamespace("lintr"))
found <- parallel::mclapply(c("t", "[^t]"), function(first) {
  lintr::lint_dir(pattern = paste0("^", first, ".*[.](R|Rmd)$"))
})
for (lints in found) {
  print(lints)
}
is_clean <- function(lints) inherits(lints, "lints") && length(lints) == 0
quit(status = !all(vapply(found, is_clean, NA)))
