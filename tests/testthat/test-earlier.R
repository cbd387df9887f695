# Rows whose effect follows a wave along `x`, and rises with `size`.
yearly <- function(n) {
  d <- data.frame(
    x = runif(n, 0, 6),
    size = rnorm(n),
    kind = sample(c("a", "b", "c"), n, TRUE),
    trials = sample(300:3000, n, TRUE)
  )
  effect <- 0.5 * sin(2 * d$x) + 0.2 * d$size
  d$s <- exp(rnorm(n, -2, 0.7))
  d$y <- rnorm(n, effect, d$s)
  d$new <- rbinom(n, d$trials, plogis(effect - 2))
  d$old <- rbinom(n, d$trials, plogis(-2))
  d
}

arms <- quote(list(new, trials, old, trials))[-1]
calls <- c(
  quote(fab_interval(y, s, df = trials / 200)),
  quote(fab_binomial(new, trials)),
  quote(fab_poisson(new, trials)),
  lapply(
    c("odds_ratio", "rate_ratio", "risk_difference", "risk_ratio"),
    function(name) as.call(c(as.name(paste0("fab_", name)), as.list(arms)))
  )
)

made <- function(call, data, prior = "flat") {
  eval(as.call(c(as.list(call), list(prior = prior, data = data))))
}

test_that("every likelihood gains, and a row is the same alone", {
  withr::local_seed(1)
  before <- yearly(80)
  now <- yearly(12)
  for (call in calls) {
    from <- made(call, before)
    priors <- list(
      prior_adaptive(covariates = ~size, near = ~x, from = from),
      prior_adaptive(covariates = ~ poly(x, 5) + size + kind, from = from),
      prior_adaptive(covariates = ~ scale(size), within = ~kind, from = from),
      prior_adaptive(from = from)
    )
    widths <- vapply(priors, FUN.VALUE = 1, function(prior) {
      result <- expect_silent(made(call, now, prior))
      alone <- lapply(1:4, function(i) ends(made(call, now[i, ], prior)))
      expect_near(do.call(rbind, alone), ends(result)[1:4, ], 0, 1e-9)
      expect_match(printed(result), "earlier rows are independent of these")
      glance(result)$mean.ratio
    })
    expect_lt(max(widths[1:2]), min(widths[[4]], 1) - 0.02, deparse1(call))
  }
})

test_that("the prior reads none of the new rows' data", {
  withr::local_seed(2)
  before <- yearly(40)
  now <- yearly(30)
  other <- transform(now, y = 50 - y, s = 30 * s, new = old, old = 2 * new)
  for (call in calls) {
    prior <- prior_adaptive("robust", ~size, ~x, from = made(call, before))
    expect_identical(
      record_of(made(call, other, prior))$prior,
      record_of(made(call, now, prior))$prior
    )
  }
})

test_that("a new row gets the prior that it has when it is left out", {
  withr::local_seed(3)
  d <- transform(yearly(40), s = 0.1, trials = 4000)
  for (call in calls) {
    for (site in list(list(covariates = ~ size + kind), list(near = ~x))) {
      from <- list(from = made(call, d[-40, ]))
      result <- made(call, d[40, ], do.call(prior_adaptive, c(site, from)))
      among <- made(call, d, do.call(prior_adaptive, site))
      width <- result$upper - result$lower
      # The covariates are scaled by all the rows there, and by the others here.
      expect_near(ends(result), ends(among)[40, ], 1e-3 * width, 0, call[[1]])
    }
  }
})

test_that("a Gaussian prior is the regression of the earlier rows", {
  withr::local_seed(4)
  d <- yearly(60)
  fit <- lm(y ~ poly(x, 2) + kind, d)
  from <- fab_interval(y, 0.1, data = d)
  prior <- prior_adaptive("gaussian", ~ poly(x, 2) + kind, from = from)
  now <- data.frame(x = c(1, 9), kind = factor(c("c", "a"), c("c", "a")))
  result <- fab_interval(0, 1, prior, data = now)
  location <- vapply(1:2, function(i) fab_prior(result, i)$location, 1)
  expect_near(location, predict(fit, now), 1e-8)
})

test_that("deaths by age gain from the other half of the people", {
  skip_if_not_installed("survival")
  people <- survival::flchain
  halves <- lapply(split(people, seq_len(nrow(people)) %% 2), function(half) {
    aggregate(cbind(deaths = death, n = 1) ~ age, half, sum)
  })
  from <- fab_binomial(deaths, n, data = halves[[1]])
  for (prior in list(
    prior_adaptive(near = ~age, from = from),
    prior_adaptive(covariates = ~age, from = from)
  )) {
    result <- fab_binomial(deaths, n, prior, data = halves[[2]])
    expect_lte(glance(result)$mean.ratio, 0.9)
  }
})

test_that("a row that the earlier ones say nothing of gets the flat prior", {
  withr::local_seed(5)
  from <- fab_poisson(new, trials, data = transform(yearly(40), year = 1))
  now <- transform(yearly(4), kind = c("a", "0", NA, "z"), year = c(1, 1, 1, 2))
  flat <- fab_poisson(new, trials, data = now)
  learnt <- function(..., rows = 1:4) {
    prior <- prior_adaptive(..., from = from)
    fab_poisson(new, trials, prior, data = now[rows, ])$upper
  }
  is_flat <- function(upper) upper == flat$upper
  expect_identical(is_flat(learnt("robust", ~kind)), c(FALSE, TRUE, NA, TRUE))
  expect_identical(which(is_flat(learnt(covariates = ~year))), 4L)
  expect_identical(learnt(covariates = ~kind, rows = 2), flat$upper[[2]])
  among <- learnt(covariates = ~kind)[[1]]
  expect_near(learnt(covariates = ~kind, rows = 1), among, 0, 1e-9)
  expect_warned(upper <- learnt(within = ~kind), "groups \"0\", \"z\" and.*few")
  expect_identical(is_flat(upper), c(FALSE, TRUE, TRUE, TRUE))
  expect_length(learnt(near = ~x, rows = integer()), 0)
  now$size <- c(1e300, 20, -1e9, 0)
  expect_identical(which(is_flat(learnt(covariates = ~size))), c(1L, 3L))
})

test_that("groups learn as separate calls would, also those of a tibble", {
  skip_if_not_installed("dplyr")
  withr::local_seed(6)
  before <- yearly(60)
  now <- yearly(9)
  learnt <- function(now, before, ...) {
    prior <- prior_adaptive(..., from = fab_interval(y, s, data = before))
    ends(fab_interval(y, s, prior, data = now))
  }
  expected <- learnt(now, before, near = ~x, within = ~kind)
  own <- function(d) d[d$kind == "b", ]
  apart <- learnt(own(now), own(before), near = ~x)
  expect_near(apart, expected[now$kind == "b", ])
  grouped <- dplyr::group_by(now, kind)
  expect_identical(learnt(grouped, before, near = ~x), expected)
})

test_that("a formula may have odd names, constants and crossed terms", {
  withr::local_seed(10)
  both <- lapply(c(90, 4), function(n) {
    d <- transform(yearly(n), cell = paste(kind, size > 0), squared = size^2)
    replace(d, "my size", d["size"])
  })
  from <- fab_poisson(new, trials, data = both[[1]])
  learnt <- function(...) {
    prior <- prior_adaptive(..., from = from)
    ends(fab_poisson(new, trials, prior, data = both[[2]]))
  }
  same <- function(a, b) expect_near(a, b, 0, 1e-9)
  degree <- 2
  same(
    learnt(covariates = ~ poly(`my size`, degree)),
    learnt(covariates = ~ size + squared)
  )
  same(learnt(near = ~`my size`), learnt(near = ~ scale(size)))
  same(learnt(within = ~ kind:I(size > 0)), learnt(within = ~cell))
  # The result calls its counts `x`, and the user's `x` is another column.
  from$at <- both[[1]]$x
  both[[2]]$at <- both[[2]]$x
  same(learnt(near = ~x), learnt(near = ~at))
})

test_that("means and coefficients learn from earlier ones", {
  odd <- seq_len(nrow(quakes)) %% 2 == 1
  means <- function(rows, prior) {
    kept <- quakes[rows & quakes$mag < 5.3, ]
    fab_means(stations ~ round(mag, 1), kept, prior)
  }
  prior <- prior_adaptive(near = ~ round(mag, 1), from = means(odd, "flat"))
  expect_lt(glance(means(!odd, prior))$mean.ratio, 0.95)

  from <- fab_lm(mpg ~ ., as.data.frame(scale(mtcars))[1:20, ])
  fit <- fab_lm(Fertility ~ ., swiss, prior = prior_adaptive(from = from))
  expect_identical(fab_prior(fit, 1), prior_flat())
  slopes <- prior_adaptive(from = intervals_of(from)[-1, ])
  alone <- fab_interval(0, 1, slopes)
  expect_identical(fab_prior(fit, 2), fab_prior(alone))
  expect_false(grepl("of which this result has", printed(fab_select(fit))))
})

test_that("a monitored test can learn from finished ones", {
  withr::local_seed(7)
  finished <- fab_interval(rnorm(100, 3, 0.2), 0.2)
  prior <- prior_adaptive(from = finished)
  result <- fab_monitor(fab_interval(c(2.5, 3), 2:1, prior), planned_se = 1)
  fixed <- fab_monitor(fab_interval(c(2.5, 3), 2:1, fab_prior(result, 1)), 1)
  expect_identical(confint(result), confint(fixed))
  expect_lt(glance(result)$mean.ratio, 0.93)
  expect_match(printed(result), "learnt from earlier rows.*every look")
})

test_that("the same rows are refused, and chance twins are not", {
  withr::local_seed(8)
  d <- yearly(40)
  for (call in calls) {
    prior <- prior_adaptive(from = made(call, d))
    for (rows in list(d, d[40:1, ], d[1:10, ], rbind(yearly(40), d))) {
      expect_refused(made(call, rows, prior), "`from` holds the same numbers")
    }
  }
  prior <- prior_adaptive(from = fab_interval(y, s, data = d))
  expect_refused(fab_interval(y, s, prior, data = d[7, ]), "as 1 row here")
  rare <- function(n) rbinom(length(n), n, 0.02)
  for (n in list(rep(20, 500), 1:60, rep(10:14, 3))) {
    for (again in 1:20) {
      prior <- prior_adaptive(from = fab_binomial(rare(n), n))
      expect_silent(fab_binomial(rare(n[-1]), n[-1], prior))
    }
  }
  prior <- prior_adaptive(from = fab_interval(round(d$y, 1), 0.1))
  expect_silent(fab_interval(round(d$y[[1]], 1), 0.1, prior))
})

test_that("what cannot be read in both is refused", {
  withr::local_seed(9)
  from <- fab_interval(y, s, data = yearly(20))
  now <- transform(yearly(5), extra = 1:5)
  refused <- function(pattern, ..., data = now) {
    learnt <- function() {
      fab_interval(y, s, prior_adaptive(..., from = from), data = data)
    }
    expect_refused(learnt(), pattern)
  }
  refused("must be a formula", covariates = 1:5)
  refused("`extra`, which is not a column of `from`", covariates = ~extra)
  refused("`size`, which `from` has", near = ~size, data = now[c("y", "s")])
  refused("depends on the other rows", covariates = ~ I(size - mean(size)))
  refused("depends on the other rows", near = ~ rank(x))
  refused("depends on the other rows", within = ~ cut(size, 2))
  refused("`x` is .* in `from`", near = ~x, data = transform(now, x = "a"))
  endless <- transform(now, x = c(1, Inf, 1, 1, 1))
  refused("finite: see row 2", near = ~x, data = endless)
  expect_refused(prior_adaptive(from = now), "`from` must be a result")
  expect_refused(fab_poisson(1, 1, prior_adaptive(from = from)), "fab_interval")
  days <- fab_poisson(1:5, as.difftime(9, units = "days"))
  weeks <- as.difftime(2, units = "weeks")
  expect_refused(fab_poisson(1, weeks, prior_adaptive(from = days)), "in weeks")
})
