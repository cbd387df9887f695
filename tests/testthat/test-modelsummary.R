shown_columns <- c("estimate", "conf.low", "conf.high", "p.value")

cells <- function(models, ...) {
  modelsummary::modelsummary(models, output = "data.frame", ...)
}

# The cells of one `model` of the table are those of `tidied`.
expect_cells <- function(models, tidied, ..., model = "(1)") {
  tidied <- tidied[!is.na(tidied$estimate), ]
  columns <- intersect(shown_columns, names(tidied))
  table <- cells(
    models,
    estimate = paste0("{", columns, "}", collapse = "|"),
    statistic = NULL,
    fmt = NULL,
    ...
  )
  terms <- gsub(":", " \u00d7 ", gsub("`", "", tidied$term))
  shown <- table[[model]][match(terms, gsub("`", "", table$term))]
  shown <- strsplit(shown, "|", fixed = TRUE)
  expect_near(shown, t(tidied[columns]), relative = 1e-9)
}

figures <- function(x, ...) {
  table <- cells(x, ...)
  gof <- table$part == "gof"
  stats::setNames(table[["(1)"]][gof], table$term[gof])
}

motors <- transform(mtcars, cyl = factor(cyl), twice = 2 * wt)
motors$`horse power` <- motors$hp
off_centre <- prior_horseshoe(location = -1)

all_kinds <- function() {
  logistic <- fab_coef(glm(am ~ wt, binomial, mtcars), prior = off_centre)
  list(
    fab_lm(mpg ~ wt + qsec, mtcars, off_centre, level = 0.5),
    fab_lm(mpg ~ ., mtcars, "adaptive"),
    fab_lm(mpg ~ wt * cyl + twice + `horse power`, motors, weights = 0:31),
    fab_lm(mpg ~ wt, mtcars, sigma = 5),
    fab_lm(mpg ~ wt, mtcars, error_cov = diag(1:32)),
    logistic,
    fab_select(fab_interval(c(a = 1, b = 4, c = -5), 1), top = 2),
    fab_monitor(logistic, fraction = 0.5),
    fab_means(weight ~ feed, chickwts),
    fab_subgroups(lm(len ~ supp, ToothGrowth), "supp", ~dose),
    fab_binomial(c(a = 3, b = 9), 20),
    fab_odds_ratio(UCBAdmissions),
    fab_joint(lm(weight ~ group, PlantGrowth)),
    fab_multinomial(c(a = 3, b = 9))
  )
}

test_that("modelsummary shows the FAB intervals and p-values", {
  lapply(c("modelsummary", "broom"), skip_if_not_installed)
  table <- cells(fab_lm(mpg ~ wt + qsec, mtcars), statistic = "conf.int")
  wt <- table[["(1)"]][table$term == "wt"]
  expect_identical(wt, c("-5.048", "[-5.962, -3.869]"))
  for (route in list(NULL, "broom")) {
    withr::local_options(modelsummary_get = route)
    for (x in all_kinds()) {
      expect_cells(x, tidy(x, conf.level = 0.9), conf_level = 0.9)
    }
  }
})

test_that("its plot and its data frame have them too", {
  skip_if_not_installed("modelsummary")
  columns <- shown_columns[1:3]
  for (x in all_kinds()[c(1, 2, 6, 11, 13)]) {
    tidied <- tidy(x, conf.level = 0.95)
    expect_near(modelsummary::get_estimates(x)[columns], tidied[columns], 1e-9)
    drawn <- modelsummary::modelplot(x, draw = FALSE)
    expect_near(drawn[columns], tidied[columns], 1e-9)
  }
})

test_that("stars, ratios and other models go with them", {
  skip_if_not_installed("modelsummary")
  plain <- lm(mpg ~ wt + drat + hp, mtcars)
  fit <- fab_lm(mpg ~ wt + drat + hp, mtcars, prior_gaussian(location = -3))
  result <- fab_coef(plain)
  models <- list(plain, fit, result)
  classical <- tidy(fab_coef(plain, prior = "flat"))
  expect_cells(models, classical)
  expect_cells(models, tidy(fit), model = "(2)")
  expect_cells(models, tidy(result), model = "(3)")
  expect_cells(fit, tidy(fit, exponentiate = TRUE), exponentiate = TRUE)
  table <- cells(models, stars = c("*" = 0.001), statistic = NULL)[1:4, ]
  starred <- endsWith(table[["(2)"]], "*")
  expect_identical(starred, tidy(fit)$p.value < 0.001)
  expect_false(identical(starred, classical$p.value < 0.001))
})

test_that("`vcov` gives the FAB intervals for that covariance", {
  lapply(c("modelsummary", "sandwich", "broom"), skip_if_not_installed)
  formula <- mpg ~ wt + `horse power`
  fit <- fab_lm(formula, motors, off_centre)
  plain <- lm(formula, motors)
  expected <- function(vcov) tidy(fab_coef(plain, , off_centre, vcov = vcov))
  robust <- sandwich::vcovHC(plain)
  clustered <- sandwich::vcovCL(plain, motors$carb)
  expect_cells(fit, tidy(fit), vcov = list("iid", ~carb))
  expect_cells(
    fit,
    expected(clustered),
    vcov = list("iid", ~carb),
    model = "(2)"
  )
  for (route in list(NULL, "broom")) {
    withr::local_options(modelsummary_get = route)
    for (vcov in list("HC3", robust, sandwich::vcovHC)) {
      expect_cells(fit, expected(robust), vcov = vcov)
    }
  }
  expect_error(cells(fab_coef(plain), vcov = robust), "could not extract")
})

test_that("the arguments and the columns of `tidy()` are there", {
  skip_if_not_installed("modelsummary")
  x <- fab_binomial(c(a = 3, b = 9), 2000)
  expect_cells(x, tidy(x, null = 0.01, per = 1000), null = 0.01, per = 1000)
  fit <- fab_lm(mpg ~ wt, mtcars)
  table <- cells(fit, estimate = "focal", statistic = NULL, fmt = 10)
  expect_near(table[["(1)"]][1:2], coef(fit, "focal"), 1e-10)
  x <- fab_odds_ratio(UCBAdmissions)
  table <- cells(x, shape = term + Dept ~ model, statistic = NULL)
  expect_identical(table$Dept, LETTERS[1:6])
})

test_that("below the estimates is N, and nothing of ours unless it is named", {
  skip_if_not_installed("modelsummary")
  plain <- lm(mpg ~ wt, mtcars)
  fit <- fab_lm(mpg ~ wt, mtcars)
  expect_identical(figures(fit), figures(plain))
  means <- fab_means(mpg ~ am, mtcars, "flat")
  for (x in list(fab_coef(plain), fit$intervals, means, fab_joint(plain))) {
    expect_identical(figures(x), c(Num.Obs. = "32"))
    expect_identical(c(modelsummary::get_gof(x)), list(nobs = 32L))
  }
  expect_identical(figures(fab_multinomial(1:3)), c(Num.Obs. = "6"))
  expect_length(figures(fab_interval(1:2, 1)), 0)
  map <- data.frame(raw = "mean.ratio", clean = "Width", fmt = 6)
  shown <- figures(fab_coef(plain), gof_map = map)
  expect_near(shown[["Width"]], glance(fit)$mean.ratio, 1e-6)
})

test_that("N is the one that the model's own column has", {
  needed <- c("modelsummary", "survival", "marginaleffects", "quantreg", "rms")
  lapply(needed, skip_if_not_installed)
  n_of <- function(x) figures(x)[["Num.Obs."]]
  formula <- survival::Surv(time, status) ~ age + ph.ecog
  cox <- survival::coxph(formula, survival::lung)
  expect_identical(n_of(cox), "227")
  other <- fab_coef(lm(mpg ~ wt, mtcars))
  results <- list(
    fab_coef(cox),
    fab_contrast(cox, 1:2),
    fab_joint(cox),
    fab_subgroups(cox, "age", ~sex),
    fab_coef(suppressWarnings(marginaleffects::hypotheses(cox))),
    fab_coef(rms::cph(formula, survival::lung)),
    rbind(other, fab_coef(cox))[3:4, ]
  )
  for (x in results) {
    expect_identical(n_of(x), "227")
  }
  expect_equal(glance(results[[1]])$nobs, nobs(cox))
  both <- rbind(other, results[[1]])
  expect_identical(n_of(both[1:2, ]), "32")
  expect_length(figures(both), 0)
  median <- quantreg::rq(mpg ~ wt, data = mtcars)
  expect_identical(n_of(fab_coef(median)), "32")
})

test_that("the likelihood of a fit allows for a known variance", {
  skip_if_not_installed("modelsummary")
  for (fit in all_kinds()[4:5]) {
    shown <- figures(fit)
    expect_near(shown[["Log.Lik."]], logLik(fit), 5e-4)
    expect_near(shown[c("AIC", "BIC")], c(AIC(fit), BIC(fit)), 0.05)
    expect_true(all(names(shown) %in% modelsummary::gof_map$clean))
  }
})

test_that("value labels can name the rows", {
  lapply(c("modelsummary", "haven"), skip_if_not_installed)
  am <- haven::labelled(mtcars$am, c(automatic = 0, manual = 1))
  x <- fab_means(mtcars$mpg ~ am, prior = "flat")
  table <- cells(x, coef_rename = TRUE, statistic = NULL)
  expect_identical(table$term[1:2], c("automatic", "manual"))
})

test_that("broom.helpers has the FAB intervals through either tidier", {
  lapply(c("broom.helpers", "broom", "parameters"), skip_if_not_installed)
  fit <- fab_lm(mpg ~ wt + qsec, mtcars, off_centre)
  for (tidier in list(broom::tidy, broom.helpers::tidy_parameters)) {
    table <- broom.helpers::tidy_plus_plus(fit, tidy_fun = tidier)
    expect_near(table[shown_columns], tidy(fit)[-1, shown_columns], 1e-9)
  }
})

test_that("jtools says that its summary is the classical one", {
  lapply(c("jtools", "broom"), skip_if_not_installed)
  fit <- fab_lm(mpg ~ wt + qsec, mtcars)
  expect_warned(shown <- jtools::summ(fit, confint = TRUE), "classical")
  expect_near(shown$coeftable[, 2:3], confint(as_lm(fit)), 1e-9)
  expect_warned(jtools::plot_summs(fit), "classical")
  expect_near(jtools::plot_coefs(fit)$data$conf.low, confint(fit)[-1, 1], 1e-9)
})
