relative_to_z <- function(y, prior, level = 0.95, df = Inf) {
  result <- fab_interval(y, 1, prior, level, df)
  (result$upper - result$lower) / (2 * qt((1 + level) / 2, df))
}

test_that("widths far from the prior are those of the paper's intercept", {
  expect_near(relative_to_z(148, "gaussian", 0.7), 47.9, 0.05)
  expect_near(relative_to_z(148, "laplace", 0.7), 1.49, 0.005)
  expect_near(relative_to_z(148, "horseshoe", 0.7), 1, 0.005)
})

test_that("the horseshoe's best and worst widths are the known ones", {
  df <- c(1, 2, 3, 5, 10, 40, Inf)
  best <- c(0.52, 0.69, 0.75, 0.79, 0.82, 0.84, 0.85)
  expect_near(relative_to_z(0, "horseshoe", df = df), best, 0.005)
  worst <- vapply(
    df,
    function(df) {
      max(relative_to_z(exp(seq(1, 7, by = 0.0005)), "horseshoe", df = df))
    },
    1
  )
  expect_equal(signif(worst, 3), c(10.2, 2.73, 1.91, 1.53, 1.34, 1.24, 1.22))
})

test_that("its average gain under its own prior is the known one", {
  withr::local_seed(1)
  stated <- c(0.58, 0.79, 0.84, 0.88, 0.90, 0.91, 0.92)
  for (k in seq_along(stated)) {
    df <- c(1, 2, 3, 5, 10, 40, Inf)[[k]]
    se <- if (df < Inf) sqrt(rchisq(2e5, df) / df) else rep(1, 2e5)
    result <- fab_interval(rnorm(2e5, rnorm(2e5) * rcauchy(2e5)), se, df = df)
    width <- (result$upper - result$lower) / (2 * qt(0.975, df))
    ratio <- sum(width) / sum(se)
    error <- sd(width - ratio * se) / sqrt(2e5) / mean(se)
    # The figures are rounded to two places.
    expect_near(ratio, stated[[k]], 0.005 + 4 * error)
  }
})

test_that("coverage is exact with a known and an estimated variance", {
  withr::local_seed(1)
  priors <- list("horseshoe", "gaussian", prior_laplace(1, 1, "data"))
  for (df in c(2, 5, Inf)) {
    for (prior in priors) {
      n <- if (is.character(prior)) 1e5 else 2e4
      for (theta in c(0, 2.5, -12)) {
        se <- if (df < Inf) sqrt(rchisq(n, df) / df) else 1
        result <- fab_interval(rnorm(n, theta), se, prior, 0.9, df)
        expect_coverage(covers(result, theta), 0.9, paste(df, theta))
      }
    }
  }
})

test_that("the focal point is inside, and regions are nested in the level", {
  withr::local_seed(2)
  for (prior in prior_gallery()) {
    y <- rt(25, 1) * 3
    df <- sample(c(1.5, 4, 30, Inf), 25, replace = TRUE)
    inner <- NULL
    for (level in c(0.1, 0.6, 0.95, 0.9999)) {
      result <- fab_interval(y, 1, prior, level, df)
      expect_true(all(covers(result, result$focal)))
      if (!is.null(inner)) {
        outer <- result[inner$row, ]
        expect_true(all(covers(outer, inner$lower + 1e-8)))
        expect_true(all(covers(outer, inner$upper - 1e-8)))
      }
      inner <- fab_pieces(result)
    }
  }
})

test_that("results are equivariant to shift, scale and sign", {
  withr::local_seed(3)
  y <- rt(40, 2) * 2
  se <- runif(40, 0.5, 2)
  df <- sample(c(3, 20, Inf), 40, replace = TRUE)
  for (make in list(prior_horseshoe, prior_gaussian, prior_laplace)) {
    for (units in c("se", "data")) {
      solve <- function(a, b) {
        prior <- make(if (units == "se") 0.7 else 0.7 * abs(a), a + b, units)
        ends(fab_interval(a * y + b, abs(a) * se, prior, df = df))
      }
      base <- solve(1, 0)
      expect_near(solve(1, 1000) - 1000, base, 1e-9)
      expect_near(-solve(-1, 0)[, c(1, 3, 2)], base, 1e-12)
      for (a in c(1e-150, 1e-6, 1e150)) {
        expect_near(solve(a, 0) / a, base, 1e-9)
      }
    }
  }
})

test_that("the table route agrees with the direct one", {
  withr::local_seed(4)
  y <- c(rnorm(40, 0, 6), seq(20.5, 21.5, 0.1), 0, 1e5, -1e12, runif(2000))
  for (prior in prior_gallery()[c(
    "horseshoe",
    "gaussian",
    "spike",
    "custom"
  )]) {
    for (df in c(3, Inf)) {
      direct <- fab_interval(y[1:54], 1, prior, df = df)
      tabled <- fab_interval(y, 1, prior, df = df)[1:54, ]
      expect_near(ends(tabled), ends(direct), 1e-9, 1e-12)
      expect_identical(tabled$pieces, direct$pieces)
    }
  }
})

test_that("the flat prior gives the z and t intervals", {
  df <- c(0.05, 0.5, 1, 2.5, 30, 1e4, 1e12, 1e300, Inf)
  for (level in c(0.01, 0.95, 1 - 1e-9)) {
    half <- qt((1 - level) / 2, df, lower.tail = FALSE)
    result <- fab_interval(0, 1, "flat", level, df)
    known <- df >= 1 | level < 0.99
    expect_near(result$upper[known], half[known], 0, 1e-11)
    expect_near(2 * pt(result$lower, df), 1 - level, 0, 1e-11)
  }
})

test_that("a point prior gives Pratt's interval", {
  y <- c(-1e8, -3, 0.1, 0.3, 5)
  for (df in c(4, Inf)) {
    result <- fab_interval(y, 1, prior_gaussian(0, 0.3), df = df)
    expect_near(result$lower, pmin(y - qt(0.95, df), 0.3), 1e-12, 1e-15)
    expect_near(result$upper, pmax(y + qt(0.95, df), 0.3), 1e-12, 1e-15)
    expect_near(result$focal, 0.3)
    expect_near(fab_pvalue(result, 0.3), 2 * pt(-abs(y - 0.3), df), 0, 1e-10)
    expect_near(fab_pvalue(result, 1), pt(y - 1, df), 0, 1e-10)
  }
})

test_that("limits and missing values stay in their own rows", {
  for (n in c(0, 5000)) {
    pad <- rep(1, n)
    se <- c(1, 0, Inf, NA, 1, 1, pad)
    result <- fab_interval(c(2, 2, 2, 2, NaN, NA, pad), se)
    expect_near(ends(result[1, ]), ends(fab_interval(2, 1)), 1e-9)
    expect_identical(result$lower[2:6], c(2, -Inf, NA, NA, NA))
    expect_identical(result$upper[2:6], c(2, Inf, NA, NA, NA))
    expect_identical(result$pieces[1:6], c(1L, 1L, 1L, NA, NA, NA))
  }
  mixed <- fab_interval(2, 1, df = c(5, Inf, NA))
  expect_identical(
    mixed$upper,
    c(
      fab_interval(2, 1, df = 5)$upper,
      fab_interval(2, 1)$upper,
      NA
    )
  )
  expect_warned(result <- fab_interval(c(a = 1, b = Inf), 1), "row 2 \\(b\\)")
  expect_identical(result$lower[[2]], NA_real_)
  expect_identical(dim(fab_interval(numeric(), 1)), c(0L, 6L))
})

test_that("huge estimates keep their accuracy", {
  result <- fab_interval(1e8, 1, df = 4)
  expect_near(ends(result) - 1e8, c(0, -1, 1) * qt(0.975, 4), 1e-6)
  far <- fab_interval(1e300, 1e-300, "gaussian")
  expect_near(ends(far), 1e300 * c(1 / 2, 1 / 3, 1), 0, 1e-12)
  expect_near(ends(fab_interval(-1e300, 1e-300)), -1e300, 0, 1e-15)
})

test_that("bad input is refused by name", {
  expect_refused(fab_interval(1:3, c(1, -1, -2)), "`se`.*rows 2 and 3")
  expect_refused(fab_interval(1, 1, df = 0), "`df` must be positive")
  expect_refused(fab_interval(1, 1, level = 95), "0.95")
  expect_refused(fab_interval(1:4, 1:2), "`se` has length 2")
  expect_refused(fab_interval(1:4, 1, prior_laplace(1:2)), "`scale` has length")
  expect_refused(fab_interval(c("2", "1,5"), 1), "`estimate`.*1,5")
  expect_refused(fab_interval(1, factor(2)), "`se`.*factor")
  expect_refused(fab_interval(1, 1, "horsehoe"), "\"horseshoe\", \"gaussian\"")
  expect_refused(fab_interval(1, 1, prior_beta(1, 1)), "for counts")
  expect_refused(confint(fab_interval(1, 1), levl = 0.9), "`levl`")
  expect_identical(fab_interval(1, 1, "Horseshoe"), fab_interval(1, 1))
})

test_that("repeated and missing names keep every row", {
  names <- c("TP53", NA, "TP53", "", "50%s")
  result <- fab_interval(setNames(1:5, names), 1)
  expect_identical(result$estimate, as.double(1:5))
  expect_identical(rownames(confint(result)), names)
  expect_identical(tidy(result[5:3, ])$term, names[5:3])
})

test_that("other numeric types give the same numbers", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("haven")
  expected <- fab_interval(c(3, 5), 2)
  expect_identical(fab_interval(c(3L, 5L), 2L), expected)
  expect_identical(fab_interval(bit64::as.integer64(c(3, 5)), 2), expected)
  expect_identical(
    fab_interval(haven::labelled(c(3, 5), c(a = 3)), 2),
    expected
  )
})

test_that("a loop of single intervals gives what each gives on its own", {
  calls <- list(
    list(c(a = 1), 2),
    list(-3, 0.5, df = 4),
    list(NA, 1),
    list(2, Inf),
    list(2, 1, level = 0.5),
    list(c(b = 2), 1, "laplace", 0.5),
    list(2, 1, prior_laplace(3), 0.5),
    list(7, 0, prior_laplace(3), 0.5)
  )
  alone <- lapply(calls, function(arguments) {
    fab_interval(0, 1, level = 0.123)
    do.call(fab_interval, arguments)
  })
  expect_identical(lapply(calls, do.call, what = fab_interval), alone)
  fab_interval(0, 1)
  expect_refused(fab_interval(1, -1), "`se`")
  expect_refused(fab_interval(1, 1, df = 0), "`df`")
  expect_warned(fab_interval(Inf, 1), "infinite")
  for (run in 1:2) {
    expect_warned(fab_interval(1, 1, "adaptive"), "Too few")
  }
})
