expect_wald <- function(model, estimate, se, df = Inf, ...) {
  result <- fab_coef(model, prior = "flat", ...)
  half <- c(se) * qt(0.975, df)
  testthat::expect_equal(
    c(confint(result)),
    unname(c(estimate - half, estimate + half))
  )
  invisible(result)
}

expect_like_table <- function(model, table = coef(summary(model)), ...) {
  expect_wald(model, table[, 1], table[, grep("Std|^se", colnames(table))], ...)
}

test_that("base R's models keep their own intervals", {
  for (model in list(
    lm(mpg ~ wt + I(2 * wt) + hp, mtcars),
    lm(cbind(mpg, hp) ~ wt, mtcars),
    aov(yield ~ N + P, npk),
    fab_lm(mpg ~ wt, mtcars, "flat")
  )) {
    expect_equal(confint(fab_coef(model, prior = "flat")), confint(model))
  }
  expect_output(print(fab_coef(lm(mpg ~ wt, mtcars))), "exact \\(t with 30")
  logistic <- glm(am ~ wt, binomial, mtcars)
  expect_output(print(expect_like_table(logistic)), "asymptotic \\(z\\)")
  expect_like_table(glm(carb ~ wt, quasipoisson, mtcars), df = 30)
  expect_like_table(nls(mpg ~ a + b / wt, mtcars, list(a = 1, b = 9)), df = 30)
  series <- arima(lh, c(1, 0, 1))
  expect_wald(series, coef(series), sqrt(diag(vcov(series))))
})

test_that("mixed models keep their own intervals", {
  skip_if_not_installed("lme4")
  mixed <- nlme::lme(distance ~ age + Sex, nlme::Orthodont, ~1)
  own <- nlme::intervals(mixed, which = "fixed")$fixed
  expect_near(confint(fab_coef(mixed, prior = "flat")), own[, -2], 1e-10)
  general <- nlme::gls(distance ~ age, nlme::Orthodont)
  own <- nlme::intervals(general)$coef
  expect_near(confint(fab_coef(general, prior = "flat")), own[, -2], 1e-10)
  expect_like_table(lme4::lmer(
    Reaction ~ Days + (1 | Subject),
    lme4::sleepstudy
  ))
  expect_like_table(lme4::glmer(
    incidence ~ period + (1 | herd),
    lme4::cbpp,
    poisson
  ))
})

test_that("survival and MASS models are matched by name", {
  skip_if_not_installed("survival")
  skip_if_not_installed("MASS")
  formula <- survival::Surv(time, status) ~ age + sex
  for (model in list(
    survival::coxph(formula, survival::lung),
    survival::survreg(formula, survival::lung),
    MASS::glm.nb(Days ~ Sex, MASS::quine),
    MASS::rlm(mpg ~ wt, mtcars),
    MASS::polr(Sat ~ Infl, MASS::housing, Freq, Hess = TRUE)
  )) {
    expect_wald(model, coef(model), sqrt(diag(vcov(model)))[names(coef(model))])
  }
})

test_that("meta-analyses keep their own intervals", {
  skip_if_not_installed("metafor")
  y <- c(0.1, 0.5, -0.2, 0.9, 0.4, 0.3)
  v <- c(0.02, 0.05, 0.03, 0.1, 0.04, 0.01)
  x <- 1:6
  for (model in list(
    metafor::rma(y, v),
    metafor::rma(y, v, mods = ~x, test = "knha"),
    metafor::rma.mv(y, v, mods = ~x, random = ~ 1 | x, test = "t")
  )) {
    own <- c(model$ci.lb, model$ci.ub)
    expect_near(confint(fab_coef(model, prior = "flat")), own, 1e-10)
  }
})

test_that("another covariance matrix is matched by name", {
  model <- lm(mpg ~ wt + hp, mtcars)
  se <- 2 * sqrt(diag(vcov(model)))
  expect_wald(model, coef(model), se, 29, vcov = 4 * vcov(model)[3:1, 3:1])
  expect_wald(model, coef(model), se, 29, vcov = function(m) 4 * vcov(m))
  expect_refused(fab_coef(model, vcov = vcov(model)[-3, -3]), "\"hp\"")
  expect_identical(
    fab_coef(model, "wt", vcov = vcov(model)[-3, -3])$upper,
    fab_coef(model)$upper[[2]]
  )
  expect_output(print(fab_coef(model, df = Inf)), "asymptotic \\(z\\)")
  expect_refused(fab_coef(1:3), "fitted model")
})

test_that("emmeans grids keep their own intervals, on the link scale", {
  skip_if_not_installed("emmeans")
  means <- emmeans::emmeans(
    lm(breaks ~ wool * tension, warpbreaks),
    ~ tension | wool
  )
  rates <- glm(breaks ~ tension, poisson, warpbreaks)
  for (grid in list(
    means,
    pairs(means),
    emmeans::emmeans(rates, "tension", type = "response")
  )) {
    own <- as.data.frame(confint(grid, adjust = "none", type = "lp"))
    expect_near(
      confint(fab_coef(grid, prior = "flat")),
      own[ncol(own) - 1:0],
      1e-10
    )
  }
  expect_identical(rownames(fab_coef(means))[1:2], c("L A", "M A"))
  expect_identical(nrow(fab_coef(pairs(means), prior = "adaptive")), 6L)
})

test_that("limma fits keep their own intervals, moderated or not", {
  skip_if_not_installed("limma")
  withr::local_seed(1)
  # Under limma's model: scaled inverse chi-squared variances.
  sd <- sqrt(4 / rchisq(20000, 4))
  design <- cbind(`(Intercept)` = 1, group = c(0, 0, 1, 1))
  fit <- limma::lmFit(
    outer(rep(2.5, 20000), design[, 2]) + sd * rnorm(80000),
    design
  )
  se <- fit$stdev.unscaled * fit$sigma
  expect_wald(fit, fit$coefficients, se, 2)
  moderated <- limma::eBayes(fit)
  own <- limma::topTable(moderated, 2, Inf, sort.by = "none", confint = TRUE)
  flat <- fab_coef(moderated, "group", "flat")
  expect_near(confint(flat), own[c("CI.L", "CI.R")], 1e-10)
  expect_coverage(covers(fab_coef(moderated, 2, level = 0.8), 2.5), 0.8)
  expect_coverage(covers(fab_coef(fit, 2, level = 0.8), 2.5), 0.8)
  # A moderated t is tested with the spending for its own standard error.
  one <- fab_coef(moderated, 2)[1, ]
  spent <- pt((one$estimate - one$upper) / one$se, moderated$df.total[[1]])
  expect_near(
    spent,
    0.05 * fab_spending(one$upper, "horseshoe", se = one$se),
    1e-10
  )
  expect_identical(nrow(fab_coef(moderated, prior = "adaptive")), 40000L)
})

test_that("most of the ALL probes get a narrower interval", {
  skip_if_not_installed("limma")
  skip_if_not_installed("ALL")
  study <- load_studies("leukaemia.R")
  result <- fab_coef(study$leukaemia_fit(), "BCR/ABL")
  expect_identical(nrow(result), 12625L)
  expect_near(summary(result)$narrower, 0.95, 0.015)
})

test_that("DESeq2 results keep their Wald intervals", {
  skip_if_not_installed("DESeq2")
  withr::local_seed(2)
  counts <- DESeq2::makeExampleDESeqDataSet(n = 100, m = 6)
  fitted <- DESeq2::DESeq(counts, fitType = "mean", quiet = TRUE)
  results <- DESeq2::results(fitted)
  flat <- expect_wald(results, results$log2FoldChange, results$lfcSE)
  expect_identical(rownames(flat), dimnames(results)[[1]])
  shrunken <- DESeq2::lfcShrink(fitted, 2, type = "normal", quiet = TRUE)
  expect_refused(fab_coef(shrunken), "shrunken")
})
