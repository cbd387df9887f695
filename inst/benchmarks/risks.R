# Risk differences and risk ratios.

sections$`risks against peers` <- function() {
  d <- two_arms(1e4)
  if (installed("PropCIs")) {
    compare(
      "10^4 score differences / a loop over `diffscoreci()`",
      function() do.call(fab_risk_difference, d),
      function() do.call(mapply, c(PropCIs::diffscoreci, d, 0.95)),
      0.5,
      times = 3
    )
  }
  if (installed("exact2x2")) {
    theirs <- list(20, 100, 30, 100, method = "score", tsmethod = "square")
    compare(
      "One exact difference, 100 in each arm / `uncondExact2x2()`",
      function() fab_risk_difference(30, 100, 20, 100, exact = TRUE),
      function() do.call(exact2x2::uncondExact2x2, c(theirs, conf.int = TRUE)),
      0.01,
      times = 1
    )
  }
}

sections$`risks by size` <- function() {
  score <- quote(do.call(fab_risk_difference, d))
  growth("score differences from 5 x 10^4", 5e4, two_arms, score)
  exact <- quote(do.call(fab_risk_ratio, c(d, exact = TRUE)))
  small <- two_arms
  formals(small)$size <- 30
  growth("exact ratios from 20, 30 in each arm", 20, small, exact)
  for (n in c(100, 500, 2000)) {
    one <- function() fab_risk_difference(0.3 * n, n, 0.2 * n, n, exact = TRUE)
    work <- paste("One exact difference,", n, "in each arm, seconds")
    report(work, seconds(one, times = 1))
  }
}
