library(testthat)
library(fabcr)

test_check("fabcr")
