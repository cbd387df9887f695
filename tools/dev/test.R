# Runs the tests on the installed package, and writes which of them were skipped
# to the file that is given, for skips.R.

options(Ncpus = max(2, parallel::detectCores(), na.rm = TRUE))
results <- testthat::test_local(load_package = "installed", reporter = "check")
results <- as.data.frame(results)
utils::write.csv(
  results[c("file", "test", "skipped")],
  commandArgs(TRUE),
  row.names = FALSE
)
