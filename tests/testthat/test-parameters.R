motors <- transform(mtcars, cyl = factor(cyl), twice = 2 * wt)
motors$`horse power` <- motors$hp
awkward <- log(mpg) ~ wt * cyl + twice + `horse power`
off_centre <- prior_horseshoe(location = -1)

table_of <- function(...) parameters::model_parameters(..., verbose = FALSE)

# parameters tells of an aliased coefficient, by a warning in some versions.
without_aliased <- function(code) {
  withCallingHandlers(code, condition = function(told) {
    if (grepl("rank deficient", conditionMessage(told))) {
      tryInvokeRestart("muffleWarning")
      tryInvokeRestart("muffleMessage")
    }
  })
}

expect_tabled <- function(table, tidied) {
  tidied <- tidied[!is.na(tidied$estimate), ]
  testthat::expect_identical(table$Parameter, gsub("`", "", tidied$term))
  expect_near(
    c(table)[c("Coefficient", "SE", "CI_low", "CI_high", "p")],
    tidied[c("estimate", "std.error", "conf.low", "conf.high", "p.value")],
    relative = 1e-9
  )
}

test_that("with a flat prior, the table of a fit is that of the lm", {
  lapply(c("parameters", "sandwich"), skip_if_not_installed)
  fit <- fab_lm(mpg ~ wt * cyl + hp, motors, "flat")
  plain <- lm(mpg ~ wt * cyl + hp, motors)
  requests <- list(
    list(),
    list(0.8),
    list(ci = NULL),
    list(ci = c(0.8, 0.9)),
    list(exponentiate = TRUE),
    list(exponentiate = "nongaussian"),
    list(keep = "cyl", drop = ":", p_adjust = "holm"),
    list(vcov = "HC1"),
    list(vcov = "vcovCL", vcov_args = list(cluster = motors$carb)),
    list(vcov = sandwich::vcovHC(plain)),
    list(standardize = "refit"),
    list(standardize = "refit", two_sd = TRUE, vcov = "HC3")
  )
  for (request in requests) {
    tables <- lapply(list(fit, plain), function(model) {
      c(do.call(table_of, c(list(model), request)))
    })
    expect_equal(tables[[1]], tables[[2]], info = toString(names(request)))
  }
  for (f in list(parameters::ci, parameters::p_value)) {
    expect_equal(c(f(fit, dof = 5)), c(f(plain, dof = 5)))
    expect_equal(c(f(fit, method = "normal")), c(f(plain, method = "normal")))
  }
})

test_that("the table of a fit has its FAB intervals and p-values", {
  skip_if_not_installed("parameters")
  fits <- list(
    fab_lm(mpg ~ wt + qsec, motors, off_centre, level = 0.9),
    fab_lm(mpg ~ ., mtcars, "adaptive"),
    fab_lm(awkward, motors, off_centre, weights = 0:31),
    fab_lm(mpg ~ wt, motors, off_centre, sigma = 5),
    fab_lm(mpg ~ wt, motors, off_centre, df = 4),
    fab_lm(mpg ~ wt, motors, off_centre, error_cov = diag(1:32))
  )
  for (fit in fits) {
    tidied <- tidy(fit)[!is.na(coef(fit)), ]
    tidied <- tidied[order(tidied$estimate), ]
    table <- without_aliased(table_of(fit))
    expect_tabled(table[order(table$Coefficient), ], tidied)
    expect_identical(unique(table$df_error), fit$df)
    expect_identical(without_aliased(parameters::p_value(fit))$p, table$p)
    expect_identical(without_aliased(parameters::ci(fit))$CI_low, table$CI_low)
    expect_output(print(table), "are FAB ones")
  }
  fit <- fits[[1]]
  expect_tabled(table_of(fit, null = -5), tidy(fit, null = -5))
  expect_identical(
    parameters::ci(fit, c(0.5, 0.8))$CI_low[4:6],
    unname(confint(fit, level = 0.8)[, 1])
  )
  clash <- list(y = cars$dist, a1 = cars$speed, a = factor(1:50 %% 2))
  fit <- fab_lm(y ~ a1 + a, clash)
  expect_tabled(table_of(fit), tidy(fit))
})

test_that("another covariance or scale gives the FAB intervals for that", {
  lapply(c("parameters", "sandwich"), skip_if_not_installed)
  fit <- fab_lm(mpg ~ ., mtcars, "adaptive")
  plain <- lm(mpg ~ ., mtcars)
  robust <- fab_coef(plain, prior = "adaptive", vcov = sandwich::vcovHC)
  expect_tabled(table_of(fit, vcov = "HC3"), tidy(robust))
  expect_tabled(
    table_of(fit, standardize = "refit")[-1, ],
    tidy(fab_lm(mpg ~ ., data.frame(scale(mtcars)), "adaptive"))[-1, ]
  )
  aliased <- fab_lm(mpg ~ wt + twice + `horse power`, motors)
  expect_tabled(
    without_aliased(table_of(aliased, vcov = "HC3")),
    tidy(fab_coef(as_lm(aliased), vcov = sandwich::vcovHC))
  )
  basic <- table_of(fit, standardize = "basic")
  expect_identical(basic$CI, rep(0.95, 11))
  sds <- vapply(mtcars, sd, 1)
  expect_near(
    c(basic[-1, ])[c("CI_low", "CI_high")],
    confint(fit)[-1, ] * sds[-1] / sds[[1]],
    relative = 1e-9
  )
})

test_that("a table that has classical intervals says so", {
  lapply(c("parameters", "boot"), skip_if_not_installed)
  fit <- fab_lm(mpg ~ wt, mtcars)
  expect_warned(table <- table_of(fit, p_adjust = "scheffe"), "`p_adjust`")
  expect_near(table$CI_low, confint(lm(mpg ~ wt, mtcars))[, 1], 1e-9)
  expect_warned(table_of(fit, bootstrap = TRUE, iterations = 20), "classical")
  known <- fab_lm(mpg ~ wt, mtcars, sigma = 3)
  expect_warned(table_of(known, standardize = "refit"), "`standardize`")
})

test_that("results and regions have a table", {
  skip_if_not_installed("parameters")
  model <- glm(am ~ wt + hp, binomial, mtcars)
  x <- fab_coef(model, prior = off_centre, level = 0.9)
  expect_tabled(table_of(x), tidy(x))
  expect_tabled(table_of(x, ci = 0.5, drop = "wt"), tidy(x, TRUE, 0.5)[-2, ])
  expect_identical(
    table_of(x, keep = c("wt", "hp"), p_adjust = "holm")$p,
    unname(p.adjust(fab_pvalue(x)[-1], "holm"))
  )
  columns <- c("Coefficient", "SE", "z", "df_error")
  expect_equal(
    c(table_of(x, exponentiate = TRUE))[columns],
    c(table_of(model, exponentiate = TRUE, ci_method = "wald"))[columns]
  )
  others <- list(
    fab_binomial(c(a = 3, b = 9), 20),
    fab_joint(lm(weight ~ group, PlantGrowth)),
    fab_multinomial(c(a = 3, b = 9))
  )
  for (other in others) {
    table <- table_of(other, ci = 0.8)
    expect_near(c(table$CI_low, table$CI_high), confint(other, level = 0.8))
    expect_output(print(table), "80% CI")
  }
  expect_refused(table_of(x, ci = 95), "`ci` must lie")
  expect_refused(table_of(x, vcov = diag(3)), "`vcov`")
  expect_refused(table_of(others[[1]], p_adjust = "BH"), "needs p-values")
  expect_warned(parameters::model_parameters(x, bootstrap = TRUE), "ignored")
})
