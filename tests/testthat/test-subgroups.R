trial <- withr::with_seed(1, {
  d <- data.frame(
    treated = 0:1,
    sex = rep(c("female", "male"), each = 60),
    stage = gl(3, 4, 120, c("I", "II", "III")),
    age = rnorm(120, 60, 8),
    w = runif(120, 0.5, 2),
    time = rexp(120),
    status = rbinom(120, 1, 0.8)
  )
  transform(d, y = treated + age / 10 + rnorm(120))
})

effect_in <- function(model) {
  table <- summary(model)$table %||% coef(summary(model))
  unname(table["treated", c(1, grep("^(Std|se)", colnames(table)))])
}

test_that("a subgroup's prior is centred on the other patients' effect", {
  model <- lm(y ~ treated + age, trial)
  result <- fab_subgroups(model, "treated", ~ sex + stage, level = 0.9)
  expect_identical(
    rownames(result),
    c("sex: female", "sex: male", paste("stage:", levels(trial$stage)))
  )
  expect_identical(result$n, c(60L, 60L, 40L, 40L, 40L))
  own <- effect_in(lm(y ~ treated + age, trial, stage == "II"))
  rest <- effect_in(lm(y ~ treated + age, trial, stage != "II"))
  alone <- function(prior) ends(fab_interval(own[1], own[2], prior, 0.9, 37))
  default <- prior_guarded(prior_student_t(4, rest[2], rest[1], "data"))
  expect_near(ends(result["stage: II", ]), alone(default), 1e-9)
  given <- list(
    prior_laplace(2, 1, "data"),
    prior_spike_slab(0.5, prior_gaussian(3)),
    prior_mixture(1:2, c(-1, 2), 1)
  )
  placed <- list(
    prior_laplace(2, 1 + rest[1], "data"),
    prior_spike_slab(0.5, prior_gaussian(3 * rest[2], rest[1], "data")),
    prior_mixture(1:2, rest[1] + c(-1, 2) * rest[2], rest[2], "data")
  )
  for (k in seq_along(given)) {
    result <- fab_subgroups(model, "treated", ~stage, trial, given[[k]], 0.9)
    expect_near(ends(result[2, ]), alone(placed[[k]]), 1e-7)
  }
  expect_claim(result, "exact")
})

test_that("p-values are uniform for a subgroup with a real interaction", {
  withr::local_seed(2)
  d <- data.frame(treated = 0:1, group = gl(2, 8))
  # A narrow prior, so that any of the subgroup's own data in it would show.
  prior <- prior_gaussian(0.3)
  p <- replicate(250, {
    d$y <- rnorm(16, d$treated * (d$group == 1))
    result <- fab_subgroups(lm(y ~ treated, d), "treated", ~group, d, prior)
    fab_pvalue(result, c(1, 0))
  })
  for (k in 1:2) {
    expect_gt(ks.test(p[k, ], "punif")$p.value, 1e-3)
  }
  d$y <- sin(1:16)
  before <- fab_subgroups(lm(y ~ treated, d), "treated", ~group)
  d$y[1:8] <- cos(1:8)
  after <- fab_subgroups(lm(y ~ treated, d), "treated", ~group)
  expect_identical(fab_prior(after, 1), fab_prior(before, 1))
})

test_that("weights, offsets, strata and the subset are kept", {
  skip_if_not_installed("survival")
  strata <- survival::strata
  outcome <- function(...) survival::Surv(...)
  outside <- trial$w
  fits <- list(
    function(d, w) lm(y ~ treated + age, d, age > 50, w),
    function(d, w) fab_lm(y ~ treated + age, d, weights = w, offset = time),
    function(d, w) glm(status ~ treated + offset(log(time)), poisson, d),
    function(d, w) survival::coxph(outcome(time) ~ treated + strata(sex), d),
    function(d, w) survival::survreg(outcome(time) ~ treated + strata(stage), d)
  )
  for (fit in fits) {
    result <- expect_silent(fab_subgroups(fit(trial), "treated", ~stage))
    for (k in 1:3) {
      inside <- as.integer(trial$stage) == k
      own <- effect_in(fit(trial[inside, ]))
      expect_near(c(result$estimate[k], result$se[k]), own, 1e-7)
      rest <- fab_prior(result, k)[c("location", "scale")]
      expect_near(rest, effect_in(fit(trial[!inside, ])), 1e-7)
    }
  }
  apart <- lm(y ~ treated, trial, age > 50, outside)
  result <- fab_subgroups(apart, "treated", ~sex)
  rows <- subset(trial, age > 50 & sex == "male")
  expect_near(result$estimate[2], coef(lm(y ~ treated, rows, NULL, w))[2], 1e-9)
  expect_identical(result$n[[2]], nrow(rows))
})

test_that("a term that is constant in a subgroup is left out", {
  male <- effect_in(lm(y ~ treated + age, trial, sex == "male"))
  for (formula in c(
    y ~ treated + sex + age,
    y ~ 0 + sex + treated + age,
    y ~ treated * sex + sex:age
  )) {
    result <- expect_silent(fab_subgroups(lm(formula, trial), "treated", ~sex))
    expect_near(c(result$estimate[2], result$se[2]), male, 1e-9)
  }
})

test_that("what cannot be fitted is named in a warning", {
  d <- trial
  d$site <- ifelse(d$treated == 1 & d$age > 65, "new", "old")
  model <- lm(y ~ treated, d)
  said <- capture_warnings(result <- fab_subgroups(model, "treated", ~site))
  expect_match(said[[1]], "subgroup \"site: new\".*missing.*same treatment")
  expect_match(said[[2]], "outside \"site: old\".*flat prior")
  expect_identical(is.na(result$lower), c(TRUE, FALSE))
  old <- lm(y ~ treated, d, site == "old")
  expect_near(confint(result, 2), confint(old, 2), 1e-9)

  d$dose <- ifelse(d$sex == "male", 2 * d$treated, d$age)
  model <- lm(y ~ treated + dose, d)
  said <- capture_warnings(fab_subgroups(model, "treated", ~sex))
  expect_match(said[[1]], "subgroup \"sex: male\".*told apart")

  # Without its first arm, "stageIII" would be compared with the second.
  d$site <- ifelse(d$stage != "I" & d$age > 60, "new", "old")
  model <- lm(y ~ stage, d)
  said <- capture_warnings(result <- fab_subgroups(model, "stageIII", ~site))
  expect_match(said[[1]], "level \"I\" of `stage`")
  expect_true(is.na(result$estimate[[1]]))
})

test_that("a missing value puts a patient among the others", {
  d <- trial
  d$sex[1:9] <- NA
  d$y[10] <- NA
  result <- fab_subgroups(lm(y ~ treated, d), "treated", ~sex)
  expect_identical(result$n, c(50L, 60L))
  rest <- effect_in(lm(y ~ treated, d[1:60, ]))
  expect_near(fab_prior(result, "sex: male")$location, rest[1], 1e-9)
})

test_that("bad arguments and changed data are refused", {
  d <- trial
  model <- lm(y ~ treated + stage, d)
  refused <- function(pattern, ...) {
    expect_refused(fab_subgroups(model, ...), pattern)
  }
  refused("`age` has 120 values.*cut", "treated", ~age)
  refused("one-sided", "treated", y ~ sex)
  refused("Name one coefficient", "stage", ~sex)
  refused("not there", "dose", ~sex)
  refused("overlap", "treated", ~sex, prior = "adaptive")
  refused("have changed", "treated", ~sex, d[-1, ])
  expect_refused(fab_subgroups(t.test(1:5), "x", ~sex), "update")
  d$y[[7]] <- d$y[[7]] + 0.01
  refused("have changed", "treated", ~sex)
  expect_s3_class(fab_subgroups(model, "treated", ~sex, trial), "fab_interval")
  skip_if_not_installed("MASS")
  counts <- MASS::glm.nb(Days ~ Sex + Age, MASS::quine)
  expect_identical(fab_subgroups(counts, "Sex", ~Eth)$n, c(69L, 77L))
})

test_that("the claim names clusters where there may be some", {
  lapply(c("survival", "lme4"), skip_if_not_installed)
  d <- transform(trial, id = rep(1:20, 6))
  formula <- survival::Surv(time, status) ~ treated
  claim <- function(model) printed(fab_subgroups(model, "treated", ~sex))
  expect_false(grepl("cluster", claim(survival::coxph(formula, d))))
  expect_match(claim(survival::coxph(formula, d, cluster = id)), "no cluster")
  mixed <- suppressMessages(lme4::lmer(y ~ treated + (1 | id), d))
  expect_match(claim(mixed), "no cluster")
})

test_that("the overall effect is shown with its classical interval", {
  model <- lm(y ~ treated, trial)
  result <- fab_subgroups(model, "treated", ~ sex + stage, level = 0.9)
  own <- confint(model, 2, level = 0.9)
  shown <- format(c(coef(model)[[2]], own), digits = 4)
  expect_match(printed(result), paste(shown[2], "to", shown[3]), fixed = TRUE)
  expect_match(printed(result), "sex female 60 .* male 60 .* stage I 40")
  withr::local_pdf(NULL)
  figure <- interval_figure(result[-4, ])
  expect_identical(figure$rows[figure$headings], c("sex", "stage", "Overall"))
  expect_identical(figure$rows[2:3], c("female (n = 60)", "male (n = 60)"))
  plain <- interval_figure(result, group = FALSE)
  expect_identical(plain$rows, c(rownames(result), "Overall"))
  last <- figure$layers[[1]]$data
  expect_near(last[c("x", "xend")], own, 1e-10)
  expect_identical(rev(figure$rows)[[round(last$y)]], "Overall")
  expect_invisible(plot(result))
})

test_that("an effect at one level of an interaction is not called overall", {
  model <- lm(y ~ treated * stage + treated * scale(age), trial)
  result <- suppressWarnings(fab_subgroups(model, "treated", ~sex))
  where <- "stage = I and scale(age) = 0"
  expect_match(printed(result), paste("treated at", where), fixed = TRUE)
  expect_false(grepl("Overall", printed(result)))
  withr::local_pdf(NULL)
  expect_identical(rev(interval_figure(result)$rows)[[1]], paste("At", where))
})

test_that("`a:b` gives the crossed subgroups", {
  d <- trial
  d$sex[1:5] <- NA
  result <- fab_subgroups(lm(y ~ treated, d), "treated", ~ sex:stage + stage)
  expect_identical(result$variable, rep(c("sex:stage", "stage"), c(6, 3)))
  expect_identical(result$n[1:6], as.vector(table(d$stage, d$sex)))
  own <- effect_in(lm(y ~ treated, d, sex == "female" & stage == "II"))
  expect_near(result["sex:stage: female:II", c("estimate", "se")], own, 1e-9)
})

test_that("`p.interaction` is Welch's test, or Cochran's", {
  result <- fab_subgroups(lm(y ~ 1, trial), "(Intercept)", ~ stage + sex)
  p <- c(oneway.test(y ~ stage, trial)$p.value, t.test(y ~ sex, trial)$p.value)
  expect_near(result$p.interaction, rep(p, 3:2), 1e-10)
  expect_match(printed(result), paste(format(p[[2]], digits = 2), "for sex"))
  model <- glm(status ~ treated, binomial, trial)
  result <- fab_subgroups(model, "treated", ~stage, prior = "gaussian")
  q <- deviance(lm(estimate ~ 1, result, weights = 1 / se^2))
  expect_near(result$p.interaction, pchisq(q, 2, lower.tail = FALSE), 1e-10)
  d <- subset(trial, sex == "male" | treated == 1)
  result <- suppressWarnings(fab_subgroups(lm(y ~ treated, d), "treated", ~sex))
  expect_identical(result$p.interaction, c(NA_real_, NA))
})

test_that("the arms and their events are counted", {
  d <- transform(trial[-(1:7), ], arm = factor(treated, 1:0, c("old", "new")))
  d$age[1:9] <- NA
  kept <- na.omit(d)
  count <- function(rows) as.vector(table(kept$stage[rows]))
  new <- kept$arm == "new"
  event <- kept$status == 1
  own <- lapply(list(new, !new, new & event, !new & event), count)
  counts <- function(model) {
    unname(c(fab_subgroups(model, "arm", ~stage))[-(1:10)])
  }
  expect_identical(counts(glm(status ~ arm + age, binomial, d)), own)
  expect_identical(counts(lm(y ~ arm + age, d)), own[1:2])
  d$alive <- 1 - d$status
  single <- glm(cbind(status, alive) ~ arm + age, binomial, d)
  expect_identical(counts(single), own)
  grouped <- glm(cbind(status, 3 - status) ~ arm + age, binomial, d)
  expect_identical(counts(grouped), Map(`*`, own, c(3L, 3L, 1L, 1L)))
  expect_false("n1" %in% names(fab_subgroups(lm(y ~ age, d), "age", ~stage)))
  skip_if_not_installed("survival")
  cox <- survival::coxph(survival::Surv(time, status + 1) ~ arm + age, d)
  expect_identical(counts(cox), own)
  shown <- paste0(own[[3]][[1]], "/", own[[1]][[1]])
  expect_match(printed(fab_subgroups(cox, "arm", ~stage)), shown)
})

test_that("too many subgroups are refused, and like warnings come once", {
  d <- transform(trial, id = paste0("p", 1:120), pair = gl(15, 8))
  model <- lm(y ~ treated, d)
  for (by in c(~id, ~ factor(id), ~ pair:stage:treated)) {
    fits <- count_calls("part_effect", {
      expect_refused(fab_subgroups(model, "treated", by), "too many")
    })
    expect_identical(fits, 0)
  }
  said <- capture_warnings(fab_subgroups(model, "treated", ~ stage:treated))
  expect_length(said, 1)
  expect_match(said, "subgroups \"stage:treated: I:0\".* and 1 more")
})
