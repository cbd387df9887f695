test_that("an intercept is neither counted nor chosen", {
  chosen <- function(x) rownames(fab_select(x, top = 9, adjust = "fcr"))
  fit <- fab_lm(weight ~ group, PlantGrowth)
  coefs <- fab_coef(lm(weight ~ group, PlantGrowth))
  named <- fab_interval(coef(fit), coefs$se)
  for (x in list(fit, coefs, coefs[3:1, ], named)) {
    expect_identical(chosen(x), c("grouptrt2", "grouptrt1"))
  }
  expect_match(printed(fab_select(fit, p = 0.1)), "1 of 2 .*1 intercept left")
  expect_length(chosen(rbind(coefs, fab_interval(9, 1), coefs)), 5)
  expect_length(chosen(coefs[1, ]), 0)
  groups <- data.frame(y = c(1, 2, 4, 7), g = c("Intercept", "b"))
  expect_length(chosen(fab_means(y ~ g, groups, "flat")), 2)
  for (version in 1:2) {
    saved <- readRDS(test_path("saved", paste0("version-", version, ".rds")))
    fit <- saved$results[[5]]
    expect_setequal(chosen(fit), c("wt", "factor(cyl)6", "factor(cyl)8"))
    expect_warned(fab_select(fit, top = 1), "correlations of up to")
  }
  skip_if_not_installed("MASS")
  ordinal <- MASS::polr(factor(gear) ~ qsec, mtcars, Hess = TRUE)
  expect_identical(chosen(fab_coef(ordinal)), "qsec")
})

test_that("a selection says if rows were removed before it", {
  says <- function(x, ...) {
    grepl("Rows were removed.*`size`", printed(fab_select(x, ...)))
  }
  x <- fab_interval(c(a = 3.1, b = -5, c = 0.2, d = 3.6, e = NA), 1)
  large <- x[which(abs(x$estimate) > 1), ]
  large$note <- "kept"
  removed <- list(
    large,
    large[3:1, ],
    subset(x, estimate > 0),
    head(x, 2),
    x[c(1, 1, 2, 2, 4), ],
    rbind(x, x[-3, ])
  )
  for (part in removed) {
    expect_true(says(part))
  }
  expect_claim(
    fab_select(large, p = 0.01),
    paste(
      "exact given that a row is chosen, if no row was removed because of its",
      "estimate"
    )
  )
  hybrid <- fab_select(large, top = 1, adjust = "hybrid")
  expect_match(printed(hybrid), "\"hybrid\" needs all the rows")
  expect_warned(fab_select(large, p = 0.1, adjust = "hybrid"), "only the hits")
  model <- lm(mpg ~ wt + hp + qsec, mtcars)
  whole <- list(
    x[order(x$estimate), ],
    x[-5, ],
    head(x, 9),
    rbind(x, x),
    fab_coef(model, c("wt", "hp")),
    fab_coef(model)[-1, ]
  )
  for (part in whole) {
    expect_false(says(part))
  }
  expect_false(grepl("removed", printed(head(fab_select(x), 1))))
})

test_that("top warns of correlated coefficients, and fcr does not", {
  withr::local_seed(1)
  d <- data.frame(a = rep(c(-1, 1), 20), b = rep(c(-1, 1), each = 20))
  d$twin <- d$a + rnorm(40, 0, 0.1)
  d$y <- rnorm(40, d$a)
  fit <- fab_lm(y ~ a + b + twin, d)
  model <- lm(y ~ a + b + twin, d)
  for (x in list(fit, fab_coef(model), fit$intervals)) {
    for (adjust in c("conditional", "hybrid")) {
      expect_warned(best <- fab_select(x, top = 1, adjust = adjust), "\"fcr\"")
      expect_match(printed(best), "correlat")
    }
    expect_claim(
      expect_silent(fab_select(x, top = 1, adjust = "fcr")),
      "exact for a false coverage rate of at most 5%"
    )
    expect_match(
      printed(fab_select(x, top = 1, adjust = "fcr", size = 0.1)),
      "Coverage: approximate"
    )
    expect_silent(fab_select(x, p = 0.5))
  }
  expect_silent(fab_select(fab_lm(y ~ I(a + 9) + b, d), top = 1))
  expect_silent(fab_select(fab_coef(model, c("a", "b")), top = 1))
  means <- fab_means(y ~ a, d, "horseshoe", var.equal = TRUE)
  expect_silent(fab_select(means, top = 1))
})

expect_points_to <- function(x, ...) {
  arg <- paste0("`", ...names(), "`")
  testthat::expect_warning(chosen <- fab_select(x), arg)
  testthat::expect_output(print(chosen), arg)
  testthat::expect_silent(fab_select(x, ...))
}

test_that("a result saved by 0.3.0 points out the null that it did not use", {
  x <- fab_interval(3, 1)
  attr(x, "fab")$tested_null <- 1
  expect_points_to(x, null = 1)
})

test_that("a margin that a grid tested is pointed out", {
  skip_if_not_installed("emmeans")
  grid <- emmeans::emmeans(lm(weight ~ group, PlantGrowth), ~group)
  expect_points_to(fab_coef(update(grid, delta = 1)), size = 1)
})

test_that("a threshold that the model tested is pointed out", {
  skip_if_not_installed("limma")
  withr::local_seed(2)
  fit <- limma::lmFit(matrix(rnorm(300), 50), cbind(1, rep(0:1, 3)))
  expect_points_to(fab_coef(limma::treat(fit, lfc = 1), 2), size = 1)
  expect_points_to(fab_coef(limma::treat(fit, lfc = 1)), size = 1)
  expect_silent(fab_select(fab_coef(limma::eBayes(fit), 2)))
  skip_if_not_installed("DESeq2")
  counts <- DESeq2::makeExampleDESeqDataSet(60, 6)
  counts <- DESeq2::DESeq(counts, fitType = "mean", quiet = TRUE)
  results <- function(...) fab_coef(DESeq2::results(counts, ...))
  expect_points_to(results(lfcThreshold = 0.5), size = 0.5)
  untested <- results()
  expect_silent(fab_select(untested))
})
