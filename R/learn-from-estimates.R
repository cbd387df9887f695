# The learner for normal estimates.

# Standard errors further than this from the typical one, and estimates beyond
# this many of it, cannot be squared safely. They are not learnt from.
learnable_range <- 1e70

# A variance that the other estimates explain to within this share is rounding
# error, and adds nothing to the rank of their covariance.
rank_tolerance <- 1e-11

# `errors` says how the estimates' errors are related: `covariance` is NULL or a
# function of row numbers, and `shared_noise` is TRUE where the standard errors
# share an estimated factor, which learning must not use. For coefficients,
# `unit(rows)` gives a typical change in each predictor: see `design_units()`.
learners$estimates <- new_learner(
  read = function(data, prior, likelihood, errors) {
    # Coefficients that have positions are on one scale already.
    standardised <- prior$learn == "robust" &&
      !is.null(errors$unit) &&
      is.null(prior$near)
    change <- if (standardised) errors$unit(data$row) else 1
    unit <- typical_size(teaching(data$se * change, data)) / change
    estimate <- data$estimate / unit
    se <- data$se / unit
    size <- pmax(abs(estimate), se, 1 / se)
    list(
      estimate = estimate,
      variance = se^2,
      row = if (!is.null(errors$covariance)) data$row,
      unit = unit,
      least = guard_for_df(prior, data$df),
      usable = !is.na(size) & size < learnable_range
    )
  },
  input = function(data, prior, model, errors) {
    spectrum <- if (length(data$row) > 0 && all(data$usable)) {
      spectrum_of(t(errors$covariance(data$row) / data$unit) / data$unit)
    }
    known <- !isTRUE(errors$shared_noise)
    own <- list(family = prior$learn, known_noise = known)
    c(data, own, spectrum, likelihood = "normal")
  },
  prior = function(...) formed_prior(...),
  families = NULL,
  guards_flat = FALSE
)

# The eigenvalues and eigenvectors, without those of the null directions.
spectrum_of <- function(covariance) {
  if (!all(is.finite(covariance))) {
    abort("The covariance matrix must be finite for a prior to be learnt.")
  }
  spectrum <- eigen(covariance, symmetric = TRUE)
  values <- spectrum$values
  if (
    values[[length(values)]] < length(values) * rank_tolerance * values[[1]]
  ) {
    # Unequal units make small eigenvalues too, so the correlations decide.
    factor <- suppressWarnings(
      chol(stats::cov2cor(covariance), pivot = TRUE, tol = rank_tolerance)
    )
    kept <- seq_len(attr(factor, "rank"))
    spectrum$values <- values[kept]
    spectrum$vectors <- spectrum$vectors[, kept, drop = FALSE]
  }
  c(spectrum, list(covariance = covariance))
}

# The prior on the real line with the `location` and `scale` of `data`, whose
# `unit` takes them back to each row's own.
formed_prior <- function(form, data, prior, ...) {
  unit <- data$unit
  placed <- function(family, scale, ...) {
    location <- unit * data$location
    new_prior(family, ..., scale = scale, location = location, units = "data")
  }
  switch(
    form$kind,
    # Its tails allow for a spread judged from few rows, and for an outlier.
    moments = placed("student_t", 0.9 * (unit * data$scale), df = 4),
    family = placed(prior$learn, unit * data$scale),
    # Rows in different units share a shape, and differ in `scale`.
    mixture = placed(
      "mixture",
      unit / unit[1],
      weights = form$weights / sum(form$weights),
      means = unit[1] * form$means,
      sds = unit[1] * form$sds,
      tail = list(weight = form$tail_weight, scale = unit[1] * form$tail_scale)
    )
  )
}
