z_width <- 2 * qnorm(0.975)
mean_width <- function(x) mean((x$upper - x$lower) / x$se) / z_width

# The mean of the rows' widths over those of the flat prior.
relative <- function(fit, prior) {
  width <- function(x) c(diff(t(confint(x))))
  ratio <- width(fit(prior)) / width(fit("flat"))
  mean(ratio[is.finite(ratio)])
}

wave <- function(n, seed = 1) {
  set.seed(seed)
  at <- seq_len(n)
  truth <- 8 * sin(6 * at / n)
  list(at = at, truth = truth, y = rnorm(n, truth))
}

numbers_of <- function(result, row) {
  prior <- fab_prior(result, row)
  prior <- (prior[["components"]] %||% list(prior))[[1]]
  unlist(Filter(is.numeric, unclass(prior)))
}

# `fit(prior, row, shift)` moves the error of one row, and nothing else.
expect_own_error_unused <- function(fit, n) {
  near <- prior_adaptive(near = seq_len(n))
  row <- n / 2
  before <- fit(near, row, 0)
  own <- numbers_of(before, row)
  far <- numbers_of(fit("adaptive", row, 0), row)
  testthat::expect_false(identical(own, far))
  after <- fit(near, row, 3)
  expect_near(numbers_of(after, row), own, 1e-9, 1e-9)
  beside <- numbers_of(after, row + 1) - numbers_of(before, row + 1)
  testthat::expect_gt(max(abs(beside)), 1e-4)
}

for (n in c(20, 1000)) {
  test_that(paste("a prior ignores its row's own error, among", n), {
    d <- wave(n)
    bump <- function(row) as.numeric(d$at == row)
    estimates <- function(prior, row, shift) {
      se <- (1 + d$at %% 3 / 4) * 2^(shift * bump(row))
      fab_interval(d$y + shift * bump(row), se, prior, df = 9)
    }
    expect_own_error_unused(estimates, n)

    counts <- rpois(n, 40 * exp(d$truth / 4))
    rates <- function(prior, row, shift) {
      fab_poisson(counts + 5 * shift * bump(row), 2, prior)
    }
    expect_own_error_unused(rates, n)

    events <- rbinom(n, 200, plogis(d$truth / 5))
    shares <- function(prior, row, shift) {
      fab_binomial(events + 5 * shift * bump(row), 200, prior)
    }
    expect_own_error_unused(shares, n)

    # A table's test holds its total fixed.
    odds <- function(prior, row, shift) {
      moved <- 5 * shift * bump(row)
      fab_odds_ratio(events + moved, 200, 100 - moved, 200, prior)
    }
    expect_own_error_unused(odds, n)
  })

  test_that(paste("nor does a correlated coefficient's, among", n), {
    d <- wave(n)
    covariance <- 0.5 + 0.5 * (-0.6)^abs(outer(d$at, d$at, "-"))
    b <- setNames(d$truth + c(rnorm(n) %*% chol(covariance)), paste0("b", d$at))
    # With finite df, the residual variance is a part of the row's pivot.
    df <- if (n == 20) 30 else Inf
    coefficients <- function(prior, row, shift) {
      noise <- if (df < Inf) 1 + shift else 1
      table <- data.frame(
        term = names(b),
        estimate = b + shift * covariance[, row],
        std.error = sqrt(noise)
      )
      fab_coef(table, prior = prior, vcov = noise * covariance, df = df)
    }
    expect_own_error_unused(coefficients, n)
  })
}

test_that("a pooled variance is not used", {
  d <- wave(30)
  group <- rep(d$at, 2 + d$at %% 3)
  within <- rnorm(length(group))
  within <- within - ave(within, group)
  learnt <- function(noise) {
    y <- d$y[group] + noise * within
    prior <- prior_adaptive(near = ~group)
    numbers_of(fab_means(y ~ group, prior = prior, var.equal = TRUE), 7)
  }
  expect_named(learnt(1), c("df", "scale", "location", "least"))
  expect_near(learnt(50), learnt(1), 1e-9)
})

test_that("real series get narrow intervals", {
  skip_if_not_installed("MASS")
  skip_if_not_installed("survival")
  gag <- function(prior) fab_means(GAG ~ round(Age), MASS::GAGurine, prior)
  expect_lt(relative(gag, prior_adaptive(near = ~ round(Age))), 0.884)

  cells <- transform(quakes, x = round(long / 2), y = round(lat / 2))
  cells <- subset(cells, ave(depth, x, y, FUN = sd) > 0)
  depth <- function(prior) fab_means(depth ~ x + y, cells, prior)
  expect_lt(relative(depth, prior_adaptive(near = ~ x + y)), 0.955)

  people <- subset(survival::flchain, age <= 89)
  ages <- function(prior) {
    prior <- list("flat", `factor(age)` = prior)
    fab_lm(log(kappa) ~ 0 + factor(age) + sex, people, prior)$intervals[1:40, ]
  }
  expect_lt(relative(ages, prior_adaptive(near = 50:89)), 0.878)

  deaths <- aggregate(cbind(death, futime) ~ age, people, sum)
  rates <- function(prior) fab_poisson(deaths$death, deaths$futime, prior)
  expect_lt(relative(rates, prior_adaptive(near = deaths["age"])), 0.89)
})

test_that("positions that tell nothing cost nothing", {
  # Two tight clusters suit the mixture far better than they suit a t.
  set.seed(2)
  y <- rnorm(300, c(-6, 6))
  plain <- fab_interval(y, 1, "adaptive")
  for (near in list(sample(300), rep(1, 300), matrix(runif(900), 300))) {
    placed <- fab_interval(y, 1, prior_adaptive(near = near))
    expect_near(mean_width(placed), mean_width(plain), 0.005)
  }
  expect_warned(
    few <- fab_interval(1:3, 1, prior_adaptive(near = 1:3)),
    "Too few rows"
  )
  expect_equal(confint(few), confint(fab_interval(1:3, 1, "flat")))
})

test_that("awkward series still gain, and no row is buried", {
  d <- wave(200)
  error <- d$y - d$truth
  uneven <- sort(rexp(200)^2)
  cases <- list(
    ties = list(8 * sin(d$at %/% 25), d$at %/% 25),
    uneven = list(2 * log(uneven), uneven),
    jump = list(d$truth + 1e3 * (d$at > 90), d$at),
    wild = list(replace(d$truth, 70, 1e12), d$at),
    far = list(d$truth, replace(d$at, 1, 1e9))
  )
  for (name in names(cases)) {
    y <- cases[[name]][[1]] + error
    result <- fab_interval(y, 1, prior_adaptive(near = cases[[name]][[2]]))
    expect_lt(mean_width(result), 0.89, label = name)
    reach <- pmax(y - result$lower, result$upper - y)
    expect_lt(max(reach), qnorm(0.9975) + 1e-3, label = name)
  }
})

test_that("covariates and positions work together", {
  d <- wave(120)
  arm <- gl(2, 1, 120)
  y <- d$y + 40 * (arm == 1)
  both <- prior_adaptive(covariates = ~arm, near = d$at)
  expect_lt(mean_width(fab_interval(y, 1, both)), 0.875)
  one <- prior_adaptive(covariates = ~arm)
  expect_gt(mean_width(fab_interval(y, 1, one)), 0.93)
})

test_that("the origin, the unit and the form of the positions do not matter", {
  d <- wave(60)
  at <- d$at
  limits <- function(near, y = d$y) {
    ends(fab_interval(y, 1, prior_adaptive(near = near)))
  }
  start <- as.POSIXct("2020-03-01", tz = "UTC")
  forms <- list(
    1987.3 + at / 12,
    -1e300 * at,
    as.Date(start) + 7 * at,
    start + 3600 * at,
    as.POSIXlt(start + at),
    as.difftime(at, units = "weeks"),
    cbind(3 * at, 4 * at, 1),
    data.frame(day = as.Date(start) + at),
    ~ I(at / 10)
  )
  for (near in forms) {
    expect_near(limits(near), limits(at), 1e-7)
  }
  expect_near(-limits(at, -d$y)[, c(1, 3, 2)], limits(at), 1e-7)
  expect_near(limits(at, d$y + 1000) - 1000, limits(at), 1e-7)
})

test_that("a missing position is like a missing covariate", {
  d <- wave(30)
  at <- replace(d$at, 5, NA)
  result <- fab_interval(d$y, 1, prior_adaptive(near = at))
  without <- fab_interval(d$y[-5], 1, prior_adaptive(near = at[-5]))
  expect_true(all(is.na(ends(result)[5, ])))
  expect_equal(ends(result)[-5, ], ends(without))
  counts <- fab_poisson(d$at, 1, prior_adaptive(near = at))
  expect_equal(which(is.na(counts$lower)), 5)
})

test_that("bad positions are refused", {
  use <- function(near) fab_interval(1:6, 1, prior_adaptive(near = near))
  x <- 1:6
  short <- 1:3
  expect_refused(use(1:5), "`near` is for 5 rows, but there are 6")
  expect_refused(use(c(1:5, Inf)), "`near` must be finite")
  expect_refused(use(~ log(x - 1)), "`near` must be finite")
  expect_refused(use(matrix(1:24, 6)), "three dimensions, not 4")
  expect_refused(use(~1), "three dimensions, not 0")
  expect_refused(use(letters[1:6]), "numbers or dates")
  expect_refused(use(~ factor(x)), "numbers or dates")
  expect_refused(use(~ x * sqrt(x)), "list its coordinates")
  expect_refused(use(~ x + short), "different lengths")
  expect_refused(use(y ~ x), "one-sided")
  expect_refused(use(~absent), "`near` cannot be used.*absent")
  expect_refused(prior_adaptive("gaussian", near = x), "default `family`")
  expect_refused(
    fab_means(weight ~ Diet, ChickWeight, prior_adaptive(near = ~Time)),
    "constant within each group"
  )
})

test_that("rows keep their positions, and a row's prior is free of them", {
  d <- wave(30)
  days <- as.Date("2024-01-01") + d$at
  se <- replace(rep(1, 30), 3, Inf)
  result <- fab_interval(d$y, se, prior_adaptive(near = ~days))
  along <- function(x) positions_of(record_of(x), nrow(x))
  expect_identical(along(result), list(values = days, label = "days"))
  expect_identical(along(result[c(9, 3, 20), ])$values, days[c(9, 3, 20)])
  joined <- rbind(result[5, ], result[1:2, ], result[5, ])
  expect_identical(along(joined)$values, days[c(5, 1, 2, 5)])
  again <- fab_interval(d$y[9], 1, fab_prior(result, 9))
  expect_null(along(again))
  expect_near(ends(again), ends(result[9, ]), 1e-9)
  map <- fab_interval(d$y, 1, prior_adaptive(near = cbind(d$at, 0)))
  expect_null(along(map))
})

test_that("rows with positions are drawn along them", {
  withr::local_pdf(NULL)
  d <- wave(12)
  week <- gl(12, 5)
  y <- rnorm(60, d$truth[week])
  prior <- list("flat", week = prior_adaptive(near = data.frame(Week = 12:2)))
  fit <- fab_lm(y ~ week, prior = prior)
  figure <- interval_figure(fit$intervals, parm = "week")
  dots <- layer_of(figure, "point", "FAB")
  expect_identical(figure$xlab, "Week")
  expect_equal(dots$x, 2:12)
  expect_equal(dots$y, fit$intervals$estimate[12:2])
  # The intercept has no position.
  expect_identical(interval_figure(fit$intervals)$rows, names(coef(fit)))
  top <- fab_select(fit$intervals[-1, ], top = 3, adjust = "fcr")
  expect_identical(interval_figure(top)$rows, rownames(top))
})
