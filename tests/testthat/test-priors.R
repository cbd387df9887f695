test_that("the p-value is alpha at every end and 1 at the focal point", {
  y <- c(-7, -1, 0, 2.4, 4.93, 21)
  for (prior in prior_gallery()) {
    for (df in c(3, Inf)) {
      for (level in c(0.5, 0.95)) {
        result <- fab_interval(y, 1, prior, level, df)
        pieces <- fab_pieces(result)
        at_ends <- fab_pvalue(result[rep(pieces$row, 2), ], unlist(pieces[-1]))
        expect_near(at_ends, 1 - level, 1e-7, info = format(prior))
        expect_near(fab_pvalue(result, result$focal), 1, 1e-7)
      }
    }
  }
})

# A prior as atoms and a density, written from its definition.
definitions <- local({
  scale_mixture <- function(a, b, scale) {
    Vectorize(function(t) {
      integrand <- function(x) {
        exp(
          dnorm(t, 0, scale * exp(x / 2), log = TRUE) +
            b * x -
            (a + b) * log1p(exp(x)) -
            lbeta(a, b)
        )
      }
      peak <- 2 * log(abs(t) / scale)
      integrate(integrand, peak - 9, peak + 90, rel.tol = 1e-10)$value
    })
  }
  list(
    list(prior_horseshoe(), scale_mixture(0.5, 0.5, 1)),
    list(prior_horseshoe(0.2, units = "data"), scale_mixture(0.5, 0.5, 0.2)),
    list(prior_beta_prime(2, 1.5, 3), scale_mixture(2, 1.5, 3)),
    list(prior_gaussian(2, 1), function(t) dnorm(t, 1, 2)),
    list(prior_laplace(0.5), function(t) exp(-2 * abs(t))),
    list(prior_student_t(4, 2), function(t) dt(t / 2, 4) / 2),
    list(prior_spike_slab(0.9, "cauchy"), function(t) 0.1 * dcauchy(t), 0.9),
    list(prior_flat_spike(0.1), function(t) 0.1 + 0 * t, 1),
    list(prior_tilt(0.7), function(t) exp(-0.7 * t)),
    list(prior_flat(), function(t) 1 + 0 * t),
    list(
      prior_mixture(c(3, 1), c(0, 2), 0:1),
      function(t) dnorm(t, 2) / 4,
      0.75
    ),
    list(prior_custom(function(t) dexp(t) * 7), dexp),
    list(prior_custom(function(t) abs(t) < 2), function(t) dunif(t, -2, 2)),
    list(prior_custom(function(t) dchisq(abs(t), 1)), function(t) {
      dchisq(abs(t), 1) / 2
    })
  )
})

test_that("marginals and focal points match numerical integration", {
  for (case in definitions) {
    atom <- if (length(case) > 2) case[[3]] else 0
    for (y in c(-3, 0.8, 6)) {
      moment <- function(k) {
        integrand <- function(t) t^k * dnorm(y - t) * case[[2]](t)
        breaks <- c(-15, -2, 0, 2, 16)
        sum(mapply(
          function(from, to) {
            integrate(integrand, from, to, rel.tol = 1e-9, abs.tol = 0)$value
          },
          breaks[-5],
          breaks[-1]
        ))
      }
      marginal <- moment(0) + atom * dnorm(y)
      info <- format(case[[1]])
      expect_near(fab_marginal(y, case[[1]]), marginal, 0, 1e-7, info)
      focal <- fab_interval(y, 1, case[[1]])$focal
      expect_near(focal, moment(1) / marginal, 1e-7, info = info)
    }
  }
})

test_that("acceptance intervals have the level and equal likelihood ratios", {
  theta <- c(-6, -0.5, 0, 1, 3.3, 40)
  for (prior in prior_gallery()) {
    bounds <- fab_acceptance(theta, prior, 0.9, se = 2)
    below <- pnorm(bounds, theta, 2)
    expect_near(below[, "upper"] - below[, "lower"], 0.9, 1e-13)
    expect_near(fab_spending(theta, prior, 0.9, 2), below[, 1] / 0.1, 1e-13)
    ratio <- function(y) {
      fab_marginal(y, prior, 2, log = TRUE) - dnorm(y, theta, 2, log = TRUE)
    }
    expect_near(ratio(bounds[, 1]), ratio(bounds[, 2]), 1e-8, 1e-10)
  }
  expect_near(fab_spending(c(-1, 0, 1), prior_gaussian(0)), c(0, 0.5, 1), 1e-14)
})

test_that("the tails decide what happens when the data disagree", {
  offsets <- function(y, prior) ends(fab_interval(y, 1, prior)) - y
  power_laws <- list(
    "horseshoe",
    "cauchy",
    prior_beta_prime(2, 0.1),
    prior_horseshoe(0.01),
    prior_spike_slab(0.9, prior_student_t(5)),
    prior_flat_spike(0.1)
  )
  for (prior in power_laws) {
    expect_near(offsets(1e6, prior), offsets(0, "flat"), 1e-5)
  }
  for (kappa in c(-2, 0.5)) {
    laplace <- prior_laplace(1 / abs(kappa))
    expect_near(
      offsets(60 * kappa, laplace),
      offsets(0, prior_tilt(kappa)),
      1e-9
    )
  }
  gaussian <- fab_interval(10^(2:8), 1, "gaussian")
  expect_true(all(gaussian$upper - gaussian$lower > gaussian$estimate * 2 / 3))
})

test_that("a custom density agrees with the built-in prior", {
  humps <- function(t) 0.7 * dnorm(t, -2, 0.5) + 0.3 * dnorm(t, 3, 1)
  for (units in c("se", "data")) {
    pairs <- list(
      list(function(t) dt(t, 3), prior_student_t(3, units = units)),
      list(humps, prior_mixture(c(7, 3), c(-2, 3), c(0.5, 1), units)),
      list(function(t) exp(-abs(t)), prior_laplace(units = units))
    )
    y <- c(-1e4, -30, -4, -1, 0, 0.5, 2, 7, 100, 1e6)
    se <- rep(c(1, 0.01, 0.4, 30, 2), 2)
    for (pair in pairs) {
      for (df in c(4, Inf)) {
        custom <- fab_interval(
          y,
          se,
          prior_custom(pair[[1]], 0, units),
          df = df
        )
        built_in <- fab_interval(y, se, pair[[2]], df = df)
        expect_near(ends(custom), ends(built_in), 1e-6 * se, 1e-9, units)
      }
    }
  }
})

test_that("a bad density is refused", {
  expect_refused(prior_custom(sin), "not negative")
  expect_refused(prior_custom(function(t) exp(t^2)), "diverge")
  expect_refused(prior_custom(function(t) 1 / abs(t)), "diverges")
  expect_refused(prior_custom(function(t) t * NA), "finite")
  expect_refused(prior_custom(function(t) 1), "vectorised")
  expect_refused(prior_custom(function(t) 0 * t), "is 0")
  expect_refused(prior_custom(function(t) stop("100%s")), "100%s")
  expect_refused(
    prior_spike_slab(0.5, prior_custom(function(t) 1 + 0 * t)),
    "proper"
  )
})

test_that("no prior, level, df or estimate breaks the solver", {
  withr::local_seed(5)
  for (prior in prior_gallery()) {
    for (level in c(0.01, 0.5, 0.99, 1 - 1e-9)) {
      y <- sample(c(-1, 1), 12, TRUE) * c(0, 1e8, 10^runif(10, -2, 8))
      df <- sample(c(1, 1, 2, 10^runif(6, 0, 7), Inf, Inf, Inf))
      result <- fab_interval(y, 1, prior, level, df)
      expect_true(all(is.finite(ends(result))), info = format(prior))
      expect_true(all(covers(result, result$focal)), info = format(prior))
    }
  }
})

test_that("a matched prior has the probability asked for", {
  # With a tiny se the marginal is the prior.
  for (family in list(
    "gaussian",
    "laplace",
    "cauchy",
    "horseshoe",
    prior_beta_prime(2, 3)
  )) {
    prior <- prior_match(family, 2, 0.8, location = 1)
    outside <- integrate(fab_marginal, 3, Inf, prior, 1e-6, rel.tol = 1e-9)
    expect_near(outside$value, 0.1, 1e-8, info = format(prior))
  }
  expect_refused(prior_match("flat", 1), "no scale")
})

test_that("expected widths match Pratt's formula and simulation", {
  z <- qnorm(0.95)
  pratt <- 2 * (0.95 * z + dnorm(z))
  expect_near(fab_expected_width(0, prior_gaussian(0), se = 3), 3 * pratt, 1e-6)
  mean_se <- sqrt(2 / 3) * gamma(2) / gamma(1.5)
  classical <- 2 * qt(0.975, 3) * mean_se
  expect_near(fab_expected_width(7, "flat", df = 3), classical, 1e-6)
  withr::local_seed(6)
  for (prior in list("horseshoe", prior_laplace(1, 1, "data"))) {
    se <- 2 * sqrt(rchisq(3e4, 3) / 3)
    pieces <- fab_pieces(fab_interval(rnorm(3e4, 9, 2), se, prior, df = 3))
    width <- rowsum(pieces$upper - pieces$lower, pieces$row)
    expected <- fab_expected_width(9, prior, se = 2, df = 3)
    expect_near(expected, mean(width), 4 * sd(width) / sqrt(3e4))
  }
})

test_that("printing a prior says how it behaves", {
  expect_output(print(prior_horseshoe()), "back to the classical")
  expect_output(print(prior_laplace()), "stays bounded")
  expect_output(print(prior_spike_slab(0.5, "normal")), "unbounded")
  expect_output(print(prior_custom(dnorm)), "unbounded")
  expect_output(print(prior_custom(dlogis)), "stays bounded")
  expect_output(print(prior_custom(function(t) dt(t, 50))), "back to the")
  expect_identical(
    format(prior_laplace(0.5, 1:2)),
    "Laplace prior (scale 0.5 se, location by row)"
  )
})
