# Means of four observations, with their standard errors: known, estimated, or
# moderated under limma's model with a prior of 5 df.
simulated_means <- function(truth, kind) {
  n <- length(truth)
  sd <- if (kind == "moderated") sqrt(5 / stats::rchisq(n, 5)) else 1
  data <- matrix(stats::rnorm(4 * n, truth, sd), n)
  means <- rowMeans(data)
  variance <- rowSums((data - means)^2) / 3
  switch(
    kind,
    known = function(prior) fab_interval(means, 0.5, prior),
    estimated = function(prior) {
      fab_interval(means, sqrt(variance) / 2, prior, df = 3)
    },
    moderated = function(prior) {
      fit <- limma::lmFit(data, matrix(1, 4))
      fit$s2.post <- (5 + 3 * fit$sigma^2) / 8
      fit$df.total <- rep(8, n)
      fab_coef(fit, prior = prior)
    }
  )
}

test_that("size keeps the large ones of the rows that the rule picks", {
  withr::local_seed(1)
  y <- setNames(rnorm(200, 0, 2), paste0("g", 1:200))
  se <- runif(200, 0.3, 1)
  x <- fab_interval(y, se)
  for (rule in list(list(fdr = 0.05), list(p = 0.01), list(top = 60))) {
    picked <- do.call(fab_select, c(list(x), rule))
    kept <- do.call(fab_select, c(list(x), rule, size = 2.5))
    large <- picked[abs(picked$estimate) > 2.5, ]
    expect_identical(rownames(kept), rownames(large))
    expect_identical(kept$p.adjusted, large$p.adjusted)
  }
  # With a known variance it is a cutoff for each row.
  kept <- fab_select(x, p = 1e-4, size = 2.5)
  for (row in rownames(kept)) {
    one <- x[row, ]
    alone <- fab_select(one, p = min(1e-4, 2 * pnorm(-2.5 / one$se)))
    expect_near(ends(kept[row, ]), ends(alone), 1e-8)
  }
  expect_match(printed(kept), "p < 1e-04, and then more than 2.5 from 0")
})

test_that("given a size and the null's se, p-values are exactly uniform", {
  for (df in c(1, 3, 20)) {
    pivot <- qt(ppoints(40000), df)
    se <- sqrt((df + 1) / (df + pivot^2))
    # The size cuts into the middle, and from a truth of 2 also the lower tail.
    for (truth in c(0, -0.7, 1.5, 2.1, -2.6)) {
      y <- truth + pivot * se
      for (p in c(1, 0.3, 0.03)) {
        rows <- which(2 * pt(-abs(y / se), df) < p & abs(y) > 1.2)
        rows <- rows[round(length(rows) * ppoints(50) + 0.5)]
        x <- fab_interval(y[rows], se[rows], df = df)
        chosen <- fab_select(x, p = p, size = 1.2)
        expect_near(sort(fab_pvalue(chosen, truth)), ppoints(50), 1.2 / 50)
      }
    }
  }
})

for (kind in c("known", "estimated", "moderated")) {
  test_that(paste("with a size, p-values are uniform from raw data:", kind), {
    if (kind == "moderated") {
      skip_if_not_installed("limma")
    }
    withr::local_seed(2)
    truth <- rnorm(5000, 0.3, 0.7) * (runif(5000) < 0.7)
    make <- simulated_means(truth, kind)
    uniform <- function(x) {
      ks.test(fab_pvalue(x, truth[as.integer(rownames(x))]), "punif")$p.value
    }
    for (prior in c("horseshoe", "adaptive")) {
      x <- make(prior)
      for (rule in list(list(fdr = 0.75), list(top = 1500, null = 0.4))) {
        chosen <- do.call(fab_select, c(list(x), rule, size = 1.5))
        expect_gt(uniform(chosen), 0.001)
        rows <- rownames(chosen)
        expect_coverage(covers(chosen, truth[as.integer(rows)]), 0.95)
      }
    }
  })
}

test_that("a hybrid is the conditional region cut to a classical interval", {
  withr::local_seed(3)
  y <- rnorm(300, 0, 3)
  for (df in c(3, Inf)) {
    for (prior in list("horseshoe", "gaussian", prior_guarded("laplace"))) {
      x <- fab_interval(y, 1, prior, df = df)
      select <- function(...) fab_select(x, top = 30, size = 5, ...)
      hybrid <- select(adjust = "hybrid")
      conditional <- select()
      q <- nrow(hybrid) / 300
      for (null in c(0, 2, -5.5, 9)) {
        classical <- 2 * pt(-abs(hybrid$estimate - null), df)
        p <- pmin(1, fab_pvalue(conditional, null) / 0.9, classical / (0.1 * q))
        expect_near(fab_pvalue(hybrid, null), p, 0, 1e-9)
      }
      for (alpha in c(0.05, 0.3)) {
        cut <- fab_pieces(at_level(conditional, 1 - 0.9 * alpha))
        half <- qt(1 - 0.1 * alpha * q / 2, df)
        cut$lower <- pmax(cut$lower, hybrid$estimate[cut$row] - half)
        cut$upper <- pmin(cut$upper, hybrid$estimate[cut$row] + half)
        again <- at_level(hybrid, 1 - alpha)
        expect_near(fab_pieces(again), cut[cut$lower < cut$upper, ], 1e-8)
        expect_true(all(covers(again, again$focal) | again$pieces == 0))
      }
    }
  }
})

test_that("a hybrid keeps an overwhelming effect from 0", {
  x <- fab_interval(c(20.05, 20, 0), 1)
  expect_near(confint(fab_select(x, top = 1)), c(-0.06, 21.6), 0.01)
  expect_match(printed(fab_select(x, top = 1)), "\"hybrid\", it would exclude")
  hybrid <- fab_select(x, top = 1, adjust = "hybrid")
  expect_near(hybrid$lower, 20.05 + qnorm(0.005 / 6), 1e-10)
  expect_match(printed(hybrid), "false coverage rate.*is a hybrid")
  weak <- fab_select(fab_interval(c(2.05, 2, 0), 1), top = 1)
  expect_false(grepl("hybrid", printed(weak)))
})

test_that("an empty hybrid region says so, and has the classical ends", {
  x <- fab_interval(c(20.0001, 20, 0), 1, "gaussian")
  empty <- fab_select(x, top = 1, adjust = "hybrid")
  expect_identical(empty$pieces, 0L)
  expect_identical(nrow(fab_pieces(empty)), 0L)
  expect_lt(max(fab_pvalue(empty, seq(-5, 30, 0.01))), 0.05)
  expect_near(confint(empty), 20.0001 + c(1, -1) * qnorm(0.005 / 6), 1e-10)
  expect_match(printed(empty), "nothing in common in row 1")
  drawn <- layer_of(interval_figure(empty), "segment", "FAB, adjusted")
  expect_near(drawn[c("x", "xend")], confint(empty))
  for (type in c("width", "pvalue")) {
    expect_type(interval_figure(empty, type), "list")
  }
})

test_that("a hybrid holds its false coverage rate, from raw data", {
  withr::local_seed(4)
  for (kind in c("known", "estimated")) {
    for (prior in c("horseshoe", "adaptive")) {
      missed <- replicate(60, {
        truth <- rnorm(200, 0.3, 0.7) * (runif(200) < 0.3)
        x <- simulated_means(truth, kind)(prior)
        share <- function(x) mean(!covers(x, truth[as.integer(rownames(x))]))
        select <- function(...) fab_select(x, adjust = "hybrid", ...)
        top <- select(top = 20)
        large <- select(p = 0.1, size = 0.8)
        c(share(top), share(large), share(x[rownames(top), ]))
      })
      rate <- rowMeans(missed)
      margin <- 3 * apply(missed, 1, sd) / sqrt(60)
      expect_identical(rate - margin < 0.05, c(TRUE, TRUE, FALSE))
    }
  }
})

test_that("the three adjustments have their known widths", {
  withr::local_seed(5)
  study <- load_studies("selection.R")
  top <- study$compare_adjustments(100, top = 10)
  expect_near(top["width", ], c(7.33, 7.92, 5.78, 5.01), 0.2)
  expect_near(top["excluding", ], c(1, 1, 0.70, 1), 0.06)
  fdr <- study$compare_adjustments(40, fdr = 0.05)
  expect_near(fdr["width", ], c(6.27, 6.50, 4.58, 4.63), 0.06)
  expect_near(fdr["excluding", ], c(1, 1, 0.64, 0.71), 0.04)
})

test_that("a null moves the rule, and every method follows it", {
  withr::local_seed(6)
  y <- setNames(rnorm(40, 0, 3), paste0("g", 1:40))
  for (null in list(2.5, runif(40, -3, 3))) {
    prior <- function(at) {
      list(prior_horseshoe(location = at), g7 = prior_laplace(location = at))
    }
    for (adjust in c("conditional", "fcr", "hybrid")) {
      select <- function(x, ...) {
        fab_select(x, top = 30, adjust = adjust, size = 1.5, ...)
      }
      moved <- fab_interval(y + null, 1, prior(null), df = 3)
      moved <- select(moved, null = null)
      plain <- select(fab_interval(y, 1, prior(0), df = 3))
      shift <- rep_len(null, 40)[match(rownames(plain), names(y))]
      expect_near(ends(moved) - shift, ends(plain), 1e-7)
      moved <- rbind(moved[-(1:3), ], moved[3:1, ])[rownames(plain), ]
      expect_near(
        confint(moved, level = 0.8) - shift,
        confint(plain, level = 0.8),
        1e-7
      )
      expect_near(fab_pvalue(moved), fab_pvalue(plain), 1e-9)
      tests <- c("statistic", "p.value", "classical.p.value")
      expect_near(tidy(moved)[tests], tidy(plain)[tests], 1e-9)
      expect_near(summary(moved)$ratio, summary(plain)$ratio, 1e-6)
      holds <- function(x) sub(" hold.*", "", summary(x)$buried)
      expect_identical(holds(moved), holds(plain))
      rule <- value_axis(moved, "intervals", NULL, FALSE, NULL, 1)$rule
      expect_identical(rule, if (length(null) == 1) null)
    }
  }
})

test_that("many rows that share a null and a prior get their own regions", {
  y <- seq(5, 9, length.out = 1200)
  x <- fab_interval(y, 1, prior_horseshoe(location = 2))
  many <- fab_select(x, p = 0.01, null = 2)
  rows <- c(1, 600, 1200)
  few <- fab_select(fab_interval(y[rows] - 2, 1), p = 0.01)
  expect_near(ends(many[as.character(rev(rows)), ]) - 2, ends(few), 1e-8)
})

test_that("counts are chosen by their exact p-values, for fcr alone", {
  x <- c(a = 40, b = 18, c = 23, d = 7, e = NA, f = 33)
  rates <- fab_poisson(x, 20, "adaptive")
  chosen <- fab_select(rates, adjust = "fcr", null = 1)
  p <- 2 * pmin(ppois(x, 20), ppois(x - 1, 20, lower.tail = FALSE))
  expect_identical(rownames(chosen), c("a", "d", "f"))
  expect_near(chosen$p.adjusted, p.adjust(p, "BH")[rownames(chosen)], 1e-14)
  ordinary <- rates[rownames(chosen), ]
  expect_near(confint(chosen), confint(ordinary, level = 1 - 0.05 * 3 / 5))
  expect_near(tidy(chosen)$p.value, fab_pvalue(ordinary, 1) * 5 / 3, 1e-14)
  expect_match(printed(chosen), "in tests of 1")
  expect_type(interval_figure(chosen), "list")
  shares <- fab_binomial(c(a = 0, b = 9, c = 20), 20)
  null <- c(c = 0.9, a = 0.5, b = 0.1)
  best <- fab_select(shares, top = 2, adjust = "fcr", size = 0.4, null = null)
  expect_identical(rownames(best), "a")
  expect_refused(fab_select(rates, adjust = "fcr"), "`null` is needed")
  expect_refused(fab_select(shares, adjust = "fcr", null = 2), "probability")
  for (adjust in c("conditional", "hybrid")) {
    expect_refused(fab_select(rates, adjust = adjust, null = 1), "\"fcr\"")
  }
})

test_that("a bad size or null is refused", {
  x <- fab_interval(1:5, 1)
  for (size in list(-1, Inf, NA, 1:2)) {
    expect_refused(fab_select(x, size = size), "`size`")
  }
  for (null in list(Inf, NA, 1:2, "a")) {
    expect_refused(fab_select(x, null = null), "`null`")
  }
})
