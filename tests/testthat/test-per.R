with_per <- function() {
  difference <- fab_risk_difference(c(3, 0), 840, c(9, 2), 910)
  list(
    fab_binomial(c(a = 3, b = 0, c = NA), 2000),
    fab_poisson(c(12, 3), c(8100, 5200), prior_gamma(2, 1000)),
    difference,
    fab_monitor(difference, fraction = 0.5)
  )
}

test_that("`per` multiplies the values, and nothing else", {
  values <- c("estimate", "focal", "conf.low", "conf.high")
  values <- c(values, "classical.low", "classical.high")
  for (x in with_per()) {
    expect_identical(confint(x, per = 1000), 1000 * confint(x))
    expect_identical(confint(x, 2, 0.8, per = 10L), 10 * confint(x, 2, 0.8))
    expected <- tidy(x, null = 0.001, classical = TRUE, adjust = "BH")
    expected[values] <- 1000 * expected[values]
    expect_identical(
      tidy(x, null = 0.001, classical = TRUE, adjust = "BH", per = 1000),
      expected
    )
  }
})

test_that("a rate per 1,000 is the rate in thousands of units", {
  table <- tidy(fab_poisson(12, 8100), classical = TRUE, per = 1000)
  ends <- table[c("classical.low", "classical.high")]
  expect_near(ends, poisson.test(12, 8.1)$conf.int, 1e-10)
  expect_near(table$estimate, 12 / 8.1, 1e-12)
})

test_that("printing multiplies the values, and says so", {
  x <- fab_poisson(c(north = 12), 8000)
  cells <- function(...) {
    lines <- capture.output(print(x, digits = 10, width = 200, ...))
    as.double(strsplit(grep("^north", lines, value = TRUE), " +")[[1]][-1])
  }
  withr::local_options(width = 200)
  factors <- c(1, 1, 1000, 1000, 1000, 1000, 1)
  expect_equal(cells(per = 1000), factors * cells())
  expect_match(printed(x, per = 1e5), "are per 100,000.", fixed = TRUE)
  expect_no_match(printed(x), " per ")
  timed <- fab_poisson(12, as.difftime(8000, units = "days"))
  expect_match(printed(timed), "rates are per day.")
  expect_match(printed(timed, per = 1000), "are per 1,000 days.")
  expect_no_match(printed(timed, per = 1000), "per day")
})

test_that("`per` is refused where it has no meaning", {
  for (f in list(print, confint, tidy)) {
    expect_refused(f(fab_interval(1, 1), per = 100), "in their own units")
    for (ratio in list(fab_odds_ratio, fab_rate_ratio, fab_risk_ratio)) {
      expect_refused(f(ratio(1, 8, 3, 9), per = 100), "these are ratios")
    }
    for (per in list(0, -1, Inf, NA, "100", 1:2, NULL)) {
      expect_refused(f(fab_poisson(3), per = per), "`per` must be")
    }
  }
  x <- fab_interval(1, 1)
  expect_identical(confint(x, per = 1L), confint(x))
})

test_that("`per` takes no name from another argument", {
  x <- fab_binomial(c(a = 3, b = 9), 20)
  expect_identical(confint(x, p = "b"), confint(x, "b"))
  expect_warned(tidy(x, iter = 10), "ignored: `iter`")
  expect_refused(tidy(x, pre = 10, pers = 10), "`pers`")
})
