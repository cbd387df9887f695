# Experiments with a look after every few observations, from the second to five
# times the plan. Each table has the looks of one run after another.

runs <- 1500

# The running sums of `x`, which has a column for each run, at these `looks`.
sums_at <- function(x, looks) c(apply(x, 2, cumsum)[looks, ])

running_moments <- function(x, looks) {
  n <- rep(looks, runs)
  mean <- sums_at(x, looks) / n
  list(n = n, mean = mean, v = (sums_at(x^2, looks) / n - mean^2) / (n - 1))
}

expect_valid_throughout <- function(plain, monitored, truth, info) {
  ever_wrong <- function(x) {
    wrong <- fab_pvalue(x, truth) <= 0.05
    mean(colSums(matrix(wrong, ncol = runs)) > 0)
  }
  noise <- 3 * sqrt(0.05 * 0.95 / runs)
  for (x in monitored) {
    expect_lte(ever_wrong(x), 0.05 + noise, label = info)
    expect_identical(covers(x, truth), fab_pvalue(x, truth) > 0.05, info = info)
  }
  expect_gt(ever_wrong(plain), 0.15, label = info)
}

test_that("a normal mean with an estimated variance is covered throughout", {
  withr::local_seed(1)
  looks <- c(2:10, seq(13, 250, by = 3))
  for (truth in c(0, 0.3, 3)) {
    x <- running_moments(matrix(rnorm(250 * runs, truth), 250), looks)
    plain <- fab_interval(x$mean, sqrt(x$v), df = x$n - 1)
    monitored <- list(
      fab_monitor(plain, planned_se = 1 / sqrt(50)),
      fab_monitor(plain, fraction = x$n / 50)
    )
    expect_valid_throughout(plain, monitored, truth, paste("mean", truth))
  }
})

test_that("a difference of skewed data in equal arms is covered throughout", {
  withr::local_seed(2)
  looks <- c(2:10, seq(15, 500, by = 5))
  arm <- function(shift) {
    running_moments(matrix(rlnorm(500 * runs) + shift, 500), looks)
  }
  planned <- sqrt(2 * exp(1) * expm1(1) / 100)
  for (truth in c(0, 0.6, 6)) {
    a <- arm(truth)
    b <- arm(0)
    df <- (a$v + b$v)^2 / (a$v^2 + b$v^2) * (a$n - 1)
    plain <- fab_interval(a$mean - b$mean, sqrt(a$v + b$v), df = df)
    monitored <- list(
      fab_monitor(plain, planned_se = planned),
      fab_monitor(plain, fraction = a$n / 100)
    )
    expect_valid_throughout(plain, monitored, truth, paste("shift", truth))
  }
})

test_that("rare events in unequal arms are covered throughout", {
  withr::local_seed(3)
  # The plan is 1000 and 9000 trials. A look comes about every five events.
  looks <- c(1:5, seq(50, 5000, by = 50))
  events <- function(share, risk) {
    added <- rbinom(length(looks) * runs, share * diff(c(0, looks)), risk)
    sums_at(matrix(added, ncol = runs), seq_along(looks))
  }
  n <- rep(looks, runs)
  for (q in c(0.01, 0.04)) {
    counts <- list(events(1, q), n, events(9, 0.01), 9 * n)
    variances <- c(q * (1 - q) / 1000, 0.01 * 0.99 / 9000)
    cases <- list(
      difference = c(q - 0.01, sqrt(sum(variances))),
      ratio = c(q / 0.01, sqrt(sum(variances / c(q, 0.01)^2)))
    )
    for (name in names(cases)) {
      plain <- do.call(risk_measures[[name]]$fit, counts)
      monitored <- list(
        fab_monitor(plain, planned_se = cases[[name]][[2]]),
        fab_monitor(plain, fraction = n / 1000)
      )
      truth <- cases[[name]][[1]]
      expect_valid_throughout(plain, monitored, truth, paste(name, q))
    }
  }
})
