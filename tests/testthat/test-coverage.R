# Each route that prints "exact" has uniform p-values at the truth. The tests of
# `fab_interval()`, `fab_lm()`, `fab_means()` and limma are with their others.

expect_uniform <- function(p, info) {
  testthat::expect_gt(ks.test(p, "punif")$p.value, 1e-4, label = info)
  expect_coverage(p > 0.1, 0.9, info)
}

# Few observations and a truth off the prior's centre, so that a wrong df or a
# wrong standard error shows.
small_study <- function() {
  group <- gl(2, 2)
  w <- c(1, 4, 1, 9)
  data.frame(group, w, y = rnorm(4, 2), weighted = rnorm(4, 2, 1 / sqrt(w)))
}

test_that("the exact routes of fab_coef() have uniform p-values", {
  withr::local_seed(1)
  routes <- list(
    lm = function(d) lm(weighted ~ group, d, weights = w),
    glm = function(d) glm(weighted ~ group, gaussian, d, weights = w),
    manova = function(d) manova(cbind(y, y + weighted) ~ group, d),
    one_sample = function(d) t.test(d$y),
    paired = function(d) t.test(d$y + d$weighted, d$weighted, paired = TRUE),
    pooled = function(d) t.test(d$y[1:2] + 2, d$y[3:4], var.equal = TRUE)
  )
  for (name in names(routes)) {
    make <- function() fab_coef(routes[[name]](small_study()))
    expect_claim(make(), "exact", name)
    expect_uniform(replicate(500, fab_pvalue(make(), 2)[[1]]), name)
  }
})

test_that("the other exact routes give the p-values of an lm", {
  lapply(c("emmeans", "multcomp", "rms"), skip_if_not_installed)
  model <- lm(weight ~ group, PlantGrowth)
  contrasts <- emmeans::contrast(
    emmeans::emmeans(model, "group"),
    "trt.vs.ctrl"
  )
  for (result in list(
    fab_coef(contrasts),
    fab_coef(multcomp::glht(model, multcomp::mcp(group = "Dunnett"))),
    fab_coef(rms::ols(weight ~ group, PlantGrowth), -1),
    fab_coef(aov(weight ~ group, PlantGrowth), -1)
  )) {
    expect_near(
      fab_pvalue(result, 0.3),
      fab_pvalue(fab_coef(model, -1), 0.3),
      1e-9
    )
  }
})

test_that("a learnt prior names independence unless it is known", {
  model <- lm(mpg ~ ., mtcars)
  table <- coef(summary(model))
  condition <- "exact if the rows are independent"
  learnt <- fab_interval(table[, 1], table[, 2], "adaptive", df = 21)
  expect_claim(learnt, condition)
  expect_claim(summary(learnt[2:3, ]), condition)
  expect_claim(fab_interval(table[, 1], table[, 2], df = 21), "exact")
  expect_claim(fab_coef(model, prior = "adaptive"), "exact")
  expect_claim(fab_lm(mpg ~ ., mtcars, "adaptive"), "exact")
  expect_claim(fab_means(weight ~ feed, chickwts), "exact")
  expect_claim(
    fab_coef(table, prior = "adaptive"),
    "asymptotic if the rows are independent"
  )
})

test_that("another df or covariance matrix weakens the claim", {
  model <- lm(mpg ~ wt, mtcars)
  expect_claim(fab_coef(model, df = 30), "exact")
  expect_claim(fab_coef(model, df = 12), "approximate")
  expect_claim(fab_coef(model, df = Inf), "asymptotic")
  expect_claim(fab_coef(model, vcov = 2 * vcov(model), df = 12), "asymptotic")
})
