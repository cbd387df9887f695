# The numbers: against the reference, other packages, and enumeration.

measures <- names(risk_measures)

for (name in measures) {
  test_that(paste("the reference rows of a risk", name, "agree"), {
    measure <- risk_measures[[name]]
    table <- reference(paste0("risk-", name))
    for (row in split(table, seq_len(nrow(table)))) {
      fixed <- eval(str2lang(row$prior))
      result <- with(row, measure$fit(x1, n1, x2, n2, fixed, level, exact))
      info <- paste(row[1:7], collapse = " ")
      tolerance <- if (row$exact) 1e-4 else 1e-6
      expect_near(fab_pvalue(result, row$null), row$p_value, 0, tolerance, info)
      expected <- measure$theta(c(row$lower, row$upper))
      slack <- tolerance * if (is.finite(diff(expected))) diff(expected) else 1
      found <- measure$theta(c(result$lower, result$upper))
      expect_near(found, expected, slack, info = info)
    }
  })
}

test_that("the flat prior's differences are those of PropCIs", {
  skip_if_not_installed("PropCIs")
  withr::local_seed(1)
  n1 <- sample(c(5:100, 1e4), 60, TRUE)
  n2 <- sample(5:300, 60, TRUE)
  x1 <- rbinom(60, n1, rep(c(0.01, 0.3, 0.9), 20))
  x2 <- rbinom(60, n2, rep(c(0.01, 0.5), 30))
  for (level in c(0.8, 0.95)) {
    theirs <- function(...) c(PropCIs::diffscoreci(..., level)$conf.int)
    ours <- confint(fab_risk_difference(x1, n1, x2, n2, "flat", level))
    # Their bisection stops at a step of 1e-7.
    expect_near(t(ours), mapply(theirs, x1, n1, x2, n2), 2e-7)
  }
})

test_that("the flat prior's exact differences are those of exact2x2", {
  skip_if_not_installed("exact2x2")
  # They take the second arm less the first, and search a grid of risks.
  theirs <- function(d, null) {
    test <- exact2x2::uncondExact2x2(
      d[[3]],
      d[[4]],
      d[[1]],
      d[[2]],
      nullparm = null,
      method = "score",
      tsmethod = "square",
      control = exact2x2::ucControl(nPgrid = 1000)
    )
    test$p.value
  }
  for (d in list(c(7, 12, 2, 15), c(0, 9, 4, 11), c(13, 20, 8, 20))) {
    ours <- fab_risk_difference(d[1], d[2], d[3], d[4], "flat", exact = TRUE)
    nulls <- c(-0.313, 0.017, 0.421)
    expected <- vapply(nulls, theirs, 1, d = d)
    expect_near(fab_pvalue(ours, nulls), expected, 0, 1e-3)
    # Their test changes its verdict at each of our ends.
    nulls <- rep(c(ours$lower, ours$upper), each = 2) + c(-1e-5, 1e-5)
    accepted <- vapply(nulls, theirs, 1, d = d) > 0.05
    expect_identical(accepted, c(FALSE, TRUE, TRUE, FALSE))
  }
})

test_that("every prior gets the test of the normal estimate", {
  x1 <- c(0, 0, 3, 17, 17, 9)
  x2 <- c(0, 5, 0, 12, 23, 11)
  priors <- c(prior_gallery(), list(prior_guarded(prior_gaussian(0.3), 0.1)))
  for (name in measures) {
    for (prior in priors) {
      result <- risk_measures[[name]]$fit(x1, 17, x2, 23, prior)
      for (theta in c(-0.4, 0, 0.23)) {
        null <- if (name == "ratio") exp(theta) else theta
        expected <- plain_score_p(x1, 17, x2, 23, theta, prior, name)
        expect_near(fab_pvalue(result, null), expected, 0, 1e-6, format(prior))
      }
      at_ends <- c(
        fab_pvalue(result, result$lower)[c(3, 4, 6)],
        fab_pvalue(result, result$upper)[c(2, 4, 6)]
      )
      expect_near(at_ends, 0.05, 1e-6, info = format(prior))
    }
  }
})

test_that("an exact region holds what brute force accepts, and no more", {
  withr::local_seed(2)
  priors <- list("horseshoe", "flat", prior_laplace(0.2, 0.1, "data"))
  with_gaps <- 0
  for (name in measures) {
    measure <- risk_measures[[name]]
    for (prior in rep(priors, 2)) {
      n <- sample(6:16, 2)
      x <- c(sample(n[[1]] - 1, 1), sample(n[[2]] - 1, 1))
      result <- measure$fit(x[1], n[1], x[2], n[2], prior, exact = TRUE)
      with_gaps <- with_gaps + (result$pieces > 1)
      edges <- measure$theta(c(t(fab_pieces(result)[-1])))
      # The middle of each piece and of each gap, both sides of each edge, and
      # some nulls further out.
      step <- min(1e-4, diff(edges) / 3)
      nulls <- c(
        edges[-1] - diff(edges) / 2,
        outer(edges, c(-step, step), "+"),
        min(edges) - runif(5, 0, 0.05 * diff(range(edges))),
        max(edges) + runif(5, 0, 0.05 * diff(range(edges)))
      )
      nulls <- nulls[name == "ratio" | abs(nulls) < 1]
      p <- vapply(nulls, function(theta) {
        plain_exact_p(x[1], n[1], x[2], n[2], theta, prior, name)
      }, 1)
      expect_identical(p > 0.05, findInterval(nulls, edges) %% 2 == 1)
      shown <- if (name == "ratio") exp(nulls) else nulls
      expect_near(fab_pvalue(result, shown), p, 0, 1e-4)
    }
  }
  expect_gt(with_gaps, 2)
})

for (name in measures) {
  test_that(paste("an exact risk", name, "covers at every pair of risks"), {
    risks <- c(0.002, seq(0.02, 0.98, 0.03))
    exact <- function(...) min(enumerated_coverage(name, ..., exact = TRUE))
    expect_gte(exact(c(12, 7), risks), 0.95)
    wrong <- prior_gaussian(0.1, 0.3, "data")
    expect_gte(exact(c(6, 9), risks, prior = wrong, level = 0.8), 0.8)
    # The score alone would fail this test.
    expect_lt(min(enumerated_coverage(name, c(12, 7), risks)), 0.945)
  })

  test_that(paste("the score of a risk", name, "covers well"), {
    for (n in list(c(30, 30), c(84, 86), c(120, 40))) {
      coverage <- enumerated_coverage(name, n, seq(0.02, 0.98, 0.02))
      expect_near(mean(coverage), 0.95, 0.005)
      expect_gte(min(coverage), 0.92)
    }
  })
}

test_that("real tables are as much narrower as they should be", {
  skip_if_not_installed("metadat")
  arms <- function(d) unname(as.list(d[c("ai", "n1i", "ci", "n2i")]))
  tables <- list(
    arms(metadat::dat.anand1999),
    arms(metadat::dat.egger2001),
    arms(metadat::dat.lau1992),
    with(metadat::dat.bcg, list(tpos, tpos + tneg, cpos, cpos + cneg))
  )
  widths <- function(d) {
    mean_ratio <- function(fit, prior) {
      summary(do.call(fit, c(d, prior)))$mean_ratio
    }
    fits <- rep(c(fab_risk_difference, fab_risk_ratio), each = 2)
    mapply(mean_ratio, fits, c("horseshoe", "adaptive"))
  }
  expected <- c(
    c(0.873, 0.874, 0.871, 0.866),
    c(0.902, 0.875, 0.892, 0.865),
    c(0.895, 0.871, 0.881, 0.855),
    c(0.963, 1.005, 0.970, 0.936)
  )
  expect_near(lapply(tables, widths), expected, 0.01)
})

test_that("with 1e9 in each arm, the regions are those of a normal estimate", {
  x <- c(3e8 + 4e4, 3e8)
  p <- x / 1e9
  normal <- fab_interval(p[1] - p[2], sqrt(sum(p * (1 - p) / 1e9)))
  result <- fab_risk_difference(x[1], 1e9, x[2], 1e9)
  expect_near(ends(result), ends(normal), 1e-4 * normal$se)
  normal <- fab_interval(log(p[1] / p[2]), sqrt(sum((1 - p) / x)))
  result <- fab_risk_ratio(x[1], 1e9, x[2], 1e9)
  expect_near(log(ends(result)), ends(normal), 1e-4 * normal$se)
})

test_that("swapping the arms, or the events and the rest, mirrors a region", {
  x1 <- c(0, 0, 3, 1, 7)
  x2 <- c(0, 4, 0, 9, 9)
  for (exact in c(FALSE, TRUE)) {
    n <- if (exact) c(7, 9) else c(1e9, 1e9 - 7)
    fit <- function(f, ...) unname(confint(f(..., exact = exact)))
    plain <- fit(fab_risk_difference, x1, n[1], x2, n[2])
    swapped <- fit(fab_risk_difference, x2, n[2], x1, n[1])
    rest <- fit(fab_risk_difference, n[1] - x1, n[1], n[2] - x2, n[2])
    expect_near(-swapped[, 2:1], plain, 0, 1e-7)
    expect_near(-rest[, 2:1], plain, 0, 1e-7)
    swapped <- fit(fab_risk_ratio, x2, n[2], x1, n[1])
    plain <- fit(fab_risk_ratio, x1, n[1], x2, n[2])
    expect_near(1 / swapped[, 2:1], plain, 0, 1e-7)
  }
})
