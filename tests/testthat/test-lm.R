# Fits the same call with lm() and with the flat prior, and compares the two.
expect_like_lm <- function(..., tolerance = 1e-9) {
  call <- match.call()
  call$tolerance <- NULL
  call[[1]] <- quote(lm)
  plain <- eval(call, parent.frame())
  call[[1]] <- quote(fab_lm)
  call$prior <- "flat"
  fit <- eval(call, parent.frame())
  same <- function(f) {
    testthat::expect_equal(f(fit), f(plain), tolerance = tolerance)
  }
  for (f in list(
    confint,
    coef,
    vcov,
    fitted,
    residuals,
    nobs,
    sigma,
    df.residual,
    formula,
    model.matrix,
    deviance,
    AIC,
    BIC,
    weights,
    predict,
    hatvalues,
    function(m) coef(summary(m)),
    function(m) residuals(m, type = "pearson"),
    function(m) confint(m) / sqrt(diag(vcov(m))),
    function(m) predict(m, interval = "confidence", level = 0.8)
  )) {
    same(f)
  }
  same(function(m) summary(m)[c("r.squared", "adj.r.squared", "df")])
  same(function(m) summary(m)$fstatistic)
  invisible(list(fit = fit, plain = plain))
}

test_that("the flat prior reproduces lm() on hard designs", {
  expect_like_lm(Employed ~ ., longley)
  expect_like_lm(mpg ~ wt + I(2 * wt) + hp, mtcars)
  expect_like_lm(dist ~ poly(speed, 6, raw = TRUE), cars, tolerance = 1e-8)
  expect_like_lm(yield ~ block + N * P * K, npk)
  expect_like_lm(mpg ~ I(wt * 1e120) + I(hp * 1e-120), mtcars)
  expect_like_lm(mpg ~ I(0 * wt) + hp, mtcars)
})

test_that("the flat prior reproduces lm() on large designs", {
  withr::local_seed(1)
  x <- matrix(rnorm(600 * 200), 600)
  y <- rnorm(600, x[, 1])
  expect_like_lm(y ~ x, tolerance = 1e-11)
  x[, 150] <- x[, 3] - x[, 140]
  x[, 7] <- x[, 8] + 1e-4 * x[, 7]
  expect_like_lm(y ~ x)
})

test_that("model frames behave as in lm()", {
  expect_like_lm(Ozone ~ Wind, airquality)
  both <- expect_like_lm(Ozone ~ Wind, airquality, na.action = na.exclude)
  expect_length(residuals(both$fit), 153)
  expect_output(print(summary(both$fit)), "37 observations deleted")
  both <- expect_like_lm(mpg ~ wt, mtcars, weights = rep(0:1, 16))
  expect_identical(c(nobs(both$fit), df.residual(both$fit)), c(16L, 14L))
  expect_like_lm(
    mpg ~ 0 + factor(cyl) + wt,
    mtcars,
    weights = hp,
    subset = am == 1
  )
  expect_like_lm(mpg ~ factor(cyl), mtcars, subset = cyl > 4)
  expect_like_lm(
    weight ~ group,
    PlantGrowth,
    contrasts = list(group = "contr.sum")
  )
  expect_like_lm(I(mpg > 20) ~ wt, mtcars)
  expect_like_lm(cbind(mpg) ~ 1, mtcars)
  expect_equal(coef(fab_lm("mpg ~ wt", mtcars)), coef(lm(mpg ~ wt, mtcars)))
  expect_equal(coef(fab_lm(cars)), coef(lm(cars)))
  odd <- setNames(cars, c("dose (mg)", "gr\u00f6\u00dfe 5%s"))
  expect_like_lm(`dose (mg)` ~ ., odd)
  inner <- function(w) expect_like_lm(mpg ~ wt, mtcars, weights = w)
  inner(1:32)
})

test_that("new data reuse the fitted basis, levels and offset", {
  new <- data.frame(wt = c(3, NA), cyl = 6, hp = 100)
  for (both in list(
    expect_like_lm(mpg ~ wt + offset(hp / 50), mtcars),
    expect_like_lm(mpg ~ wt, mtcars, offset = hp / 50),
    expect_like_lm(mpg ~ poly(wt, 2) + factor(cyl), mtcars)
  )) {
    for (interval in c("none", "conf", "prediction")) {
      results <- lapply(both, predict, new, interval = interval, se.fit = TRUE)
      expect_equal(results$fit, results$plain)
    }
  }
  expect_equal(predict(both$fit, new[1, ]), predict(both$plain, new[1, ]))
  expect_refused(predict(both$fit, data.frame(wt = 3, cyl = 5)), "new level")
})

test_that("tools for lm() keep working", {
  fit <- fab_lm(mpg ~ wt + hp + drat, mtcars)
  plain <- lm(mpg ~ wt + hp + drat, mtcars)
  for (f in list(
    anova,
    drop1,
    rstudent,
    cooks.distance,
    logLik,
    model.frame,
    case.names,
    function(m) anova(update(m, . ~ . - hp), m),
    function(m) coef(step(m, trace = 0)),
    function(m) add1(m, ~ . + qsec),
    function(m) predict(m, type = "terms")
  )) {
    expect_equal(f(fit), f(plain))
  }
  skip_if_not_installed("sandwich")
  expect_equal(sandwich::vcovHC(fit), sandwich::vcovHC(plain))
})

test_that("other containers and column types give the same numbers", {
  for (package in c("tibble", "data.table", "haven", "bit64")) {
    skip_if_not_installed(package)
  }
  expected <- confint(fab_lm(dist ~ log(speed) + speed, cars))
  with_columns <- function(f) list2DF(lapply(cars, f))
  for (data in list(
    tibble::as_tibble(cars),
    data.table::as.data.table(cars),
    as.list(cars),
    with_columns(as.integer),
    with_columns(bit64::as.integer64),
    with_columns(function(x) haven::labelled(x, c(slow = 4)))
  )) {
    expect_equal(confint(fab_lm(dist ~ log(speed) + speed, data)), expected)
  }
})

test_that("coefficients get the intervals of their estimates", {
  table <- coef(summary(lm(mpg ~ wt + drat, mtcars)))
  direct <- function(prior, df = 29) {
    fab_interval(table[, 1], table[, 2], prior, 0.9, df)
  }
  fit <- fab_lm(mpg ~ wt + drat, mtcars, level = 0.9)
  expect_equal(confint(fit), confint(direct("horseshoe")))
  expect_equal(unname(coef(fit, type = "focal")), direct("horseshoe")$focal)
  expect_equal(confint(fit, prior = "cauchy"), confint(direct("cauchy")))
  expect_equal(
    confint(update(fit, df = Inf)),
    confint(direct("horseshoe", Inf))
  )
  mixed <- update(fit, prior = list("laplace", "(Intercept)" = "flat"))
  expect_equal(
    confint(mixed),
    rbind(confint(direct("flat"), 1), confint(direct("laplace"), -1))
  )
  expect_identical(rownames(confint(fit, c("drat", "wt"))), c("drat", "wt"))
  expect_identical(dimnames(confint(fit, "wt")), list("wt", c("5 %", "95 %")))
  expect_identical(tidy(fit)$conf.high, unname(confint(fit)[, 2]))
  expect_output(print(fit), "90% FAB")
  expect_output(print(summary(fit)), "90% FAB")
})

test_that("an aliased coefficient is a missing row in its place", {
  fit <- fab_lm(mpg ~ wt + I(2 * wt) + hp, mtcars)
  missing <- c(FALSE, FALSE, TRUE, FALSE)
  expect_identical(unname(is.na(coef(fit, type = "focal"))), missing)
  expect_identical(is.na(tidy(fit)$conf.low), missing)
  expect_identical(tidy(fit)$term, names(coef(fit)))
})

test_that("a known covariance gives generalised least squares", {
  data <- airquality[1:40, ]
  sigma <- 300 * 0.6^abs(outer(1:40, 1:40, "-"))
  fit <- fab_lm(Ozone ~ Wind, data, "flat", subset = Day > 2, error_cov = sigma)
  rows <- which(!is.na(data$Ozone) & data$Day > 2)
  x <- cbind(1, data$Wind[rows])
  covariance <- solve(t(x) %*% solve(sigma[rows, rows], x))
  beta <- drop(
    covariance %*% t(x) %*% solve(sigma[rows, rows], data$Ozone[rows])
  )
  half <- qnorm(0.975) * sqrt(diag(covariance))
  expect_near(confint(fit), c(beta - half, beta + half), 1e-9)
  expect_near(fitted(fit), x %*% beta, 1e-9)
  expect_equal(
    confint(fab_lm(dist ~ speed, cars, sigma = 15)),
    confint(fab_lm(dist ~ speed, cars, error_cov = diag(225, 50)))
  )
  known <- function(v, ...) fab_lm(Temp ~ Wind, data, error_cov = v, ...)
  expect_refused(known(sigma[-1, -1]), "40 by 40")
  expect_refused(known(replace(sigma, 2, 0)), "symmetric")
  expect_refused(known(matrix(1, 40, 40)), "positive definite")
  expect_refused(known(sigma, sigma = 1), "only one")
})

test_that("contrasts are refused unless they are estimable", {
  fit <- fab_lm(mpg ~ wt + I(2 * wt) + hp, mtcars)
  reduced <- fab_lm(mpg ~ wt + hp, mtcars)
  expect_near(
    confint(fab_contrast(fit, c(0, 1, 2, 0))),
    confint(reduced, 2),
    1e-9
  )
  expect_near(confint(fab_contrast(fit, c(hp = 1))), confint(reduced, 3), 1e-9)
  expect_refused(fab_contrast(fit, rbind(ok = c(1, 0, 0, 0), no = 1)), "row 2")
  expect_identical(
    fab_contrast(reduced, cbind(1, w = 2:3, 0))$upper,
    fab_contrast(reduced, cbind(1, 2:3, 0))$upper
  )
  expect_refused(fab_contrast(fit, 1:3), "4 coefficients")
  data <- transform(mtcars, twice = 2 * wt)
  fit <- fab_lm(mpg ~ wt + twice, data)
  expect_warned(at <- predict(fit, data.frame(wt = 3, twice = 6:7)), "row 2")
  expect_identical(unname(is.na(at)), c(FALSE, TRUE))
})

test_that("contrasts and predictions get the intervals of lm()'s estimates", {
  new <- data.frame(speed = c(0, 5))
  own <- predict(lm(dist ~ speed, cars[1:6, ]), new, se.fit = TRUE)
  expected <- confint(fab_interval(own$fit, own$se.fit, df = 4))
  fit <- fab_lm(dist ~ speed, cars[1:6, ])
  expect_near(confint(fab_contrast(fit, cbind(1, new$speed))), expected, 1e-8)
  expect_near(predict(fit, new, interval = "confidence")[, -1], expected, 1e-8)
})

test_that("contrasts and predictions have nominal coverage", {
  withr::local_seed(2)
  x <- 1:6
  new <- data.frame(x = 8)
  for (sigma in list(NULL, 2)) {
    covered <- replicate(1200, {
      y <- rnorm(6, 1 + 0.5 * x, 2)
      fit <- fab_lm(y ~ x, level = 0.7, sigma = sigma)
      holds <- function(interval, value) {
        ends <- predict(fit, new, interval = interval)
        ends[, "lwr"] <= value && value <= ends[, "upr"]
      }
      c(
        covers(fab_contrast(fit, c(1, 2)), 2),
        holds("confidence", 5),
        holds("prediction", rnorm(1, 5, 2))
      )
    })
    apply(covered, 1, expect_coverage, 0.7)
  }
})

test_that("what cannot be fitted is refused by name", {
  fit <- fab_lm(mpg ~ wt, mtcars)
  expect_refused(confint(fit, "nope"), "nope")
  expect_refused(fab_lm(cbind(mpg, hp) ~ wt, mtcars), "2 columns")
  expect_refused(fab_lm(Species ~ ., iris), "`Species` is a factor")
  expect_refused(fab_lm(y ~ 1, list(y = c("1,5", "2"))), "`y` must be numeric")
  expect_refused(fab_lm(mpg ~ log(am), mtcars), "`log\\(am\\)` must be finite")
  expect_refused(fab_lm(mpg ~ wt, mtcars, weights = -hp), "`weights`")
  expect_refused(fab_lm(mpg ~ nope, mtcars), "nope")
  expect_refused(fab_lm(mpg ~ wt, mtcars, subset = hp < 0), "no observations")
  expect_refused(fab_lm(mpg ~ ., mtcars[1:5, ]), "no residual degrees")
  expect_refused(fab_lm(mpg ~ wt, mtcars, list(hp = "flat")), "hp")
  expect_warned(fab_lm(mpg ~ ., mtcars[1:5, ], sigma = 1), "more columns")
  expect_warned(fab_lm(I(2 * wt + 1) ~ wt, mtcars), "perfect")
})

test_that("the tails are labelled as confint() labels them for an lm", {
  theirs <- lm(mpg ~ wt, mtcars)
  ours <- fab_lm(mpg ~ wt, mtcars, "flat")
  for (mark in c(".", ",")) {
    withr::local_options(OutDec = mark)
    for (level in c(0.001, 0.5, 2 / 3, 0.8, 0.95, 0.9781, 0.999, 1 - 1e-9)) {
      expect_identical(
        colnames(confint(ours, level = level)),
        colnames(confint(theirs, level = level))
      )
    }
  }
})

test_that("`update()` drops the priors of the terms that it drops", {
  priors <- list("flat", qsec = "horseshoe", "factor(cyl)6" = "laplace")
  fit <- fab_lm(mpg ~ wt + qsec + factor(cyl), mtcars, priors)
  smaller <- fab_lm(mpg ~ wt + factor(cyl), mtcars, priors[-2])
  expect_identical(confint(update(fit, . ~ . - qsec)), confint(smaller))
  least <- update(update(fit, . ~ . - qsec), . ~ wt)
  expect_near(confint(least), confint(lm(mpg ~ wt, mtcars)), 1e-9)
  fit <- fab_lm(mpg ~ wt, mtcars, list(`(Intercept)` = "flat"))
  call <- update(fit, . ~ . - 1, evaluate = FALSE)
  expect_identical(confint(eval(call)), confint(fab_lm(mpg ~ wt - 1, mtcars)))
  expect_refused(update(fit, prior = list(qsec = "flat")), "not there")
})
