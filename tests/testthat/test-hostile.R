hostile <- list(
  NULL,
  NA,
  NaN,
  Inf,
  -Inf,
  0,
  -1,
  5e-324,
  1e-300,
  1e300,
  .Machine$double.xmax,
  1 - 1e-16,
  0.5,
  3L,
  TRUE,
  numeric(),
  character(),
  c(0.2, NA),
  1:7,
  "a",
  "",
  NA_character_,
  "%s%n",
  c(`%s%n` = -1, `100%` = Inf),
  "\xff",
  factor(2),
  1i,
  as.raw(1),
  list(),
  list(1, "a"),
  list(a = NULL),
  matrix(1:4, 2),
  matrix(0, 0, 0),
  data.frame(a = 1:2),
  Sys.Date(),
  quote(x),
  y ~ x,
  sum,
  emptyenv(),
  prior_beta(1, 1),
  prior_adaptive("mixture"),
  prior_laplace(1:2)
)

valid_calls <- function(env = parent.frame()) {
  result <- fab_interval(c(a = 1, b = 21), 1, df = 3)
  fit <- fab_lm(dist ~ speed, cars)
  region <- fab_multinomial(1:3)
  joint <- fab_joint(c(a = 1, b = 2), vcov = diag(2), df = 5)
  near <- prior_adaptive(near = 1:7)
  old <- fab_interval(sin(1:9), 1, data = list(a = 1:9))
  earlier <- prior_adaptive(covariates = ~a, near = ~a, from = old)
  placed <- list(scale = 2, location = 1, units = "data")
  common <- list(prior = "horseshoe", level = 0.9)
  exact <- c(common, exact = TRUE)
  rows <- list(parm = 1, level = 0.9)
  list(
    prior_horseshoe = placed,
    prior_gaussian = placed,
    prior_laplace = placed,
    prior_beta_prime = c(a = 1, b = 2, placed),
    prior_student_t = c(df = 3, placed),
    prior_spike_slab = list(spike = 0.5, slab = "laplace"),
    prior_flat_spike = c(gamma = 1, placed[-1]),
    prior_tilt = c(xi = 1, placed[3]),
    prior_mixture = c(list(weights = 1:2, means = 0:1, sds = 1:2), placed[3]),
    prior_guarded = list(prior = "gaussian", least = 0.1),
    prior_custom = list(density = dlogis),
    prior_adaptive = list(family = "laplace", covariates = 1:7),
    prior_adaptive = list(covariates = NULL, near = 1:7),
    prior_adaptive = list(within = 1:7 > 2),
    prior_adaptive = list(covariates = NULL, from = old),
    prior_match = list(family = "horseshoe", width = 1, probability = 0.9),
    prior_beta = list(a = 1, b = 2),
    prior_gamma = list(shape = 1, rate = 2),
    prior_dirichlet = list(alpha = 2),
    fab_interval = c(estimate = 2, se = 1, df = 4, common),
    fab_interval = list(
      estimate = 2,
      se = 1,
      prior = prior_laplace(1, 0, "data")
    ),
    fab_interval = list(estimate = 1:7, se = 1, prior = "adaptive"),
    fab_interval = list(estimate = 9 * (1:7), se = 1, prior = near, df = 5),
    fab_interval = list(
      estimate = "dist",
      se = "speed",
      prior = prior_adaptive(within = ~ speed > 15),
      data = cars,
      label = "speed"
    ),
    fab_binomial = list(x = 1:7, n = 8, data = list(a = 1:7), label = NULL),
    fab_poisson = list(x = 1, exposure = 2, label = c("a", "b")),
    fab_poisson = list(x = 3^(1:7), exposure = 8, prior = near),
    fab_odds_ratio = list(x1 = 2^(1:7), n1 = 200, x2 = 30, n2 = 90, near),
    fab_binomial = list(x = 1, n = 8, prior = "flat", level = 0.9),
    fab_poisson = list(x = 1, exposure = 8, prior = "flat", level = 0.9),
    fab_odds_ratio = c(x1 = 1, n1 = 8, x2 = 3, n2 = 9, common),
    fab_odds_ratio = list(x1 = 1:7, n1 = 8, x2 = 3, n2 = 9, prior = "adaptive"),
    fab_odds_ratio = c(list(x1 = UCBAdmissions), common),
    fab_rate_ratio = c(x1 = 1, exposure1 = 8, x2 = 3, exposure2 = 9, common),
    fab_rate_ratio = list(x1 = 1:7, 8, 3, exposure2 = 9, prior = "adaptive"),
    fab_pvalue = list(object = fab_odds_ratio(0, 8, 3, 9), null = 1),
    fab_risk_difference = c(x1 = 1, n1 = 8, x2 = 3, n2 = 9, common),
    fab_risk_difference = c(list(UCBAdmissions), common, exact = FALSE),
    fab_risk_difference = c(x1 = 1, n1 = 4, x2 = 0, n2 = 3, exact),
    fab_risk_ratio = c(x1 = 1, n1 = 8, x2 = 3, n2 = 9, common),
    fab_risk_ratio = list(x1 = 2^(1:7), n1 = 200, x2 = 30, n2 = 90, near),
    fab_risk_ratio = c(x1 = 1, n1 = 4, x2 = 0, n2 = 3, exact),
    fab_pvalue = list(fab_risk_difference(0, 8, 3, 9, exact = TRUE), null = 0),
    fab_pvalue = list(object = fab_risk_ratio(0, 8, 3, 9), null = 1),
    fab_monitor = list(object = result, planned_se = 1),
    fab_monitor = list(object = fab_interval(9, 1, "gaussian"), fraction = 1),
    fab_monitor = list(object = fab_risk_ratio(0, 8, 3, 9), planned_se = 1),
    fab_monitor = list(object = fab_risk_difference(1, 8, 0, 9), fraction = 1),
    fab_pvalue = list(object = fab_monitor(result, 1), null = 1),
    fab_interval = list(estimate = 2, se = 1, earlier, data = list(a = 1)),
    fab_multinomial = list(x = 1:3, prior = "flat", level = 0.9),
    fab_means = c(
      list(formula = weight ~ feed, data = chickwts, var.equal = TRUE),
      common
    ),
    fab_lm = c(
      common,
      list(
        formula = dist ~ speed,
        data = cars,
        subset = TRUE,
        weights = NULL,
        na.action = na.omit,
        offset = NULL,
        contrasts = NULL,
        sigma = NULL,
        error_cov = NULL,
        df = NULL
      )
    ),
    fab_coef = c(
      list(model = lm(dist ~ speed, cars), parm = 1, vcov = NULL, df = NULL),
      common
    ),
    fab_coef = list(model = t.test(cars$dist), vcov = NULL, df = NULL),
    fab_estimates = list(model = lm(dist ~ speed, cars)),
    fab_contrast = c(list(fit = fit, L = 1:2), common),
    fab_contrast = list(fit = as_lm(fit), L = 1:2, vcov = diag(2), df = 5),
    fab_subgroups = c(
      list(
        model = lm(len ~ supp, ToothGrowth),
        treatment = "supp",
        by = ~ (dose > 1),
        data = ToothGrowth,
        vcov = NULL
      ),
      common
    ),
    fab_subgroups = list(
      model = function(d) lm(len ~ supp, d),
      treatment = "supp",
      by = ~ (dose > 1),
      data = ToothGrowth
    ),
    as_lm = list(fit = fit),
    fab_pvalue = list(object = result, null = 1),
    fab_pvalue = list(object = fab_poisson(2), null = 1),
    fab_pvalue = list(object = region, null = c(0.2, 0.3, 0.5)),
    fab_select = list(object = result, fdr = 0.1, adjust = "conditional"),
    fab_select = list(object = fit, p = 0.1, size = 1, null = 0.5),
    fab_select = list(result, top = 1, adjust = "hybrid", size = 1, null = 0.5),
    fab_select = list(fab_poisson(1:7), adjust = "fcr", size = 1, null = 0.5),
    fab_select = list(object = result, top = 1, adjust = "fcr"),
    prior_blend = list(first = prior_beta(1, 2), weights = 1),
    prior_blend = list(prior_gamma(1, 2), prior_gamma(3, 1), weights = 1:2),
    fab_binomial = list(x = 1:7, n = 8, prior = "adaptive", level = 0.9),
    fab_poisson = list(x = 1:7, exposure = 8, prior = "adaptive", level = 0.9),
    confint = c(list(region), rows, method = "bonferroni"),
    fab_joint = c(
      list(
        model = lm(mpg ~ wt + hp, mtcars),
        parm = 2:3,
        vcov = NULL,
        df = NULL
      ),
      common
    ),
    fab_joint = list(model = c(1, 2), vcov = diag(2), df = 4, level = 0.9),
    fab_pvalue = list(object = joint, null = 1:2),
    fab_pvalue = list(object = fab_select(result, top = 1), null = 1),
    confint = c(list(joint), rows, list(L = 1:2)),
    tidy = list(joint, conf.level = 0.9, conf.int = TRUE, exponentiate = FALSE),
    tidy = list(
      region,
      method = "bonferroni",
      conf.level = 0.9,
      conf.int = TRUE,
      exponentiate = FALSE
    ),
    predict = list(fit, type = "response", rankdeficient = "NA", vcov = NULL),
    fab_interval = list(
      estimate = 2,
      se = 1,
      prior = prior_guarded("gaussian"),
      df = 4
    ),
    fab_pieces = list(object = result),
    fab_prior = list(object = result, row = 1),
    fab_spending = c(theta = 1, se = 1, common),
    fab_acceptance = c(theta = 1, se = 1, common),
    fab_marginal = list(y = 1, prior = "cauchy", se = 1, log = TRUE),
    fab_expected_width = c(theta = 1, se = 1, df = Inf, common),
    gse73002 = list(
      file = local_series(series_lines(missing = "0"), env = env)
    ),
    confint = c(list(result), rows, exponentiate = TRUE),
    confint = list(fab_poisson(0:1, 2), per = 1000),
    confint = list(result, per = 1),
    tidy = list(fab_risk_difference(1, 8, 3, 9), classical = TRUE, per = 100),
    confint = c(list(fit), rows, prior = "flat"),
    confint = c(list(region), rows, resolution = 0.1, effort = 0.001),
    tidy = list(
      fit,
      conf.level = 0.9,
      exponentiate = FALSE,
      null = 1,
      classical = TRUE,
      adjust = "BH"
    ),
    augment = list(
      fit,
      data = cars,
      newdata = NULL,
      se_fit = TRUE,
      interval = "confidence",
      conf.level = 0.9
    ),
    predict = c(
      list(fit, newdata = cars[1:2, ], se.fit = TRUE, interval = "confidence"),
      common
    )
  )
}

# A prior is tried by using it.
use <- function(value) {
  if (!inherits(value, "fab_prior")) {
    return(value)
  }
  format(value)
  switch(
    value$family,
    beta_blend = ,
    beta = fab_binomial(3, 10, value),
    gamma_blend = ,
    gamma = fab_poisson(3, 1, value),
    dirichlet = fab_pvalue(fab_multinomial(1:3, value), c(0.2, 0.3, 0.5)),
    adaptive = fab_interval(1:7, 1, value),
    fab_interval(c(3, -3), 2, value, df = c(5, Inf))
  )
}

# The numbers that a caller would read from a value.
answers <- function(value) {
  if (inherits(value, "fab_lm")) {
    value <- value$intervals
  }
  if (inherits(value, "fab_interval")) {
    return(c(value$lower, value$focal, value$upper))
  }
  numbers <- function(x) {
    if (is.double(x)) {
      c(x)
    } else if (is.list(x)) {
      unlist(lapply(unclass(x), numbers))
    }
  }
  numbers(if (inherits(value, "lm")) coef(value) else value)
}

is_ordered <- function(value) {
  if (inherits(value, "fab_lm")) {
    value <- value$intervals
  }
  if (!inherits(value, "fab_interval")) {
    return(TRUE)
  }
  ordered <- value$lower <= value$focal & value$focal <= value$upper
  isTRUE(all(ordered[!is.na(value$pieces)]))
}

# "answered", "missing" where an answer has an NA, "refused", or the fault.
outcome <- function(f, arguments) {
  faults <- hidden_faults(seen <- visible_outcome(f, arguments), arguments)
  c(faults, seen)[[1]]
}

visible_outcome <- function(f, arguments) {
  tryCatch(
    {
      value <- suppressWarnings(use(do.call(f, arguments, quote = TRUE)))
      numbers <- answers(value)
      if (!is_ordered(value) || any(is.nan(numbers))) {
        "unsound"
      } else if (anyNA(numbers)) {
        "missing"
      } else {
        "answered"
      }
    },
    fabcr_error = function(problem) {
      message <- conditionMessage(problem)
      internal <- grepl("bug in fabcr|damaged", message, useBytes = TRUE)
      if (internal) message else "refused"
    },
    error = conditionMessage
  )
}

# Only a missing or infinite number may give a missing answer.
allowed_outcomes <- function(values) {
  excuses <- function(x) is.atomic(x) && (anyNA(x) || any(is.infinite(x)))
  c("answered", "refused", if (any(vapply(values, excuses, NA))) "missing")
}

test_that("the sweep tells an answer from its imitations", {
  judge <- function(f) outcome(f, list())
  expect_identical(judge(function() fab_interval(1, 1)), "answered")
  expect_identical(judge(function() fab_interval(NA, 1)), "missing")
  expect_identical(judge(function() tidy(fab_interval(NA, 1))), "missing")
  expect_identical(judge(function() matrix(NaN)), "unsound")
  expect_identical(judge(function() fab_interval(1, -1)), "refused")
  expect_identical(judge(function() stop("bare")), "bare")
  expect_false("missing" %in% allowed_outcomes(list(0, "a", 1e300)))
})

test_that("the sweep sees our own bugs behind a refusal or a fallback", {
  with_bug <- function(name, bug, f, ...) {
    planted <- eval(bquote(function(...) .(bug)), asNamespace("fabcr"))
    local_wrapped(name, function(original) planted)
    outcome(f, list(...))
  }
  misnamed <- alist(
    "could not find function" = undefined(1),
    "could not find function" = stats::terms(undefined(1)),
    "not found" = sum(undefined),
    "not found" = lapply(1, "undefined"),
    "not an exported" = stats::undefined(1),
    "unused argument" = recycle(1, size = 2)
  )
  bugs <- c(
    misnamed,
    alist(
      "out of bounds" = list()[[1]],
      "length zero" = if (NULL) 1,
      "non-numeric" = 1 + "a",
      "is missing" = recycle(1)
    )
  )
  model <- lm(dist ~ speed, cars)
  for (k in seq_along(bugs)) {
    found <- with_bug("design_of", bugs[[k]], "fab_lm", dist ~ speed, cars)
    expect_match(found, names(bugs)[[k]])
    found <- with_bug("fab_estimates", bugs[[k]], "fab_coef", model)
    expect_match(found, names(bugs)[[k]])
  }
  for (k in seq_along(misnamed)) {
    bug <- bquote(attempt(.(misnamed[[k]])) %||% 0.9)
    found <- with_bug("check_level", bug, "fab_multinomial", 1:2)
    expect_match(found, names(misnamed)[[k]])
  }
  for (formula in c(dist ~ undefined(speed), dist ~ undefined)) {
    expect_identical(outcome("fab_lm", list(formula, cars)), "refused")
  }
})

test_that("each call of the sweep is answered as it stands", {
  calls <- valid_calls()
  outcomes <- unlist(Map(outcome, names(calls), calls))
  expect_identical(names(outcomes)[outcomes != "answered"], character())
})

test_that("every exported function is in the sweep", {
  generics <- c("glance", "prior_flat")
  expect_setequal(
    setdiff(getNamespaceExports("fabcr"), names(valid_calls())),
    generics
  )
})

test_that("hostile arguments give an answer or a classed error", {
  withr::local_seed(1)
  withr::local_envvar(FABCR_OFFLINE = "true")
  calls <- valid_calls()
  faults <- character()
  try_values <- function(k, arguments, picks) {
    given <- calls[[k]]
    given[arguments] <- hostile[picks]
    result <- outcome(names(calls)[[k]], given)
    if (!result %in% allowed_outcomes(hostile[picks])) {
      where <- paste(arguments, picks, sep = " #", collapse = ", ")
      faults <<- c(faults, paste0(names(calls)[[k]], "(", where, "): ", result))
    }
  }
  for (k in seq_along(calls)) {
    arguments <- setdiff(names(calls[[k]]), "")
    for (argument in arguments) {
      for (pick in seq_along(hostile)) {
        try_values(k, argument, pick)
      }
    }
    # Extreme numbers in two places at once.
    for (i in seq_len(if (length(arguments) > 1) 40 else 0)) {
      try_values(k, sample(arguments, 2), sample(3:13, 2, replace = TRUE))
    }
  }
  expect_identical(faults, character())
})

test_that("a missing argument gives an answer or a classed error", {
  withr::local_envvar(FABCR_OFFLINE = "true")
  withr::local_envvar(R_USER_CACHE_DIR = withr::local_tempdir())
  calls <- valid_calls()
  for (k in seq_along(calls)) {
    for (argument in setdiff(names(calls[[k]]), "")) {
      given <- calls[[k]][names(calls[[k]]) != argument]
      expect_match(outcome(names(calls)[[k]], given), "^(answered|refused)$")
    }
  }
})

test_that("a job too large for memory is refused", {
  skip_if_not(file.exists("/proc/meminfo"))
  input <- anatomy_input(1, "theta", "horseshoe", 1)
  input$rows <- 1e13
  expect_refused(run_rust(rust_regions, list(input), 0.95), "GB of memory")
  expect_refused(run_rust(rust_acceptance, input, 0.95), "GB of memory")
})
