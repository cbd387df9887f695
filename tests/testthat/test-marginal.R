# test-estimates.R compares each kind's intervals with marginaleffects' own.

slopes_by_cyl <- function(...) {
  d <- mtcars
  d$cyl <- factor(d$cyl)
  model <- lm(mpg ~ wt * cyl, d)
  marginaleffects::avg_slopes(model, variables = "wt", by = "cyl", ...)
}

test_that("a ratio is centred on 1, unless another null is stated", {
  skip_if_not_installed("marginaleffects")
  model <- glm(am ~ vs + wt, binomial, mtcars)
  compared <- function(...) {
    fab_coef(marginaleffects::avg_comparisons(model, variables = "vs", ...))
  }
  centre <- function(...) fab_prior(compared(...))$location
  expect_identical(centre(comparison = "ratioavg"), 1)
  expect_identical(centre(comparison = "ratioavg", hypothesis = 2), 2)
  expect_identical(centre(comparison = "ratioavg", hypothesis = "vs = 1"), 0)
  expect_identical(centre(comparison = "lnratioavg"), 0)
  slopes <- slopes_by_cyl(hypothesis = 1)
  expect_near(fab_pvalue(fab_coef(slopes)), slopes$p.value, 0, 1e-7)
})

test_that("rows are named by what tells them apart", {
  skip_if_not_installed("marginaleffects")
  result <- fab_coef(slopes_by_cyl())
  expect_identical(rownames(result), paste("wt, cyl =", c(4, 6, 8)))
  expect_identical(nrow(confint(result, "wt")), 3L)
  expect_identical(glance(result)$nobs, 32L)
  # The data's columns come along, and are not taken for the table's own.
  d <- transform(PlantGrowth, value = seq_along(weight), se = weight^2)
  names(d)[[2]] <- "arm"
  model <- lm(weight ~ arm + value + se, d)
  names <- rownames(fab_coef(marginaleffects::avg_comparisons(model)))
  expect_identical(names, c(paste0("arm, trt", 1:2, " - ctrl"), "se", "value"))
  each <- marginaleffects::predictions(model)
  expect_near(fab_coef(each)$se, each$std.error, 0, 1e-12)
})

test_that("the covariance is used while it is that of the rows", {
  skip_if_not_installed("marginaleffects")
  model <- lm(breaks ~ tension, warpbreaks)
  pairs <- marginaleffects::avg_comparisons(
    model,
    variables = list(tension = "pairwise"),
    df = 51
  )
  expect_near(fab_pvalue(fab_joint(pairs)), anova(model)[1, "Pr(>F)"], 0, 1e-4)
  # These have one standard error, so that cannot show their order.
  for (moved in list(
    pairs[c(2, 3, 1), ],
    pairs[-1, ],
    slopes_by_cyl()[3:1, ]
  )) {
    expect_refused(fab_joint(moved), "no covariance matrix")
    expect_match(
      printed(fab_coef(moved)),
      "covariance of the rows is not known"
    )
  }
  effects <- marginaleffects::avg_slopes(lm(mpg ~ ., mtcars))
  expect_claim(fab_coef(effects, prior = "adaptive"), "asymptotic")
})
