# A subgroup's estimate must mean what the model's own coefficient means.

patients <- function(n = 150) {
  d <- data.frame(
    arm = factor(sample(c("placebo", "low", "high"), n, TRUE)),
    site = sample(c("a", "b", "c"), n, TRUE),
    age = rnorm(n, 60, 9),
    y = rnorm(n)
  )
  d$arm <- relevel(d$arm, "placebo")
  d$arm[d$site == "c" & d$arm == "placebo"] <- "high"
  d$y <- d$y * match(d$site, letters) + (d$arm == "low") * d$age / 30
  d$age[sample(n, 9)] <- NA
  d
}

fitters <- list(
  stats = function(f, d) lm(f, d),
  stats = function(f, d) glm(f, gaussian, d),
  nlme = function(f, d) nlme::gls(f, d, na.action = na.omit),
  fixest = function(f, d) fixest::feols(f, d, notes = FALSE),
  estimatr = function(f, d) estimatr::lm_robust(f, d),
  survey = function(f, d) {
    survey::svyglm(f, survey::svydesign(~1, probs = rep(1, nrow(d)), data = d))
  }
)

# The effect of the low dose at each site, from the design of all the rows.
site_effects <- function(formula, d) {
  frame <- model.frame(formula, d)
  x <- model.matrix(formula, frame)
  site <- d[rownames(x), "site"]
  own <- function(s) coef(lm.fit(x[site == s, ], c(frame[[1]])[site == s]))
  list(
    estimate = c(own("a")[["armlow"]], own("b")[["armlow"]], NA),
    n = as.vector(table(site))
  )
}

expect_sites <- function(model, data, expected, refusal = NULL) {
  run <- function() fab_subgroups(model, "armlow", ~site, data)
  if (!is.null(refusal)) {
    return(expect_refused(run(), refusal))
  }
  said <- testthat::capture_warnings(result <- run())
  expect_near(result$estimate, expected$estimate, 1e-7)
  testthat::expect_identical(result$n, expected$n)
  testthat::expect_match(said[[1]], "\"site: c\".*level \"placebo\" of `arm`")
}

for (k in seq_along(fitters)) {
  test_that(paste("subgroups are those of fitter", k, names(fitters)[[k]]), {
    package <- names(fitters)[[k]]
    skip_if_not_installed(package)
    withr::local_seed(k)
    fit <- fitters[[k]]
    d <- patients()
    shuffled <- d[sample(nrow(d)), ]
    # gls() computes its terms from the complete rows, and the rest from all.
    basis <- if (package == "nlme") na.omit(d) else d
    plain <- y ~ arm + age
    scaled <- scale(y) ~ arm * scale(age)
    for (f in c(plain, scaled, I(y / sd(y)) ~ arm + cut(age, 3) + site)) {
      expected <- site_effects(f, basis)
      expect_sites(fit(f, d), NULL, expected)
      refusal <- if (package == "survey") "not those"
      expect_sites(fit(f, d), shuffled, expected, refusal)
    }
    expect_sites(function(d) fit(plain, d), shuffled, site_effects(plain, d))
    expect_sites(function(d) fit(scaled, d), shuffled, NULL, "scale.y.` other")
  })
}

by_dose <- function(model, treatment = "suppVC", ...) {
  fab_subgroups(model, treatment, ~dose, ...)$estimate
}
dose_effects <- c(-5.25, -5.93, 0.08)

test_that("variables outside the data are matched to it, or refused", {
  tg <- ToothGrowth
  sorted <- tg[order(tg$len), ]
  model <- with(tg, lm(len ~ supp))
  expect_near(by_dose(model, data = sorted), dose_effects, 1e-9)
  model <- lm(tg$len ~ tg$supp)
  expect_near(by_dose(model, "tg$supp", tg), dose_effects, 1e-9)
  expect_refused(by_dose(model, "tg$supp", sorted), "`len` differs.*function")
  w <- seq(1, 9, length.out = 60)
  model <- lm(len ~ supp, tg, weights = w)
  own <- coef(lm(len ~ supp, tg, dose == 1, w))[[2]]
  expect_near(by_dose(model)[[2]], own, 1e-9)
  expect_refused(by_dose(model, data = sorted), "other estimates")
})

test_that("a response or weights that are computed from all rows stay so", {
  tg <- ToothGrowth
  model <- lm(len / sd(len) - dose ~ supp, tg)
  expect_near(by_dose(model), dose_effects / sd(tg$len), 1e-9)
  model <- lm(len ~ supp, tg, weights = rank(len))
  own <- coef(lm(len ~ supp, tg, dose == 1, rank(len)))[[2]]
  expect_near(by_dose(model)[[2]], own, 1e-9)
})

test_that("a function must fit the rows that it is given, as they are", {
  tg <- ToothGrowth
  refused <- function(model, pattern, treatment = "supp") {
    expect_refused(by_dose(model, treatment, tg), pattern)
  }
  refused(function(d) lm(len ~ supp, tg), "not fit the rows")
  refused(function(d) t.test(len ~ supp, tg), "not fit the rows", "OJ - VC")
  refused(function(d) lm(len ~ supp, transform(d, len = rank(len))), "`len`")
  refused(
    function(d) lm(len ~ supp, transform(d, supp = reorder(supp, len))),
    "`supp`"
  )
  refused(function(d) stop("no such column"), "failed on all the data: no such")
  expect_refused(by_dose(function(d) lm(len ~ supp, d)), "`data` must be")
  large <- function(d) lm(len ~ supp, d[d$len > 8, ])
  result <- fab_subgroups(large, "supp", ~dose, tg)
  expect_identical(result$n, as.vector(table(tg$dose[tg$len > 8])))
  expect_claim(result, "exact")
  welch <- fab_subgroups(
    function(d) t.test(len ~ supp, d),
    "OJ - VC",
    ~dose,
    tg
  )
  expect_near(welch$estimate, -dose_effects, 1e-9)
  expect_match(
    printed(welch),
    "if `model` scales and codes each subgroup alike"
  )
})

test_that("the treatment keeps its reference, and the outcome its failure", {
  # Vitamin C is the better only at the highest dose.
  model <- lm(len ~ reorder(supp, len), ToothGrowth)
  expect_near(by_dose(model, "reorder(supp, len)"), -dose_effects, 1e-9)
  model <- glm(factor(gear) ~ wt, binomial, mtcars)
  said <- capture_warnings(result <- fab_subgroups(model, "wt", ~am))
  expect_match(said[[1]], "\"am: 1\".*level \"3\"")
  expect_identical(is.na(result$estimate), c(FALSE, TRUE))
  lapply(c("metafor", "estimatr"), skip_if_not_installed)
  w <- subset(warpbreaks, wool == "A" | tension != "L")
  w$z <- sin(seq_len(nrow(w)))
  for (model in list(
    metafor::rma(breaks, 1 + z^2, mods = ~tension, data = w),
    estimatr::lm_lin(breaks ~ tension, ~z, w)
  )) {
    result <- suppressWarnings(fab_subgroups(model, "tensionM", ~wool))
    expect_identical(is.na(result$estimate), c(FALSE, TRUE))
  }
})

events <- withr::with_seed(3, {
  d <- data.frame(treated = 0:1, g = gl(3, 40), time = rexp(120))
  transform(d, y = rbinom(120, 1, 0.5 * (g != 1 | !treated)), age = rnorm(120))
})

expect_first_missing <- function(model, reason, treatment = "treated") {
  said <- testthat::capture_warnings(
    result <- fab_subgroups(model, treatment, ~g)
  )
  testthat::expect_match(said[[1]], paste0("\"g: 1\".*", reason))
  testthat::expect_identical(is.na(result$upper), c(TRUE, FALSE, FALSE))
}

test_that("an effect with no finite estimate is missing", {
  d <- events
  expect_first_missing(glm(y ~ treated + age, binomial, d), "no events")
  expect_first_missing(glm(2 * y ~ treated, poisson, d), "no events")
  expect_first_missing(glm(!y ~ treated, binomial, d), "All in an arm")
  expect_first_missing(glm(cbind(y, 3) ~ treated, binomial, d), "no events")
  expect_false(anyNA(fab_subgroups(lm(y ~ treated, d), "treated", ~g)$upper))
  risks <- glm(I(1 - y) ~ treated, poisson, d)
  expect_false(anyNA(fab_subgroups(risks, "treated", ~g)$upper))
  d$z <- ifelse(d$g == 1, d$age > 0, d$y)
  expect_first_missing(glm(z ~ age, binomial, d), "separates", "age")
  lapply(c("survey", "survival"), skip_if_not_installed)
  design <- survey::svydesign(~1, probs = rep(1, 120), data = d)
  model <- survey::svyglm(y ~ treated, design, family = quasibinomial)
  expect_first_missing(model, "no events")
  # Where all are 1, `Surv()` would take that for death and not for censoring.
  d$status <- ifelse(d$g == 1, 1, d$y + 1)
  model <- survival::coxph(survival::Surv(time, status) ~ treated, d)
  expect_first_missing(model, "no events")
  d$late <- d$time + 99 * (d$g == 1 & d$treated)
  model <- survival::coxph(survival::Surv(late) ~ treated, d, robust = TRUE)
  expect_first_missing(model, "separates")
})

test_that("`n` counts the rows that the fit kept", {
  lapply(c("survival", "lme4", "nlme", "estimatr"), skip_if_not_installed)
  l <- survival::lung
  l$inst[1:60] <- NA
  for (model in suppressWarnings(suppressMessages(list(
    survival::coxph(survival::Surv(time, status) ~ age, l, cluster = inst),
    lme4::lmer(time ~ age + (1 | inst), l),
    nlme::lme(time ~ age, l, ~ 1 | inst, na.action = na.omit),
    estimatr::lm_robust(time ~ age, l, clusters = inst),
    lm(time ~ age, l, weights = as.numeric(!is.na(inst)))
  )))) {
    result <- suppressWarnings(fab_subgroups(model, "age", ~sex))
    expect_identical(result$n, c(98L, 69L))
  }
})

test_that("a call is made again as it was, wherever that was", {
  fits <- list()
  for (y in c("len", "dose")) {
    fits[[y]] <- lm(reformulate("supp", y), ToothGrowth)
  }
  expect_near(by_dose(fits$len), dose_effects, 1e-9)
  d <- ToothGrowth
  model <- glm(len ~ supp, gaussian, d)
  d <- d[1:9, ]
  expect_near(by_dose(model), dose_effects, 1e-9)
  skip_if_not_installed("survival")
  spline <- survival::pspline
  formula <- survival::Surv(time) ~ treated + spline(age)
  result <- fab_subgroups(survival::coxph(formula, events), "treated", ~g)
  own <- survival::coxph(formula, events, subset = g == 2)
  expect_near(result$estimate[[2]], coef(own)[[1]], 1e-9)
})

test_that("fixest's fits are made again, and keep their own rows", {
  skip_if_not_installed("fixest")
  fit <- function(d, ...) fixest::feols(len ~ supp, d, notes = FALSE)
  expect_near(by_dose(fit(ToothGrowth)), dose_effects, 1e-9)
  model <- fixest::feols(len ~ supp, ToothGrowth, subset = ~ len > 5)
  own <- by_dose(lm(len ~ supp, ToothGrowth, len > 5))
  expect_near(by_dose(model), own, 1e-9)
  w <- subset(warpbreaks, wool == "A" | tension != "L")
  found <- function(formula) {
    model <- fixest::feols(formula, w)
    suppressWarnings(fab_subgroups(model, "tension::M", ~wool))$estimate
  }
  expect_identical(is.na(found(breaks ~ i(tension))), c(FALSE, TRUE))
  expect_near(found(breaks ~ i(tension, ref = "H")), c(-5 / 9, 10), 1e-9)
  model <- fixest::feglm(y ~ treated, events, "logit", vcov = "hetero")
  expect_first_missing(model, "no events")
  # A fixed effect with one row in a subgroup is dropped from it.
  wards <- function(d) fixest::feols(mpg ~ wt | carb, d, notes = FALSE)
  n <- vapply(split(mtcars, ~vs), function(d) nobs(wards(d)), 1L)
  expect_identical(fab_subgroups(wards(mtcars), "wt", ~vs)$n, unname(n))
  expect_identical(fab_subgroups(wards, "wt", ~vs, mtcars)$n, unname(n))
  robust <- summary(fit(ToothGrowth), vcov = "hetero")
  expect_refused(by_dose(robust), "standard errors.*`vcov`")
})

test_that("`vcov` is applied to each fit", {
  lapply(c("sandwich", "rms"), skip_if_not_installed)
  clustered <- function(m) sandwich::vcovCL(m, cluster = ~carb)
  d <- mtcars
  result <- fab_subgroups(lm(mpg ~ wt, d), "wt", ~am, vcov = clustered)
  se <- function(rows) {
    sqrt(sandwich::vcovCL(lm(mpg ~ wt, d[rows, ]), d$carb[rows])[[2, 2]])
  }
  expect_near(result$se, c(se(d$am == 0), se(d$am == 1)), 1e-9)
  expect_near(record_of(result)$overall$se, se(TRUE), 1e-9)
  expect_match(printed(result), "asymptotic if no cluster")
  model <- rms::robcov(rms::ols(len ~ supp, ToothGrowth, x = TRUE, y = TRUE))
  expect_refused(by_dose(model, "supp"), "`vcov`")
  robust <- function(m) vcov(rms::robcov(m))
  expect_near(by_dose(model, "supp", vcov = robust), dose_effects, 1e-9)
  expect_refused(by_dose(model, "supp", vcov = diag(2)), "must be a function")
})

test_that("a survey model is cut by its design", {
  skip_if_not_installed("survey")
  utils::data("api", package = "survey", envir = environment())
  schools <- subset(apiclus1, !is.na(avg.ed))
  design <- survey::svydesign(~dnum, weights = ~pw, data = schools)
  for (design in list(
    design,
    survey::calibrate(design, ~stype, c(6194, 755, 1018)),
    survey::as.svrepdesign(design)
  )) {
    for (fit in list(
      function(d) survey::svyglm(api00 ~ ell + avg.ed, d),
      function(d) survey::svycoxph(survival::Surv(api00) ~ ell + avg.ed, d)
    )) {
      suppressWarnings({
        own <- fit(subset(design, stype == "E"))
        result <- fab_subgroups(fit(design), "ell", ~stype, prior = "flat")
        again <- fab_subgroups(fit, "ell", ~stype, design, "flat")
      })
      expect_near(confint(result, "stype: E"), confint(own, "ell"), 1e-8)
      expect_identical(result$n, c(118L, 14L, 25L))
      expect_identical(c(again), c(result))
    }
  }
})
