# Binomial, Poisson and multinomial counts, and ratios of two counts.

sections$counts <- function() {
  d <- counts(1e5)
  clopper_pearson <- function() {
    stats::qbeta(0.025, d$x, d$n - d$x + 1)
    stats::qbeta(0.975, d$x + 1, d$n - d$x)
  }
  compare(
    "10^5 binomial / Clopper-Pearson",
    function() fab_binomial(d$x, d$n),
    clopper_pearson,
    2.5,
    times = 3
  )
}

sections$rates <- function() {
  n <- sample(20:2000, 1e5, replace = TRUE)
  x <- stats::rbinom(1e5, n, stats::rbeta(1e5, 20, 80))
  compare(
    "10^5 binomial rows, a learnt prior over a fixed beta prior",
    function() fab_binomial(x, n, "adaptive"),
    function() fab_binomial(x, n, prior_beta(20, 80)),
    3,
    times = 3
  )
  compare(
    "10^5 Poisson rows, a learnt prior over a fixed gamma prior",
    function() fab_poisson(x, n, "adaptive"),
    function() fab_poisson(x, n, prior_gamma(25, 125)),
    3,
    times = 3
  )
}

sections$ratios <- function() {
  learnt <- function(d) do.call(fab_odds_ratio, c(d, "adaptive"))
  fisher <- function(x1, n1, x2, n2) {
    stats::fisher.test(matrix(c(x1, x2, n1 - x1, n2 - x2), 2))$conf.int
  }
  d <- two_arms(1e4)
  more <- two_arms(4e4)
  compare(
    "10^4 odds ratios with a learnt prior / a loop over `fisher.test()`",
    function() learnt(d),
    function() do.call(mapply, c(fisher, d)),
    0.5,
    times = 1
  )
  compare(
    "4 x 10^4 odds ratios over 10^4",
    function() learnt(more),
    function() learnt(d),
    4.5,
    times = 1
  )
  report(
    "One odds ratio with 10^7 in each arm, seconds",
    seconds(function() fab_odds_ratio(5e6, 1e7, 5.01e6, 1e7)),
    0.5
  )
}

sections$multinomial <- function() {
  # A null far from the data needs the longest sum.
  for (x in list(c(300, 900, 400, 900), c(70, 10, 10, 10, 10, 10))) {
    k <- length(x)
    report(
      sprintf(
        "A p-value, %d categories and %d observations, seconds",
        k,
        sum(x)
      ),
      seconds(function() fab_pvalue(fab_multinomial(x), rep(1 / k, k))),
      2
    )
  }
  peas <- fab_multinomial(c(315, 108, 101, 32))
  time <- system.time(bounds <- confint(peas))[["elapsed"]]
  report(
    "Bounds for Mendel's peas, most outside the region",
    attr(bounds, "resolution"),
    0.005,
    detail = sprintf("%.3g s", time)
  )
}
