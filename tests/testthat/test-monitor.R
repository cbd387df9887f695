# The definition, from the pivot `z` as a deviate and its standard error.
plain_monitored_p <- function(z, se, planned_se, prior, theta) {
  t <- (planned_se / se)^2
  u <- 2 * z * sqrt(t) / (1 + t)
  w <- fab_spending(theta, prior, 0.95, planned_se)
  pmin(1, exp(-u^2 / 2) / ifelse(u < 0, w, 1 - w))
}

daily <- function() {
  data.frame(
    day = 1:8,
    seen = 2000 * 1:8,
    new = c(118, 251, 366, 489, 620, 739, 868, 985),
    old = c(104, 207, 301, 410, 497, 602, 699, 803)
  )
}

test_that("p-values of t statistics are those of the definition", {
  withr::local_seed(1)
  for (prior in prior_gallery()) {
    se <- exp(rnorm(40, 0, 0.5))
    y <- rnorm(40, 0, 2)
    df <- sample(c(1, 3, 20, Inf), 40, TRUE)
    null <- y + rnorm(40, 0, 3) * se
    plain <- fab_interval(y, se, prior, df = df)
    t <- (y - null) / se
    z <- -sign(t) * qnorm(pt(-abs(t), df))
    expected <- plain_monitored_p(z, se, 0.8, prior, null)
    expect_near(fab_pvalue(fab_monitor(plain, 0.8), null), expected, 0, 1e-7)
    by_share <- fab_monitor(plain, fraction = (0.8 / se)^2)
    expect_near(fab_pvalue(by_share, null), expected, 0, 1e-7)
  }
})

test_that("p-values of risks are those of the definition", {
  withr::local_seed(2)
  n1 <- sample(20:3000, 60)
  n2 <- sample(20:3000, 60)
  x1 <- rbinom(60, n1, 0.1)
  x2 <- rbinom(60, n2, 0.1) + 1
  share <- exp(rnorm(60))
  priors <- list("horseshoe", prior_guarded(prior_gaussian(0.1, 0.05, "data")))
  for (name in names(risk_measures)) {
    size <- c(difference = 0.03, ratio = 0.3)[[name]]
    theta <- rnorm(60, 0, 2 * size)
    null <- if (name == "ratio") exp(theta) else theta
    score <- function(theta) {
      join_columns(Map(plain_score, x1, n1, x2, n2, theta, name))
    }
    at <- score(theta)
    for (prior in priors) {
      plain <- risk_measures[[name]]$fit(x1, n1, x2, n2, prior)
      expected <- function(se) plain_monitored_p(at$z, at$se, se, prior, theta)
      p <- fab_pvalue(fab_monitor(plain, size), null)
      expect_near(p, expected(size), 0, 1e-6)
      p <- fab_pvalue(fab_monitor(plain, fraction = share), null)
      expect_near(p, expected(at$se * sqrt(share)), 0, 1e-6)
      focal <- risk_measures[[name]]$theta(fab_monitor(plain, size)$focal)
      expect_near(score(focal)$z, 0, 1e-7)
    }
  }
})

test_that("a ratio's region does not return at absurd nulls", {
  plain <- fab_risk_ratio(c(1100, 60), 2e4, c(1000, 50), 2e4)
  result <- fab_monitor(plain, planned_se = c(0.04, 0.2))
  expect_identical(result$pieces, c(1L, 1L))
  by_share <- fab_monitor(plain, fraction = 1)
  expect_near(confint(result), confint(by_share), 0, 0.02)
  for (null in c(0, 1e-30, 1e-6, 1e-3, 1e3, 1e6, 1e30, Inf)) {
    expect_lt(max(fab_pvalue(result, null)), 1e-3)
  }
})

test_that("the flat prior has its closed form, and is the classical result", {
  y <- c(a = 0.1, b = 2, c = -7)
  share <- c(0.1, 1, 4)
  plain <- function(prior) fab_interval(y, 2, prior, level = 0.9, df = 12)
  z <- sqrt(-2 * log(0.05)) * (1 + share) / (2 * sqrt(share))
  half <- -2 * qt(pnorm(-z), 12)
  flat <- fab_monitor(plain("flat"), fraction = share)
  expect_near(ends(flat), cbind(y, y - half, y + half), 1e-11)

  result <- fab_monitor(plain("horseshoe"), fraction = share)
  table <- tidy(result, classical = TRUE, null = 1)
  expect_near(table[c("classical.low", "classical.high")], confint(flat))
  expect_near(table$classical.p.value, fab_pvalue(flat, 1))
  ratio <- mean((result$upper - result$lower) / (2 * half))
  expect_near(glance(result)$mean.ratio, ratio, 1e-11)
})

test_that("regions nest, and end where the p-value is 1 - level", {
  withr::local_seed(3)
  y <- rnorm(30, 0, 3)
  share <- exp(rnorm(30))
  for (prior in prior_gallery()) {
    result <- fab_monitor(fab_interval(y, 1, prior, df = 30), fraction = share)
    inner <- confint(result, level = 0.5)
    expect_true(all(result$lower < inner[, 1] & inner[, 2] < result$upper))
    for (side in c(-1, 1)) {
      end <- if (side < 0) result$lower else result$upper
      hair <- side * 1e-7 * pmax(1, abs(end))
      expect_true(all(fab_pvalue(result, end - hair) > 0.05))
      expect_true(all(fab_pvalue(result, end + hair) <= 0.05))
    }
  }
})

test_that("a first look with 1 df is one piece, however far it reaches", {
  share <- 10^seq(-2.5, -1.5, by = 0.02)
  for (prior in prior_gallery()[c("horseshoe", "mixture", "custom")]) {
    plain <- fab_interval(0 * share, 1, prior, df = 1)
    result <- fab_monitor(plain, fraction = share)
    expect_gt(min(result$upper[share < 0.02]), 1e15)
    expect_identical(unique(result$pieces), 1L)
    expect_lte(max(fab_pvalue(result, 3 * result$upper)), 0.05)
  }
})

test_that("a row is the same alone, among others, sorted and bound", {
  d <- transform(daily(), lift = log(new / old), se = sqrt(1 / new + 1 / old))
  priors <- rep(list("horseshoe", prior_laplace(0.1, 0, "data")), 4)
  for (plain in list(
    fab_interval(lift, se, priors, data = d),
    fab_risk_ratio(new, seen, old, seen, priors, data = d)
  )) {
    facts <- function(x) cbind(confint(x, level = 0.8), fab_pvalue(x))
    all <- fab_monitor(plain, fraction = seen / 1e4)
    each <- lapply(1:8, function(i) {
      fab_monitor(plain[i, ], fraction = seen / 1e4)
    })
    expect_near(facts(do.call(rbind, each)), facts(all))
    expect_near(facts(all[8:1, ]), facts(all)[8:1, ])
    other <- fab_monitor(plain, planned_se = 0.05)
    expect_near(facts(rbind(other, all)), rbind(facts(other), facts(all)))
    expect_false(inherits(rbind(plain, all), "fab_interval"))
    expect_identical(names(all), names(plain))
  }
})

test_that("the plan is found in the columns, and matched by name", {
  plain <- fab_risk_difference(new, seen, old, seen, data = daily())
  expected <- fab_monitor(plain, fraction = 1:8 / 8)
  day <- "not this one"
  expect_identical(fab_monitor(plain, fraction = day / 8), expected)
  plain$share <- expected$share <- 1:8 / 8
  expect_identical(fab_monitor(plain, fraction = "share"), expected)
  named <- fab_interval(c(a = 1, b = 2), 1)
  expect_identical(
    fab_monitor(named, c(b = 2, a = 1)),
    fab_monitor(named, c(1, 2))
  )
  fit <- fab_lm(dist ~ speed, cars)
  expect_identical(rownames(fab_monitor(fit, se)), names(coef(fit)))
})

test_that("a row with little data is missing or unbounded", {
  plain <- fab_interval(c(1, NA, 1, 0, 1, 1, 1), c(1, 1, NaN, 0, Inf, 1, 1))
  result <- fab_monitor(plain, fraction = c(1, 1, 1, 1, 1, 0, NA))
  expect_identical(result$upper[-1], c(NA, NA, Inf, Inf, Inf, NA))
  expect_identical(fab_pvalue(result, 9)[-1], c(NA, NA, 1, 1, 1, NA))
  expect_identical(fab_monitor(plain, 1)$lower[2:5], c(NA, NA, -Inf, -Inf))
  counts <- list(c(0, 0, NA, 3, 3), c(0, 9, 9, 9, 9), 0, c(0, 9, 9, 9, 9))
  share <- c(0, 1, 1, 0, NA)
  ratio <- fab_monitor(do.call(fab_risk_ratio, counts), fraction = share)
  expect_identical(ratio$lower, c(0, 0, NA, 0, NA))
  expect_identical(ratio$upper, c(Inf, Inf, NA, Inf, NA))
  gap <- fab_monitor(do.call(fab_risk_difference, counts), fraction = share)
  expect_identical(gap$upper[-2], c(1, NA, 1, NA))
  expect_output(print(summary(result)), "3 missing")
  expect_identical(nrow(fab_monitor(plain[0, ], 1)), 0L)
})

test_that("printing states the claim and the plan", {
  result <- fab_monitor(fab_interval(1:2, 1), planned_se = 0.5)
  expect_claim(
    result,
    "asymptotic at every look together, for the plan that was given"
  )
  expect_match(printed(result), "standard error of 0.5 .* vs flat")
  result <- fab_monitor(fab_risk_ratio(1:2, 9, 3, 9), fraction = c(0.25, 2))
  expect_match(printed(result), "at 25% to 200% of the planned sample")
  early <- fab_interval(1, 1, df = 3)
  expect_match(printed(fab_monitor(early, 1)), "`fraction` avoids that")
  expect_false(grepl("avoids", printed(fab_monitor(early, fraction = 1))))
  buried <- fab_monitor(fab_interval(-5, 1, prior_gaussian(0.5, 3)), 1)
  expect_match(printed(buried), "The prior leaves 0 in the region")
})

test_that("what cannot be monitored is refused", {
  plain <- fab_interval(c(1, 5, -2, 0.5, 3), 1)
  refused <- function(x, pattern) expect_refused(fab_monitor(x, 1), pattern)
  refused(fab_interval(plain$estimate, 1, "adaptive"), "learnt from these rows")
  refused(fab_means(weight ~ feed, chickwts), "learnt from these rows")
  refused(fab_select(plain), "is selected")
  refused(fab_monitor(plain, 1), "already monitored")
  refused(fab_risk_ratio(1, 9, 2, 9, exact = TRUE), "exact = FALSE")
  refused(fab_odds_ratio(1, 9, 2, 9), "estimates with standard errors")
  refused(fab_poisson(1), "estimates with standard errors")
  refused(fab_multinomial(1:3), "joint region")
  model <- lm(len ~ supp, ToothGrowth)
  refused(fab_subgroups(model, "supp", ~dose, ToothGrowth), "other patients")
  expect_refused(fab_select(fab_monitor(plain, 1)), "is monitored")
  expect_refused(fab_monitor(plain), "Give one of")
  expect_refused(fab_monitor(plain, 1, 1), "not both")
  expect_refused(fab_monitor(plain, 0), "positive and finite")
  expect_refused(fab_monitor(plain, fraction = -1), "at least 0")
  expect_refused(fab_monitor(plain, 1:2), "one for each of the 5 rows")
})

test_that("the plot marks the first look that excludes the null", {
  plain <- fab_risk_ratio(new, seen, old, seen, data = daily())
  result <- fab_monitor(plain, fraction = seen / 16000)
  first <- match(TRUE, result$lower > 1)
  expect_gt(first, 1)
  figure <- interval_figure(result[8:1, ], along = day)
  expect_equal(figure$x_rule, first)
  expect_near(layer_of(figure, "point", "First")[c("x", "y")], c(first, 1))
  expect_identical(interval_figure(result)$x_rule, first / 8)
  expect_identical(interval_figure(fab_monitor(plain, 0.05))$xlab, "Look")
  expect_null(interval_figure(result, reference = 1.2)$x_rule)

  table <- tidy(result, classical = TRUE)
  band <- c(table$conf.low, rev(table$conf.high))
  expect_near(layer_of(figure, "area", "FAB")$y, band, 0, 1e-12)
  flat <- c(table$classical.low, rev(table$classical.high))
  expect_near(layer_of(figure, "line", "Classical")$y, flat, 0, 1e-12)
  expect_lt(figure$ylim[[2]], result$upper[[1]])
  expect_gt(figure$ylim[[2]], result$upper[[3]])
  each_drawing(list(result), function(drawn) {
    words <- c("Flat prior", "First look to exclude 1")
    expect_true(all(words %in% trimws(drawn$text)))
  })
})

test_that("one look at each of several effects is a forest plot", {
  plain <- fab_interval(c(clicks = 1, sales = 4), 1)
  for (x in list(fab_monitor(plain, fraction = 0.5), fab_monitor(plain, 1:2))) {
    expect_identical(interval_figure(x)$rows, c("clicks", "sales"))
  }
})
