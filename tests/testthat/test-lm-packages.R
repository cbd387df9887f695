cars_with_gap <- transform(mtcars, cyl = factor(cyl), hp = replace(hp, 3, NA))

# Each call gives the same for a `fab_lm` as for the `lm`, which it calls `m`.
expect_as_for_lm <- function(...) {
  caller <- parent.frame()
  fits <- list(
    fab_lm(mpg ~ wt + hp + cyl, cars_with_gap),
    lm(mpg ~ wt + hp + cyl, cars_with_gap)
  )
  for (call in eval(substitute(alist(...)))) {
    values <- lapply(fits, function(m) {
      withr::with_seed(1, eval(call, list(m = m), caller))
    })
    testthat::expect_equal(values[[1]], values[[2]], info = deparse1(call))
  }
}

test_that("base R and MASS take a fit for an lm", {
  skip_if_not_installed("MASS")
  expect_as_for_lm(
    dffits(m),
    qr(m),
    m$effects,
    summary(m, correlation = TRUE)$correlation,
    predict(m, cars_with_gap, interval = "prediction", weights = ~ 1 / disp),
    MASS::boxcox(update(m, . ~ wt, data = mtcars), plotit = FALSE)
  )
  correlated <- fab_lm(dist ~ speed, cars, error_cov = diag(1:50))
  expect_false(inherits(correlated, "lm"))
})

test_that("sandwich has the same defaults and numbers", {
  skip_if_not_installed("sandwich")
  expect_as_for_lm(
    sandwich::vcovCL(m, cluster = ~carb),
    sandwich::vcovCL(m, cluster = ~ carb + am, multi0 = TRUE),
    sandwich::vcovCL(m, cluster = ~carb, type = "HC0"),
    sandwich::vcovCL(m, cluster = ~carb, type = "HC3"),
    sandwich::vcovBS(m, R = 20),
    sandwich::vcovPL(m, cluster = ~am),
    sandwich::NeweyWest(m),
    confint(fab_coef(m, vcov = function(x) sandwich::vcovCL(x, ~carb)))
  )
})

test_that("sandwich finds what was left on a fit as attributes", {
  skip_if_not_installed("sandwich")
  marked <- function(m) {
    structure(m, cluster = mtcars$carb[-3], order.by = sequence(31) %% 7)
  }
  expect_as_for_lm(
    sandwich::vcovCL(marked(m)),
    sandwich::vcovCL(marked(m), type = "HC2"),
    sandwich::vcovBS(marked(m), R = 20),
    sandwich::vcovPL(marked(m))
  )
})

test_that("sandwich's parts allow for weights, aliases and excluded rows", {
  skip_if_not_installed("sandwich")
  fits <- lapply(list(fab_lm, lm), function(fit) {
    fit(
      mpg ~ wt + I(2 * wt) + hp + offset(am),
      cars_with_gap,
      weights = carb - 1,
      na.action = na.exclude
    )
  })
  for (f in list(sandwich::bread, sandwich::estfun, sandwich::vcovCL)) {
    expect_equal(f(fits[[1]]), f(fits[[2]]))
  }
  correlated <- fab_lm(dist ~ speed, cars, error_cov = diag(1:50))
  expect_refused(sandwich::bread(correlated), "error_cov")
  expect_refused(sandwich::estfun(correlated), "error_cov")
})

test_that("a call makes a fit's lm at most once", {
  lapply(c("sandwich", "emmeans"), skip_if_not_installed)
  m <- fab_lm(mpg ~ wt + cyl + offset(am), cars_with_gap)
  for (call in alist(
    sandwich::vcovCL(m, ~carb),
    sandwich::vcovCL(m, ~carb, "HC3"),
    sandwich::vcovHC(m),
    sandwich::vcovBS(m, R = 2),
    sandwich::NeweyWest(m),
    emmeans::emmeans(m, "cyl"),
    augment(m),
    glance(m),
    summary(m),
    cooks.distance(m),
    predict(m, type = "terms")
  )) {
    expect_lte(count_calls("as_lm", eval(call)), 1, deparse1(call))
  }
})

test_that("lmtest and car give the same tests", {
  lapply(c("lmtest", "car"), skip_if_not_installed)
  expect_as_for_lm(
    lmtest::coeftest(m),
    lmtest::waldtest(m, "wt"),
    lmtest::bptest(m)$p.value,
    car::Anova(m),
    car::linearHypothesis(m, "wt = 1"),
    car::vif(m),
    car::hccm(m)
  )
})

test_that("emmeans and multcomp use the fit's own df and covariance", {
  lapply(c("emmeans", "multcomp"), skip_if_not_installed)
  expect_as_for_lm(
    summary(pairs(emmeans::emmeans(m, "cyl"))),
    summary(emmeans::emmeans(m, "cyl", vcov. = 2 * vcov(m))),
    fab_coef(emmeans::emmeans(m, "cyl")),
    fab_coef(multcomp::glht(m, multcomp::mcp(cyl = "Tukey"))),
    multcomp::glht(m, df = 4)$df
  )
  fit <- fab_lm(mpg ~ cyl, cars_with_gap, "flat", error_cov = diag(1:32))
  first <- confint(fit, 1)
  expect_near(confint(emmeans::emmeans(fit, "cyl"))[1, 5:6], first, 1e-9)
  test <- multcomp::glht(fit, t(c(1, 0, 0)))
  expect_near(confint(fab_coef(test, prior = "flat")), first, 1e-9)
})

test_that("mice gives the same table", {
  skip_if_not_installed("mice")
  imputed <- mice::mice(mice::nhanes, m = 3, printFlag = FALSE, seed = 1)
  expect_equal(
    summary(mice::pool(with(imputed, fab_lm(chl ~ bmi)))),
    summary(mice::pool(with(imputed, lm(chl ~ bmi))))
  )
})

test_that("insight gives the same predictions", {
  skip_if_not_installed("insight")
  expect_as_for_lm(
    as.data.frame(insight::get_predicted(m, ci = 0.95)),
    as.data.frame(insight::get_predicted(m, predict = "prediction", ci = 0.9))
  )
})

test_that("marginaleffects gives the same slopes and predictions", {
  skip_if_not_installed("marginaleffects")
  fit <- fab_lm(mpg ~ wt * hp, mtcars)
  plain <- lm(mpg ~ wt * hp, mtcars)
  for (f in list(
    marginaleffects::avg_slopes,
    marginaleffects::avg_comparisons,
    marginaleffects::predictions
  )) {
    expect_silent(ours <- f(fit))
    theirs <- f(plain)
    # Its slopes are differences, and its errors are differences of those.
    expect_near(ours$estimate, theirs$estimate, relative = 1e-8)
    expect_near(ours$std.error, theirs$std.error, relative = 1e-3)
  }
})
