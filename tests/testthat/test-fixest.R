# test-estimates.R compares the intervals of each kind of fit with fixest's own.

test_that("fixest's covariance matrices bring the df that fixest would use", {
  skip_if_not_installed("fixest")
  for (fit in list(fixest::feols, fixest::fepois)) {
    model <- fit(weight ~ Time, ChickWeight)
    clustered <- function(m) vcov(m, cluster = ~Diet)
    own <- confint(model, cluster = ~Diet)
    for (given in list(clustered, clustered(model))) {
      result <- fab_coef(model, prior = "flat", vcov = given)
      expect_near(confint(result), own, 1e-9)
    }
  }
})

test_that("a fixest term stands for its coefficients", {
  skip_if_not_installed("fixest")
  own <- fab_joint(lm(weight ~ group, PlantGrowth), "group")
  for (term in c("group", "i(group)")) {
    model <- fixest::feols(reformulate(term, "weight"), PlantGrowth)
    expect_near(confint(fab_joint(model, term)), confint(own), 1e-8)
  }
  withr::local_package("fixest")
  d <- transform(mtcars, kind = letters[cyl], kind2 = qsec)
  formula <- mpg ~ kind * hp + kind2 + i(gear) + i(vs, drat) | am
  result <- fab_coef(fixest::feols(formula, d))
  named <- function(term) rownames(confint(result, term))
  expect_identical(named("kind"), c("kindf", "kindh"))
  expect_identical(named("kind:hp"), c("kindf:hp", "kindh:hp"))
  expect_identical(named("i(gear)"), c("gear::4", "gear::5"))
  result <- fab_coef(fixest::feols(mpg ~ hp | am | wt ~ disp, d))
  expect_identical(named("wt"), "fit_wt")
})

test_that("an event study's periods have the covariance of their cohorts", {
  skip_if_not_installed("fixest")
  d <- transform(fixest::base_stagg, w = 1 + id %% 3)
  formula <- y ~ sunab(year_treated, year) | id + year
  model <- fixest::feols(formula, d, weights = ~w)
  # The ATT is the mean of the periods from 0 on, by their shares of the weight.
  after <- d$year - d$year_treated
  shares <- proportions(tapply(d$w, after, sum)[as.character(0:8)])
  names(shares) <- paste0("year::", 0:8)
  att <- fab_contrast(model, c(shares), "flat")
  expect_near(confint(att), confint(summary(model, agg = "att")), 1e-8)
  result <- fab_coef(model, prior = "flat", vcov = vcov(model, cluster = ~id))
  expect_near(confint(result), confint(model, cluster = ~id), 1e-8)
})

test_that("several fits are told apart by name", {
  skip_if_not_installed("fixest")
  result <- fab_coef(fixest::feols(mpg ~ wt, mtcars, split = ~am))
  expect_identical(rownames(confint(result, "wt")), c("0:wt", "1:wt"))
  expect_identical(nrow(fab_select(result, p = 1)), 2L)
  expect_refused(fab_coef(fixest::feols(mpg ~ 1 | am, mtcars)), "only fixed")
})
