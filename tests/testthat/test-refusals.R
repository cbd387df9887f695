plants <- lm(weight ~ group, PlantGrowth)
mileage <- lm(mpg ~ wt + hp, mtcars)

test_that("what is refused is refused for its reason", {
  expect_refused(fab_coef(aov(yield ~ N + Error(block), npk)), "error strata")
  expect_refused(fab_coef(binom.test(3, 9)), "fab_binomial")
  expect_refused(fab_coef(cars), "`estimate` and `std.error`")
  expect_refused(fab_coef(fab_interval(1, 1)), "already")
  expect_refused(fab_coef(loess(dist ~ speed, cars)), "no estimates.*loess")
  bare <- structure(list(coefficients = c(a = 1)), class = "bare")
  expect_refused(fab_coef(bare), "no standard errors")
  expect_identical(fab_coef(bare, vcov = matrix(4))$se, 2)
  bare$coefficients <- diag(2)
  expect_refused(fab_coef(bare), "no standard errors")
  lapply(c("broom", "emmeans", "mice", "quantreg"), skip_if_not_installed)
  logistic <- glm(am ~ wt, binomial, mtcars)
  expect_refused(fab_coef(broom::tidy(logistic, exponentiate = TRUE)), "expon")
  imputed <- mice::mice(mice::nhanes, m = 2, printFlag = FALSE, seed = 1)
  expect_refused(fab_coef(with(imputed, lm(chl ~ bmi))), "mice::pool")
  grids <- emmeans::emmeans(plants, pairwise ~ group)
  expect_refused(fab_coef(grids), "several grids")
  expect_refused(fab_coef(summary(grids$contrasts)), "grid itself")
  ranks <- suppressWarnings(summary(quantreg::rq(mpg ~ wt, data = mtcars)))
  expect_refused(fab_coef(ranks), "no standard errors")
})

test_that("another package can add a method, and its answer is checked", {
  .S3method("fab_estimates", "canned", function(model, ...) unclass(model))
  canned <- function(...) structure(list(...), class = "canned")
  b <- c(u = 1, v = 2)
  result <- fab_coef(canned(
    estimate = b,
    se = c(v = 4, u = 3),
    df = c(v = 9, u = 5),
    coverage = "exact",
    notes = "Mind the gap.",
    annotation = data.frame(se = c("p", "q"))
  ))
  expect_identical(ends(result), ends(fab_interval(b, 3:4, df = c(5, 9))))
  expect_match(printed(result), "exact \\(t with 5 to 9 df\\) Mind the gap")
  expect_identical(result$se.1, c("p", "q"))
  unknown <- canned(estimate = b, se = 1, coverage = "exact")
  expect_match(printed(fab_coef(unknown)), "asymptotic \\(z\\).*Give `df`")
  expect_false(grepl("assumed", printed(fab_coef(unknown, df = Inf))))
  refused <- function(pattern, ...) {
    expect_refused(fab_coef(canned(...)), pattern)
  }
  refused("no `estimate`", se = 1)
  refused("`estimate` must be numeric", estimate = "a", se = 1)
  refused("`se` must have one value", estimate = b, se = 1:3)
  refused("`se` must be at least 0", estimate = b, se = -1)
  refused("`df` must have one value", estimate = b, se = 1, df = 1:3)
  refused("square", estimate = b, vcov = 1:4)
  refused("`coverage` must be", estimate = b, se = 1, coverage = "good")
  refused("`term` must be character", estimate = b, se = 1, term = 1:2)
  refused("`intercept` must be", estimate = b, se = 1, intercept = logical(3))
  refused("`annotation`", estimate = b, se = 1, annotation = cars)
})

test_that("a class that only insight can read is read by it", {
  skip_if_not_installed("insight")
  insight <- asNamespace("insight")
  registerS3method(
    "get_parameters",
    "shy",
    function(x, ...) data.frame(Parameter = c("a", "b"), Estimate = 1:2),
    insight
  )
  covariance <- matrix(c(9, 1, 1, 4), 2, dimnames = list(c("b", "a"), NULL))
  colnames(covariance) <- rownames(covariance)
  registerS3method("get_varcov", "shy", function(x, ...) covariance, insight)
  expect_identical(fab_coef(structure(list(), class = "shy"))$se, c(2, 3))
})

test_that("a summary may keep its table in `coeftable`", {
  .S3method("summary", "clustered", function(object, ...) object)
  .S3method("vcov", "clustered", function(object, ...) vcov(mileage))
  table <- coef(summary(mileage))
  table[, 4] <- 2 * pt(-abs(table[, 3]), 5)
  model <- list(coefficients = table[, 1], coeftable = table, df.residual = 29)
  result <- fab_coef(structure(model, class = "clustered"), prior = "flat")
  expect_near(result$upper, table[, 1] + qt(0.975, 5) * table[, 2], 1e-10)
})

test_that("a refusal names a way that works", {
  x <- c(3, 9)
  n <- exposure <- c(20, 25)
  group <- gl(2, 1)
  for (test in list(
    fisher.test(cbind(x, n - x)),
    prop.test(x, n),
    mantelhaen.test(UCBAdmissions),
    poisson.test(x, n)
  )) {
    refusal <- conditionMessage(expect_refused(fab_coef(test), "glm"))
    fit <- eval(str2lang(sub(".*`(glm[^`]*)`.*", "\\1", refusal)))
    expect_true(all(is.finite(confint(fab_coef(fit)))))
  }
  expect_refused(fab_coef(fisher.test(cbind(x, n - x))), "fab_odds_ratio")
  expect_refused(fab_coef(prop.test(x, n)), "fab_risk_difference")
  expect_refused(fab_coef(poisson.test(x, n)), "fab_rate_ratio")
  expect_refused(fab_coef(poisson.test(3, 20)), "fab_poisson")
  expect_refused(fab_coef(wilcox.test(1:5, 6:9)), "fab_interval")
  skip_if_not_installed("edgeR")
  fit <- edgeR::glmFit(matrix(11:34, 6), cbind(1, c(0, 0, 1, 1)), 0.1)
  test <- edgeR::glmLRT(fit)
  for (model in list(fit, test, edgeR::topTags(test))) {
    expect_refused(fab_coef(model), "voom")
  }
})

test_that("a table of genes is refused with the object to give", {
  table <- data.frame(log2FoldChange = 1, lfcSE = 1)
  expect_refused(fab_coef(table), "DESeq2::results")
  skip_if_not_installed("limma")
  fit <- limma::eBayes(limma::lmFit(matrix(sin(1:60), 10), cbind(1, 1:6)))
  expect_refused(fab_coef(limma::topTable(fit, 2)), "limma::eBayes")
})

test_that("what survey does not make from a standard error is refused", {
  skip_if_not_installed("survey")
  design <- survey::svydesign(~1, weights = ~wt, data = mtcars)
  means <- function(...) survey::svyby(~mpg, ~am, design, survey::svymean, ...)
  expect_refused(fab_coef(means(vartype = "ci")), "\"se\" among its `vartype`")
  expect_refused(fab_coef(means(keep.var = FALSE)), "keep.var")
  both <- means(vartype = c("se", "ci"))
  result <- fab_coef(both, prior = "flat")
  expect_near(confint(result), both[c("ci_l", "ci_u")], 1e-10)
  expect_false(grepl("table's own", printed(result)))
  expect_refused(fab_coef(survey::svyciprop(~am, design)), "svymean")
  model <- survey::svyquantile(~mpg, design, 0.5)
  refusal <- conditionMessage(expect_refused(fab_coef(model), "quantile"))
  way <- str2lang(sub(".*`(fab_interval[^`]*)`.*", "\\1", refusal))
  expect_true(all(is.finite(confint(eval(way)))))
})

test_that("marginaleffects' tables without standard errors are refused", {
  skip_if_not_installed("marginaleffects")
  model <- glm(am ~ wt, binomial, mtcars)
  ratio <- marginaleffects::avg_comparisons(
    model,
    comparison = "lnratioavg",
    transform = exp
  )
  expect_refused(fab_coef(ratio), "`transform`")
  expect_refused(fab_coef(marginaleffects::predictions(model)), "`type = ")
  joint <- marginaleffects::hypotheses(mileage, joint = TRUE)
  expect_refused(fab_coef(joint), "fab_joint")
  edited <- marginaleffects::avg_slopes(mileage)
  edited$estimate <- 100 * edited$estimate
  expect_refused(fab_coef(edited), "contradicts itself")
})
