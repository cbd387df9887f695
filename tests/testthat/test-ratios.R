as_table <- function(x1, n1, x2, n2) matrix(c(x1, x2, n1 - x1, n2 - x2), 2)

# Some have a zero cell, and many have groups of one size, whose outcomes tie.
random_tables <- function(rows) {
  n1 <- sample(c(3, 12, 40, 300), rows, TRUE)
  n2 <- n1 + sample(c(0, 0, 7), rows, TRUE)
  risk <- runif(rows)^2
  list(rbinom(rows, n1, risk), n1, pmax(rbinom(rows, n2, risk), 1), n2)
}

# The first group's outcomes when the two have `total` events.
odds_mass <- function(n1, n2, total, ratio) {
  k <- max(0, total - n2):min(n1, total)
  mass <- dhyper(k, n1, n2, total) * ratio^k
  setNames(mass / sum(mass), k)
}

test_that("ratios agree with the reference tables", {
  fits <- list(`odds-ratio` = fab_odds_ratio, `rate-ratio` = fab_rate_ratio)
  for (name in names(fits)) {
    table <- reference(name)
    for (row in split(table, seq_len(nrow(table)))) {
      prior <- eval(str2lang(row$prior))
      result <- do.call(fits[[name]], c(row[2:5], list(prior, row$level)))
      found <- c(confint(result), fab_pvalue(result, row$null))
      expect_near(found, row[c("lower", "upper", "p_value")], 0, 1e-6, name)
    }
  }
})

test_that("the flat prior and a guard of 0.5 give base R's tests", {
  withr::local_seed(1)
  d <- random_tables(60)
  fisher <- function(...) fisher.test(as_table(...))
  poisson <- function(x1, t1, x2, t2) poisson.test(c(x1, x2), c(t1, t2))
  cases <- list(
    # `fisher.test()` stops its search for a root early.
    list(fit = fab_odds_ratio, test = fisher, error = 0.01),
    list(fit = fab_rate_ratio, test = poisson, error = 1e-10)
  )
  for (case in cases) {
    tests <- do.call(Map, c(case$test, d))
    part <- function(name) t(sapply(tests, `[[`, name))
    flat <- do.call(case$fit, c(d, "flat"))
    expect_near(fab_pvalue(flat), part("p.value"), 0, 1e-9)
    holds <- seq_along(tests) %in%
      with(fab_pieces(flat), {
        row[lower <= 1 & upper >= 1]
      })
    expect_identical(holds, c(part("p.value")) > 0.05)
    known <- !is.na(flat$estimate)
    expect_near(flat$estimate[known], part("estimate")[known], 0, case$error)
    central <- do.call(case$fit, c(d, list(prior_guarded("horseshoe", 0.5))))
    expect_near(confint(central), part("conf.int"), 1e-4, case$error)
    expect_near(classical_ends(flat), confint(central), 0, 1e-9)
  }
  exact <- fab_odds_ratio(30, 40, 3, 50, prior_guarded("flat", 0.5))
  mass <- function(ratio) odds_mass(40, 50, 33, ratio)
  expect_near(sum(mass(exact$lower)[31:34]), 0.025, 1e-12)
  expect_near(sum(mass(exact$upper)[1:31]), 0.025, 1e-12)
  expect_near(sum(mass(exact$estimate) * 0:33), 30, 1e-10)
})

# The least coverage over many ratios, 1 among them, given the total. `result`
# has a row for each outcome.
least_coverage <- function(result, mass) {
  ratios <- c(1, exp(seq(-5, 5, length.out = 1500)))
  pieces <- fab_pieces(result)
  min(vapply(
    ratios,
    function(ratio) {
      sum(mass(ratio)[pieces$row[
        pieces$lower <= ratio & ratio <= pieces$upper
      ]])
    },
    1
  ))
}

test_that("coverage is at least the level for fixed priors", {
  priors <- list(
    "horseshoe",
    "flat",
    prior_gaussian(0),
    prior_student_t(0.5, 0.1, 1, "data"),
    prior_mixture(c(2, 1, 1), c(0, -3, 3), c(0, 0.5, 0.5)),
    prior_guarded(prior_laplace(0.05, -2, "data"))
  )
  for (prior in priors) {
    odds <- fab_odds_ratio(0:14, 20, 14:0, 20, prior, 0.9)
    mass <- function(ratio) odds_mass(20, 20, 14, ratio)
    expect_near(least_coverage(odds, mass), 0.905, 0.005)
    expect_near(fab_pvalue(odds, odds$focal), 1, 1e-9)
    rates <- fab_rate_ratio(0:14, 2, 14:0, 3, prior, 0.9)
    mass <- function(ratio) dbinom(0:14, 14, ratio / (ratio + 1.5))
    expect_near(least_coverage(rates, mass), 0.905, 0.005)
  }
})

test_that("a tie at a ratio of 1 is inside the region", {
  for (total in c(5, 9, 16, 31)) {
    result <- fab_odds_ratio(0:total, 40, total:0, 40, level = 0.9)
    central <- classical_p_values(result, 1)
    expect_near(fab_pvalue(result), central, 0, 1e-9)
    expect_identical(covers(result, 1), central > 0.1)
  }
})

test_that("a learnt row is covered, with the other rows held fixed", {
  withr::local_seed(2)
  d <- random_tables(12)
  prior <- prior_adaptive(covariates = rnorm(13))
  masses <- list(
    function(ratio) odds_mass(20, 25, 12, ratio),
    function(ratio) dbinom(0:12, 12, ratio / (ratio + 1.25))
  )
  for (k in 1:2) {
    fit <- list(fab_odds_ratio, fab_rate_ratio)[[k]]
    own <- lapply(0:12, function(x) {
      do.call(fit, c(Map(c, list(x, 20, 12 - x, 25), d), list(prior, 0.9)))[1, ]
    })
    expect_length(unique(lapply(own, fab_prior)), 1)
    expect_near(least_coverage(do.call(rbind, own), masses[[k]]), 0.905, 0.005)
  }
})

test_that("learning ignores the order of groups, rows and levels", {
  withr::local_seed(3)
  for (rows in c(12, 520)) {
    d <- lapply(random_tables(rows), setNames, paste0("t", seq_len(rows)))
    kind <- gl(3, 1, rows)
    fit <- function(d, kind) {
      prior <- prior_adaptive(covariates = data.frame(kind))
      confint(do.call(fab_odds_ratio, c(d, list(prior))))[paste0("t", 1:12), ]
    }
    ends <- fit(d, kind)
    other <- fit(lapply(d[c(3, 4, 1, 2)], rev), relevel(rev(kind), "3"))
    expect_near(1 / other[, 2:1], ends, 0, 1e-7)
  }
})

test_that("the fit recovers the population, in spite of an outlier", {
  withr::local_seed(4)
  z <- runif(600)
  risk <- plogis(-3 + 1 - 2 * z + rnorm(600, sd = 0.5))
  x1 <- replace(rbinom(600, 200, risk), 1, 200)
  prior <- prior_adaptive(covariates = z)
  result <- fab_odds_ratio(x1, 200, rbinom(600, 200, plogis(-3)), 200, prior)
  learnt <- record_of(result)$prior
  expect_lt(mean(abs(learnt$location - (1 - 2 * z))), 0.08)
  expect_near(learnt$scale / 0.9, 0.5, 0.1)
})

test_that("learning shortens the intervals of real trials", {
  skip_if_not_installed("metadat")
  width <- function(result) mean(relative_width(result), na.rm = TRUE)
  lau <- with(metadat::dat.lau1992, {
    fab_odds_ratio(ai, n1i, ci, n2i, "adaptive")
  })
  expect_lt(width(lau), 0.878)
  bcg <- with(metadat::dat.bcg, {
    fab_odds_ratio(tpos, tpos + tneg, cpos, cpos + cneg, "adaptive")
  })
  expect_lt(width(bcg), 0.94)
})

test_that("zeros, empty groups, NA and huge groups all work", {
  x1 <- c(zero = 0, all = 9, none = 0, empty = 0, missing = NA, huge = 3e6)
  n1 <- c(9, 9, 9, 0, 9, 1e7)
  x2 <- c(4, 0, 0, 4, 4, 3.01e6)
  n2 <- c(9, 9, 9, 9, 9, 1e7)
  for (fit in list(fab_odds_ratio, fab_rate_ratio)) {
    result <- fit(x1, n1, x2, n2)
    expect_near(result$estimate[1:5], c(0, Inf, NA, NA, NA))
    expect_near(result$lower[c(1, 3:5)], c(0, 0, 0, NA))
    expect_near(result$upper[2:5], c(Inf, Inf, Inf, NA))
    expect_near(fab_pvalue(result)[3:5], c(1, 1, NA))
    expect_true(all(is.finite(log(result$focal[-5]))))
    expect_identical(which(!is.na(summary(result)$ratio)), 6L)
    expect_identical(nrow(fit(numeric(), 9, numeric(), 9, "adaptive")), 0L)
    expect_warned(fit(x1, n1, x2, n2, "adaptive"), "3 usable")
  }
  # So many events make the log ratio a normal estimate.
  se <- sqrt(1 / 3e6 + 1 / 3.01e6)
  normal <- fab_interval(log(3 / 3.01), se)
  expect_near(log(ends(result["huge", ])), ends(normal), 0.002 * se)
})

test_that("a table is read as fisher.test() reads it", {
  admissions <- aperm(UCBAdmissions, c("Gender", "Admit", "Dept"))
  result <- fab_odds_ratio(admissions, prior = "flat")
  p <- apply(admissions, 3, function(layer) fisher.test(layer)$p.value)
  expect_equal(fab_pvalue(result), p)
  expect_match(
    printed(result),
    "Admit = Admitted in group 1 \\(Gender = Male\\).*Gender = Female"
  )
  one <- fab_odds_ratio(as_table(3, 10, 8, 12))
  expect_identical(ends(one), ends(fab_odds_ratio(3, 10, 8, 12)))
  expect_match(printed(one), "column 1 in group 1 \\(row 1\\)")
})

test_that("bad comparisons are refused by name", {
  expect_refused(fab_odds_ratio(3, 9, c(a = 1, b = 10), 9), "at most `n2`")
  expect_refused(fab_odds_ratio(3, 2e9, 1, 9), "`n1` .* 0 to 1e\\+09")
  expect_refused(fab_odds_ratio(HairEyeColor), "it is 4 by 4 by 2")
  expect_refused(fab_odds_ratio(diag(2), "flat"), "name what follows")
  expect_refused(fab_odds_ratio(3, 9), "`x2` is needed")
  expect_refused(fab_odds_ratio(3, 9, 1, 9, prior_beta(1, 1)), "prior_laplace")
  expect_refused(fab_odds_ratio(3, 9, 1, 9, prior_tilt(1)), "exponential tilt")
  expect_refused(fab_odds_ratio(3, 9, 1, 9, prior_laplace(1, 800)), "logarithm")
  expect_refused(fab_rate_ratio(diag(2)), "no exposures")
  expect_refused(fab_rate_ratio(3, 9, 1, 0), "`exposure2` must be positive")
  weeks <- as.difftime(2, units = "weeks")
  expect_refused(fab_rate_ratio(3, weeks, 1, 9), "both be a difftime")
  days <- as.difftime(7, units = "days")
  expect_near(fab_rate_ratio(3, weeks, 1, days)$estimate, 1.5)
})

test_that("ratios have the methods of other results", {
  x1 <- c(a = 0, b = 7, c = 25, d = 12, e = 60)
  result <- fab_odds_ratio(x1, 100, c(9, 10, 8, 12, 20), 100, "adaptive")
  expect_named(result, c("x1", "n1", "x2", "n2", "estimate", region_columns))
  expect_identical(
    confint(rbind(result[4:5, ], result[1:3, ]), names(x1), level = 0.8),
    confint(result, level = 0.8)
  )
  expect_identical(tidy(result)$p.value, unname(fab_pvalue(result, 1)))
  again <- fab_odds_ratio(25, 100, 8, 100, fab_prior(result, "c"))
  expect_identical(ends(again), ends(result["c", ]))
  classical <- tidy(result, classical = TRUE)
  expect_near(
    relative_width(result),
    with(classical, {
      log(conf.high / conf.low) / log(classical.high / classical.low)
    }),
    1e-12
  )
  expect_refused(confint(result, exponentiate = TRUE), "ratios already")
  wrong <- fab_odds_ratio(x1, 100, 20, 100, prior_gaussian(0.1, -1, "data"))
  expect_match(summary(wrong)$buried, "leaves 1 in the region of row 5 ")

  figure <- interval_figure(result, point = "focal")
  expect_identical(figure[c("log", "x_rule")], list(log = "x", x_rule = 1))
  expect_near(layer_of(figure, "point", "FAB")$x, result$focal, 0, 1e-12)
  withr::local_pdf(NULL)
  expect_silent(plot(result, type = "width"))
  expect_silent(plot(result, type = "pvalue", parm = "a"))
  expect_silent(plot(result, labels = FALSE, reference = 2))
})

test_that("ratios are selected by their exact tests", {
  x1 <- c(a = 0, b = 7, c = 25, d = 12, e = 60, f = NA)
  result <- fab_odds_ratio(x1, 100, 12, 100, "adaptive")
  chosen <- fab_select(result, adjust = "fcr")
  expect_identical(rownames(chosen), c("e", "a", "c"))
  expect_near(chosen$p.value[[3]], 2 * phyper(12, 100, 100, 37), 0, 1e-9)
  expect_near(
    confint(chosen),
    confint(result, rownames(chosen), level = 1 - 0.05 * 3 / 5),
    0,
    1e-12
  )
  expect_refused(fab_select(result), "adjust = \"fcr\"")
  withr::local_pdf(NULL)
  expect_silent(plot(fab_select(result, adjust = "fcr", null = 1:6 / 2)))
})

test_that("a least size is a distance in logs", {
  ratios <- fab_odds_ratio(c(5, 60, 40), 200, c(60, 5, 20), 200)
  chosen <- fab_select(ratios, fdr = 0.05, adjust = "fcr", size = 1)
  expect_setequal(chosen$x1, c(5, 60))
  expect_match(printed(chosen), "more than 1 in logs from 1")
})

test_that("a summary says which rows its mean leaves out", {
  summary <- summary(fab_odds_ratio(c(0, 5, 7), 40, c(3, 0, 6), 40))
  expect_match(printed(summary), "2 rows whose classical interval is unbounded")
  points <- summary(fab_interval(1:3, c(0, 1, NA)))
  expect_match(printed(points), "1 row whose classical interval has no width")
})
