# What a model states beside its estimates: its null, its base, its df and size.

test_that("a stated null centres a named prior, and is tested by default", {
  x <- sleep$extra
  test <- t.test(x, mu = 1)
  result <- fab_coef(test)
  shifted <- fab_coef(t.test(x - 1))
  expect_near(ends(result), ends(shifted) + 1, 1e-8)
  expect_near(fab_pvalue(result), test$p.value, 1e-9)
  expect_near(tidy(result)[c(4, 5)], test[c("statistic", "p.value")], 1e-9)
  expect_match(printed(result), "location 1.*P-values test 1")
  chosen <- expect_silent(fab_select(result, p = 0.5))
  expect_near(ends(chosen), ends(fab_select(shifted, p = 0.5)) + 1, 1e-8)
  expect_near(
    fab_select(result, p = 1, null = 0)$p.value,
    t.test(x)$p.value,
    1e-9
  )
  expect_identical(
    fab_prior(fab_coef(test, prior = prior_laplace()))$location,
    0
  )
})

test_that("each row keeps its own null", {
  table <- data.frame(term = c("a", "b", "c"), estimate = c(3, 4, 9), se = 1)
  table <- cbind(table, null = 1:3, df = Inf)
  p <- 2 * pnorm(-c(2, 2, 6))
  for (prior in list(
    "laplace",
    list(b = "gaussian"),
    list("cauchy", a = "flat")
  )) {
    result <- fab_coef(table, prior = prior)
    expect_near(fab_pvalue(result), p, 0, 1e-7)
  }
  bound <- rbind(result[3:2, 1:6], fab_interval(c(z = 1), 1))
  expect_near(fab_pvalue(bound), c(p[3:2], 2 * pnorm(-1)), 0, 1e-7)
  expect_near(fab_select(bound, p = 0.05)$p.value, p[3:2], 0, 1e-7)
})

test_that("a joint region and a contrast take the null", {
  skip_if_not_installed("multcomp")
  model <- lm(mpg ~ wt + qsec, mtcars)
  test <- multcomp::glht(model, c("wt = -4", "qsec = 1"))
  own <- summary(test, test = multcomp::Ftest())$test$pvalue
  region <- fab_joint(test)
  expect_near(c(fab_pvalue(region), glance(region)$p.value), own, 0, 1e-6)
  expect_identical(region$prior$location, c(-4, 1))
  total <- summary(multcomp::glht(model, "wt + qsec = -3"))$test$pvalues
  expect_near(fab_pvalue(fab_contrast(test, c(1, 1))), total, 0, 1e-6)
})

test_that("a clear effect is judged against its null", {
  table <- data.frame(estimate = 4.5, se = 1, null = 1, df = Inf)
  result <- fab_coef(table, prior = prior_gaussian(0.1, -3))
  expect_match(printed(result), "leaves 1 in the region")
})

test_that("`exponentiate` undoes the base of an emmeans grid", {
  skip_if_not_installed("emmeans")
  pairs_of <- function(formula) {
    pairs(emmeans::emmeans(do.call(lm, list(formula, emmeans::pigs)), ~source))
  }
  natural <- pairs_of(log(conc) ~ source)
  own <- confint(natural, adjust = "none", type = "response")
  own <- as.data.frame(own)[c("lower.CL", "upper.CL")]
  for (y in c("log(conc)", "log2(conc)", "log10(conc)", "10 * log10(conc)")) {
    result <- fab_coef(pairs_of(reformulate("source", y)), prior = "flat")
    expect_near(confint(result, exponentiate = TRUE), own, 1e-9, info = y)
  }
  shifted <- lapply(
    c(log(conc + 1) ~ source, log10(conc + 1) ~ source),
    pairs_of
  )
  ratios <- lapply(shifted, function(x) tidy(fab_coef(x), exponentiate = TRUE))
  expect_near(ratios[[2]]$conf.low, ratios[[1]]$conf.low, 1e-8)
  regions <- lapply(shifted, function(x) {
    tidy(fab_joint(x), exponentiate = TRUE)
  })
  expect_near(regions[[2]]$conf.low, regions[[1]]$conf.low, 1e-6)
})

test_that("fold changes are shown to base 2, by every method", {
  skip_if_not_installed("limma")
  fit <- limma::lmFit(matrix(sin(1:60), 10), cbind(1, rep(0:1, 3)))
  genes <- fab_coef(limma::eBayes(fit), 2)
  expect_identical(confint(genes, exponentiate = TRUE), 2^confint(genes))
  expect_identical(tidy(genes, exponentiate = TRUE)$estimate, 2^genes$estimate)
  shown <- format(2^genes$estimate[[1]], digits = 4)
  expect_match(
    printed(genes[1, ], exponentiate = TRUE),
    paste("base 2.*", shown)
  )
  withr::local_pdf(NULL)
  figure <- interval_figure(genes[1, ], exponentiate = TRUE, values = TRUE)
  bar <- figure$layers[[3]]$data
  expect_near(bar[c("x", "xend")], 2^confint(genes, 1), 1e-12)
  expect_match(figure$columns[[1]][[2]], sprintf("%.2f", 2^genes$upper[[1]]))
  skip_if_not_installed("DESeq2")
  withr::local_seed(1)
  counts <- DESeq2::makeExampleDESeqDataSet(30, 6)
  table <- DESeq2::results(DESeq2::DESeq(
    counts,
    fitType = "mean",
    quiet = TRUE
  ))
  ratios <- tidy(fab_coef(table), exponentiate = TRUE)$estimate
  expect_near(ratios, 2^table$log2FoldChange, 1e-12)
})

test_that("rows keep their bases when bound, and a bad base is refused", {
  .S3method("fab_estimates", "logged", function(model, ...) unclass(model))
  logged <- function(base) {
    structure(list(estimate = 3, se = 1, log_base = base), class = "logged")
  }
  bound <- rbind(
    fab_coef(logged(10)),
    fab_coef(logged(NULL)),
    fab_coef(logged(2))
  )
  expect_near(
    tidy(bound[3:1, ], exponentiate = TRUE)$estimate,
    c(8, exp(3), 1000),
    1e-9
  )
  expect_near(confint(bound, 3, 0.8, TRUE), 2^confint(bound, 3, 0.8), 1e-12)
  expect_refused(fab_coef(logged(1)), "log_base")
})

test_that("`glance()` has the model's number of observations", {
  model <- lm(Ozone ~ Temp, airquality)
  result <- fab_coef(model)
  expect_identical(glance(result)$nobs, 116L)
  expect_identical(glance(fab_contrast(model, 1:2))$nobs, 116L)
  expect_identical(glance(fab_subgroups(model, "Temp", ~Month))$nobs, 116L)
  expect_identical(glance(rbind(result, fab_coef(lm(cars))))$nobs, NA)
  expect_null(glance(fab_interval(1, 1))$nobs)
})

test_that("a covariance matrix brings its degrees of freedom", {
  model <- lm(mpg ~ wt, mtcars)
  stated <- structure(vcov(model), df = 4)
  half <- function(...) {
    result <- fab_coef(model, prior = "flat", vcov = stated, ...)
    (result$upper - result$estimate) / result$se
  }
  expect_near(half(), qt(0.975, 4), 1e-9)
  expect_near(half(df = 9), qt(0.975, 9), 1e-9)
})

test_that("a survey's coefficients have their own degrees of freedom", {
  skip_if_not_installed("survey", "4.5")
  design <- survey::svydesign(~carb, weights = ~qsec, data = mtcars)
  model <- survey::svyglm(
    mpg ~ wt + am,
    design,
    std.errors = "Bell-McCaffrey-2",
    degf = TRUE
  )
  expect_gt(diff(range(model$df.coef)), 0.1)
  expect_near(confint(fab_coef(model, prior = "flat")), confint(model), 0, 1e-7)
})

test_that("a standard error of 0 is a warning that names its rows", {
  skip_if_not_installed("survey")
  design <- survey::svydesign(~1, weights = ~wt, data = mtcars)
  means <- survey::svyby(~mpg, ~carb, design, survey::svymean)
  expect_warned(fab_coef(means), "is 0 in rows 5 \\(6\\) and 6 \\(8\\)")
  expect_silent(fab_coef(means, 1:4))
})

test_that("limits that are not pointwise are said not to be kept", {
  table <- function(quantile) {
    data.frame(
      estimate = c(0.13, 2.71),
      std.error = c(0.413, 1.17),
      df = Inf
    ) |>
      transform(
        conf.low = estimate - quantile * std.error,
        conf.high = estimate + quantile * std.error
      )
  }
  for (quantile in c(2.4, qnorm(1 - 0.025 / 5))) {
    expect_match(printed(fab_coef(table(quantile))), "not the table's own")
  }
  for (own in list(table(1.96), table(qnorm(0.95)), round(table(1.96), 2))) {
    expect_false(grepl("table's own", printed(fab_coef(own))))
  }
})

test_that("`tidy()` has the columns of an escalc table, row by row", {
  skip_if_not_installed("metafor")
  trials <- data.frame(
    trial = c("p", "q", "r"),
    x = 1:3,
    day = Sys.Date() + 1:3
  )
  table <- metafor::escalc("PLO", xi = x, ni = 7:9, data = trials)
  result <- fab_coef(table)
  expect_true(is.numeric(as.matrix(result)))
  bound <- tidy(rbind(
    result[3:2, ],
    fab_coef(data.frame(estimate = 1, se = 1))
  ))
  expect_identical(bound$trial, c("r", "q", NA))
  expect_identical(bound$day, trials$day[c(3, 2, NA)])
  chosen <- tidy(fab_select(result, top = 1))
  expect_identical(chosen$trial, trials$trial[table$yi == chosen$estimate])
})
