# Every supported class. `own` gives what the model itself reports: a matrix of
# estimates, standard errors, df and, where it has them, 95% limits. Beside
# limits, the standard errors or the df may be all NA.
case <- function(
  fit,
  own,
  claim = "asymptotic",
  needs = NULL,
  note = NULL,
  parm = NULL
) {
  list(
    fit = substitute(fit),
    parm = parm,
    own = own,
    claim = claim,
    needs = needs,
    note = note
  )
}

from_summary <- function(
  df,
  ends = NULL,
  table = function(m) coef(summary(m))
) {
  function(m) {
    table <- table(m)
    se <- grep("^(Std|se|robust)", colnames(table))
    cbind(table[, 1], table[, max(se)], df, if (!is.null(ends)) ends(m))
  }
}

from_vcov <- function(df, ends = NULL, estimate = coef) {
  function(m) {
    se <- sqrt(diag(as.matrix(vcov(m))))
    b <- c(estimate(m))
    cbind(b, se[seq_along(b)], df, if (!is.null(ends)) ends(m))
  }
}

from_grid <- function(m) {
  table <- as.data.frame(confint(m, adjust = "none", type = "lp"))
  as.matrix(table[ncol(table) - 4:0])
}

from_test <- function(m) {
  cbind(mean(m$conf.int), m$stderr, m$parameter, t(m$conf.int))
}

from_glht <- function(m) {
  ends <- confint(m, calpha = multcomp::univariate_calpha())$confint
  se <- summary(m, test = multcomp::univariate())$test$sigma
  cbind(ends[, 1], se, if (m$df == 0) Inf else m$df, ends[, 2:3, drop = FALSE])
}

from_rma <- function(df) function(m) cbind(m$beta, m$se, df, m$ci.lb, m$ci.ub)

from_tidy <- function(df) function(m) cbind(m$estimate, m$std.error, df)

plants <- lm(weight ~ group, PlantGrowth)
mileage <- lm(mpg ~ wt + hp, mtcars)
nested <- data.frame(a = gl(2, 8), b = gl(4, 4), y = sin(1:16))
studies <- data.frame(
  y = c(1, 5, -2, 9, 4, 3) / 10,
  v = c(2, 5, 3, 9, 4, 1) / 99
)
lung <- function(f) f(survival::Surv(time, status) ~ age + sex, survival::lung)
sleepy <- function(f) f(Reaction ~ Days + (1 | Subject), lme4::sleepstudy)
imputed_fits <- function() {
  imputed <- mice::mice(mice::nhanes, m = 3, printFlag = FALSE, seed = 1)
  with(imputed, lm(chl ~ bmi))
}
renamed <- transform(nested, df = a, c = gl(2, 1, 16), SE = gl(2, 1, 16))
surveyed <- function() survey::svydesign(~carb, weights = ~wt, data = mtcars)
assumed <- "z was assumed"

# A package's own limits, where it shows no df beside them.
from_limits <- function(ends = confint, estimate = coef) {
  function(m) {
    ends <- as.matrix(ends(m))
    cbind(c(estimate(m)), NA, NA, ends[, ncol(ends) - 1:0, drop = FALSE])
  }
}

fixest_case <- function(fit, own = from_limits()) {
  replace(case(NULL, own, needs = "fixest"), "fit", list(substitute(fit)))
}

from_fits <- from_limits(
  function(m) confint(m)[c("2.5 %", "97.5 %")],
  function(m) fixest::coeftable(m)$Estimate
)

marginal_case <- function(fit, note = NULL) {
  own <- function(m) cbind(m$estimate, m$std.error, NA, m$conf.low, m$conf.high)
  one <- case(NULL, own, needs = "marginaleffects", note = note)
  replace(one, "fit", list(substitute(fit)))
}

cohorts <- function(...) {
  formula <- y ~ x1 + sunab(year_treated, year) | id + year
  fixest::feols(formula, fixest::base_stagg, ...)
}
gearboxes <- glm(am ~ wt + vs, binomial, transform(mtcars, vs = factor(vs)))
genes <- function() {
  y <- matrix(sin(1:120) * 1:20, 20)
  limma::lmFit(y, cbind(1, rep(0:1, 3)))
}

cases <- list(
  case(lm(mpg ~ wt + I(2 * wt), mtcars), from_vcov(30, confint), "exact"),
  case(lm(cbind(mpg, hp) ~ wt, mtcars), from_vcov(30, confint), "exact"),
  case(aov(yield ~ N + P, npk), from_vcov(21, confint), "exact"),
  case(
    manova(cbind(mpg, hp) ~ wt, mtcars),
    function(m) from_vcov(30, confint)(lm(cbind(mpg, hp) ~ wt, mtcars)),
    "exact"
  ),
  case(fab_lm(mpg ~ wt, mtcars, "flat"), from_summary(30, confint), "exact"),
  case(fab_lm(mpg ~ wt, mtcars, sigma = 3), from_summary(Inf), "exact"),
  case(fab_lm(mpg ~ wt, mtcars, df = 9), from_summary(9), "approximate"),
  case(glm(mpg ~ wt, gaussian, mtcars, hp), from_summary(30), "exact"),
  case(glm(mpg ~ wt, gaussian("log"), mtcars), from_summary(30)),
  case(glm(mpg ~ wt, Gamma("identity"), mtcars), from_summary(30)),
  case(glm(carb ~ wt, quasipoisson, mtcars), from_summary(30)),
  case(glm(am ~ wt, binomial, mtcars), from_summary(Inf, confint.default)),
  case(nls(mpg ~ a + b / wt, mtcars, list(a = 1, b = 9)), from_summary(30)),
  case(arima(lh, c(1, 0, 1)), from_vcov(Inf, confint), note = assumed),
  case(
    stats4::mle(function(mu = 1) sum((1:5 - mu)^2) / 2),
    function(m) cbind(stats4::summary(m)@coef, Inf),
    note = assumed
  ),
  case(summary(mileage), function(m) from_summary(29, confint)(mileage)),
  case(coef(summary(mileage)), function(m) from_summary(29, confint)(mileage)),
  case(t.test(sleep$extra, mu = 1), from_test, "exact"),
  case(t.test(1:5, c(2, 4, 4, 7, 9), paired = TRUE), from_test, "exact"),
  case(t.test(len ~ supp, ToothGrowth, var.equal = TRUE), from_test, "exact"),
  case(t.test(len ~ supp, ToothGrowth), from_test, "approximate"),
  case(
    t.test(sleep$extra, alternative = "less"),
    function(m) from_test(t.test(sleep$extra)),
    "exact",
    note = "one-sided"
  ),
  case(data.frame(estimate = 1:2, std.error = 3, df = 4:5), from_tidy(4:5)),
  case(data.frame(estimate = 1, std.error = 3), from_tidy(Inf), note = assumed),
  case(
    data.frame(estimate = 2, std.error = 1, p.value = 0.06),
    from_tidy(Inf),
    note = assumed
  ),
  case(broom::tidy(mileage), from_tidy(29), needs = "broom"),
  case(
    rbind(broom::tidy(mileage), broom::tidy(plants)),
    from_tidy(Inf),
    needs = "broom",
    note = assumed
  ),
  case(
    parameters::model_parameters(plants, p_adjust = "bonferroni"),
    function(m) from_summary(27, confint)(plants),
    needs = "parameters"
  ),
  case(
    estimatr::lm_robust(cbind(mpg, hp) ~ wt, mtcars, clusters = carb),
    function(m) as.matrix(tidy(m)[c(2, 3, 8, 6, 7)]),
    needs = "estimatr"
  ),
  case(
    estimatr::iv_robust(mpg ~ wt | disp, mtcars),
    function(m) as.matrix(tidy(m)[c(2, 3, 8, 6, 7)]),
    needs = "estimatr"
  ),
  case(
    survey::svyby(~ mpg + hp, ~am, surveyed(), survey::svymean),
    function(m) cbind(coef(m), unlist(survey::SE(m)), Inf, confint(m)),
    needs = "survey"
  ),
  case(
    survey::svyby(~mpg, ~gear, surveyed(), survey::svymean, covmat = 1)[3:2, ],
    function(m) cbind(coef(m), survey::SE(m), Inf),
    needs = "survey"
  ),
  case(
    survey::svyttest(mpg ~ am, surveyed()),
    function(m) {
      fit <- survey::svyglm(mpg ~ am, surveyed())
      from_summary(4, confint)(fit)[2, , drop = FALSE]
    },
    needs = "survey"
  ),
  case(
    ordinal::clm(rating ~ temp, data = ordinal::wine),
    from_summary(Inf),
    needs = "ordinal"
  ),
  case(
    ordinal::clmm(rating ~ temp + (1 | judge), data = ordinal::wine),
    from_summary(Inf),
    needs = "ordinal"
  ),
  case(
    emmeans::emmeans(lm(y ~ df + SE, renamed), ~ df + SE),
    function(m) from_grid(emmeans::emmeans(lm(y ~ a + c, renamed), ~ a + c)),
    "exact",
    "emmeans"
  ),
  case(
    emmeans::emmeans(imputed_fits(), "bmi"),
    from_grid,
    needs = c("emmeans", "mice")
  ),
  case(
    pairs(emmeans::emmeans(
      nlme::gls(
        distance ~ Sex,
        nlme::Orthodont,
        nlme::corCompSymm(form = ~ 1 | Subject)
      ),
      ~Sex,
      mode = "df.error",
      data = nlme::Orthodont
    )),
    from_grid,
    needs = c("emmeans", "nlme")
  ),
  case(
    nlme::lme(distance ~ age + Sex, nlme::Orthodont, ~1, method = "ML"),
    from_vcov(
      c(80, 80, 25),
      function(m) nlme::intervals(m, which = "fixed")$fixed[, -2],
      nlme::fixef
    ),
    needs = "nlme"
  ),
  case(
    nlme::gls(distance ~ age, nlme::Orthodont),
    from_summary(106, function(m) nlme::intervals(m)$coef[, -2]),
    needs = "nlme"
  ),
  case(sleepy(lme4::lmer), from_summary(Inf), needs = "lme4", note = assumed),
  case(
    sleepy(lmerTest::lmer),
    function(m) coef(summary(m))[, 1:3],
    needs = "lmerTest"
  ),
  case(
    lme4::glmer(incidence ~ period + (1 | herd), lme4::cbpp, poisson),
    from_summary(Inf),
    needs = "lme4"
  ),
  case(
    glmmTMB::glmmTMB(count ~ mined, glmmTMB::Salamanders, poisson, ~mined),
    from_summary(
      Inf,
      function(m) confint(m)[, 1:2],
      function(m) do.call(rbind, coef(summary(m)))
    ),
    needs = "glmmTMB"
  ),
  case(lung(survival::coxph), from_summary(Inf, confint), needs = "survival"),
  case(lung(survival::survreg), from_vcov(Inf, confint), needs = "survival"),
  case(
    MASS::glm.nb(Days ~ Sex, MASS::quine),
    from_summary(Inf),
    needs = "MASS"
  ),
  case(
    MASS::rlm(mpg ~ wt, mtcars),
    from_summary(Inf),
    needs = "MASS",
    note = assumed
  ),
  case(
    MASS::polr(Sat ~ Infl, MASS::housing, Freq, Hess = TRUE),
    from_vcov(Inf, confint.default),
    needs = "MASS",
    note = assumed
  ),
  case(
    nnet::multinom(gear ~ wt, mtcars, trace = FALSE),
    from_vcov(Inf, estimate = function(m) t(coef(m))),
    needs = "nnet",
    note = assumed
  ),
  case(
    mgcv::gam(mpg ~ hp + s(wt, k = 3), data = mtcars),
    function(m) from_vcov(summary(m)$residual.df)(m),
    needs = "mgcv"
  ),
  case(
    rms::ols(mpg ~ wt, mtcars[1:8, ]),
    from_vcov(6, confint),
    "exact",
    "rms"
  ),
  case(
    rms::robcov(rms::ols(mpg ~ wt, mtcars, x = TRUE, y = TRUE)),
    from_vcov(30),
    needs = "rms"
  ),
  case(rms::Rq(mpg ~ wt, data = mtcars), from_vcov(30), needs = "rms"),
  case(
    quantreg::rq(mpg ~ wt, data = mtcars),
    from_summary(30, table = function(m) coef(summary(m, se = "nid"))),
    needs = "quantreg"
  ),
  case(
    summary(quantreg::rq(mpg ~ wt, 1:2 / 3, mtcars), se = "ker"),
    from_summary(30, table = function(m) rbind(coef(m[[1]]), coef(m[[2]]))),
    needs = "quantreg"
  ),
  case(
    lmtest::coeftest(mileage, vcov. = sandwich::vcovHC),
    from_summary(29, confint, unclass),
    needs = c("lmtest", "sandwich")
  ),
  case(
    lmtest::coeftest(mileage, df = 0),
    from_summary(Inf, table = unclass),
    needs = "lmtest"
  ),
  case(
    mice::pool(imputed_fits()),
    function(m) as.matrix(summary(m, conf.int = TRUE)[c(2, 3, 5, 7, 8)]),
    "approximate",
    "mice"
  ),
  case(
    mitools::MIcombine(imputed_fits()$analyses),
    function(m) from_vcov(m$df)(m),
    "approximate",
    c("mice", "mitools")
  ),
  case(metafor::rma(y, v, data = studies), from_rma(Inf), needs = "metafor"),
  case(
    metafor::rma(y, v, mods = ~v, data = studies, test = "knha"),
    from_rma(4),
    needs = "metafor"
  ),
  case(
    metafor::rma.mv(y, v, random = ~ 1 | v, data = studies, test = "t"),
    from_rma(5),
    needs = "metafor"
  ),
  case(
    metafor::rma.mh(1:3, 9:7, 4:6, 5:7),
    from_rma(Inf),
    needs = "metafor"
  ),
  case(
    metafor::escalc("PLO", xi = 1:3, ni = 7:9, var.names = c("b", "v")),
    function(m) with(summary(m), cbind(b, sei, Inf, ci.lb, ci.ub)),
    needs = "metafor"
  ),
  case(
    multcomp::glht(plants, multcomp::mcp(group = "Tukey")),
    from_glht,
    "exact",
    "multcomp",
    "single-step adjustment for multiplicity is not applied"
  ),
  case(
    multcomp::glht(mileage, "wt = 1", vcov. = 2 * vcov(mileage)),
    from_glht,
    needs = "multcomp"
  ),
  case(
    multcomp::glht(mileage, "wt = 1", df = 5),
    from_glht,
    needs = "multcomp"
  ),
  case(emmeans::emmeans(plants, "group"), from_grid, "exact", "emmeans"),
  case(
    pairs(emmeans::emmeans(plants, "group")),
    from_grid,
    "exact if the variance is the model's own",
    "emmeans",
    "Tukey adjustment for multiplicity is not applied"
  ),
  case(
    emmeans::emmeans(lm(y ~ a / b, nested), ~b),
    from_grid,
    "exact",
    "emmeans"
  ),
  case(
    emmeans::emmobj(1:2, diag(2), list(a = 1:2), df = 5),
    from_grid,
    needs = "emmeans"
  ),
  case(emmeans::emmeans(plants, "group", df = 5), from_grid, needs = "emmeans"),
  case(
    emmeans::emmeans(plants, "group", vcov. = 2 * vcov(plants)),
    from_grid,
    needs = "emmeans"
  ),
  case(
    emmeans::contrast(
      emmeans::emmeans(plants, "group", vcov. = sandwich::vcovHC),
      adjust = "none"
    ),
    from_grid,
    needs = c("emmeans", "sandwich")
  ),
  case(
    emmeans::regrid(emmeans::emmeans(lm(log(y + 2) ~ a, nested), "a")),
    from_grid,
    needs = "emmeans"
  ),
  case(
    emmeans::emmeans(glm(y + 2 ~ a, gaussian("log"), nested), "a"),
    from_grid,
    needs = "emmeans"
  ),
  case(
    emmeans::emmeans(fab_lm(y ~ a, nested, df = 3), "a"),
    from_grid,
    needs = "emmeans"
  ),
  case(
    emmeans::emmeans(plants, "group", calc = c(n = ".wgt.")),
    function(m) from_grid(emmeans::emmeans(plants, "group")),
    "exact",
    "emmeans"
  ),
  case(
    summary(nlme::gls(mpg ~ wt + hp, mtcars)),
    function(m) from_summary(29, confint)(mileage),
    needs = "nlme"
  ),
  case(
    summary(lung(survival::survreg)),
    function(m) from_summary(Inf, table = function(m) m$table)(m),
    needs = "survival"
  ),
  case(
    rms::orm(carb ~ wt + am, mtcars),
    function(m) from_limits(confint.default)(m)[c("wt", "am"), ],
    needs = "rms"
  ),
  case(rms::lrm(am ~ wt, mtcars), from_vcov(Inf), needs = "rms"),
  case(
    survey::svyglm(mpg ~ wt, surveyed()),
    from_summary(4, confint),
    needs = "survey"
  ),
  case(
    survey::svyglm(am ~ wt, surveyed(), family = quasibinomial),
    from_summary(4, confint),
    needs = "survey"
  ),
  case(
    survey::svycoxph(survival::Surv(qsec) ~ wt, surveyed()),
    from_limits(),
    needs = "survey"
  ),
  case(
    survey::svynls(mpg ~ a + b / wt, surveyed(), start = list(a = 1, b = 9)),
    from_limits(),
    needs = "survey"
  ),
  case(
    survey::svymean(~ mpg + hp, surveyed()),
    from_limits(),
    needs = "survey"
  ),
  case(
    survey::svyvar(~ mpg + hp, surveyed()),
    from_vcov(Inf),
    needs = "survey"
  ),
  case(
    survey::svytotal(~mpg, survey::as.svrepdesign(surveyed())),
    from_limits(),
    needs = "survey"
  ),
  case(
    survey::oldsvyquantile(
      ~ mpg + hp,
      survey::as.svrepdesign(surveyed(), "bootstrap"),
      0.5
    ),
    function(m) cbind(c(m), c(survey::SE(m)), Inf),
    needs = "survey"
  ),
  case(
    survey::svyvar(~mpg, survey::as.svrepdesign(surveyed())),
    from_vcov(Inf),
    needs = "survey"
  ),
  case(
    survey::svyby(~mpg, ~am, surveyed(), survey::svymean, vartype = "var"),
    from_limits(),
    needs = "survey"
  ),
  case(
    limma::eBayes(genes()),
    function(m) {
      top <- limma::topTable(m, 2, Inf, sort.by = "none", confint = TRUE)
      cbind(top$logFC, NA, m$df.total, top$CI.L, top$CI.R)
    },
    "exact under limma's model",
    "limma",
    parm = 2
  ),
  fixest_case(fixest::feols(mpg ~ wt + factor(cyl), mtcars)),
  fixest_case(fixest::feols(mpg ~ wt | cyl, mtcars, cluster = ~carb)),
  fixest_case(fixest::feols(mpg ~ hp | cyl | wt ~ disp, mtcars, "hetero")),
  fixest_case(summary(fixest::feols(mpg ~ i(cyl), mtcars), cluster = ~carb)),
  fixest_case(fixest::feols(mpg ~ wt, mtcars, cluster = ~carb, lean = TRUE)),
  fixest_case(fixest::fepois(carb ~ wt | am, mtcars, cluster = ~gear)),
  fixest_case(fixest::feglm(mpg ~ wt, mtcars, Gamma, cluster = ~gear)),
  fixest_case(fixest::femlm(am ~ wt, mtcars, "logit")),
  fixest_case(cohorts()),
  fixest_case(summary(cohorts(cluster = ~id), agg = "att")),
  fixest_case(summary(cohorts(), agg = "cohort")),
  fixest_case(fixest::feols(mpg ~ wt, mtcars, split = ~am), from_fits),
  fixest_case(fixest::feols(c(mpg, hp) ~ csw(wt, am), mtcars), from_fits),
  marginal_case(marginaleffects::avg_slopes(gearboxes)),
  marginal_case(marginaleffects::avg_slopes(mileage, by = "am", df = 29)),
  marginal_case(marginaleffects::avg_slopes(mileage, hypothesis = 1)),
  marginal_case(marginaleffects::avg_slopes(mileage, vcov = "HC3")),
  marginal_case(marginaleffects::avg_comparisons(
    gearboxes,
    comparison = "ratio"
  )),
  marginal_case(marginaleffects::predictions(gearboxes, type = "link")),
  marginal_case(marginaleffects::hypotheses(mileage, "wt / hp = 100")),
  marginal_case(
    marginaleffects::avg_predictions(mileage, by = "am", hypothesis = ">=5"),
    "one-sided"
  )
)

seen <- new.env()

for (one in cases) {
  test_that(paste("the flat prior gives the results of", deparse1(one$fit)), {
    lapply(one$needs, skip_if_not_installed)
    model <- suppressMessages(eval(one$fit))
    seen$classes <- c(seen$classes, .class2(model))
    own <- unname(one$own(model))
    result <- fab_coef(model, one$parm, prior = "flat")
    df <- recycle(record_of(result)$df, nrow(result))
    expect_identical(nrow(result), nrow(own))
    shown <- ncol(own) == 3 | colSums(!is.na(own[, 1:3, drop = FALSE])) > 0
    found <- cbind(result$estimate, result$se, df)
    expect_near(found[, shown], own[, which(shown)], 1e-12, 1e-9)
    half <- own[, 2] * qt(0.975, own[, 3])
    ends <- if (ncol(own) > 3) own[, 4:5] else own[, 1] + c(-half, half)
    expect_near(confint(result), ends, 1e-10, 1e-9)
    expect_claim(result, one$claim)
    expect_length(record_of(result)$coverage$notes, length(one$note))
    expect_match(printed(result), one$note %||% "Coverage")
  })
}

test_that("every method has a case, or is one that refuses", {
  methods <- sub(
    "^fab_estimates[.]",
    "",
    ls(asNamespace("fabcr"), pattern = "^fab_estimates[.]")
  )
  # No one stack has all of these.
  optional <- list(
    fixest = c("fixest", "fixest_multi"),
    limma = "MArrayLM",
    marginaleffects = c("slopes", "comparisons", "predictions", "hypotheses")
  )
  needs <- unique(unlist(lapply(cases, `[[`, "needs")))
  lapply(setdiff(needs, names(optional)), skip_if_not_installed)
  absent <- !vapply(names(optional), requireNamespace, NA, quietly = TRUE)
  # DESeq2 has its own tests, and `rqs` is read as `rq` is.
  read <- c(seen$classes, unlist(optional[absent]), "DESeqResults")
  expect_setequal(
    setdiff(methods, c(read, "default", "rqs", "summary.rq")),
    c(
      c("DESeqDataSet", "DGEList", "DGEGLM", "DGELRT", "DGEExact", "TopTags"),
      c("aovlist", "emm_list", "fab_interval", "mira", "summary_emm"),
      c("newsvyquantile", "oldsvyquantile", "svyciprop")
    )
  )
})
