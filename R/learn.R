# Learning an adaptive prior: what goes to Rust, and the priors that come back.

# Beyond the coefficients of its location, a fit needs two rows for its scale,
# and the row that it is for.
spare_rows <- 3

# Standard errors further than this from the typical one, and estimates beyond
# this many of it, cannot be squared safely. They are not learnt from.
learnable_range <- 1e70

# A variance that the other estimates explain to within this share is rounding
# error, and adds nothing to the rank of their covariance.
rank_tolerance <- 1e-11

# The prior for `rows`, learnt from those rows alone.
#
# `errors` says how the estimates' errors are related: `covariance` is NULL or a
# function of row numbers, and `shared_noise` is TRUE where the standard errors
# share an estimated factor, which learning must not use. For coefficients,
# `unit(rows)` gives a typical change in each predictor: see `design_units()`.
learn <- function(prior, rows, estimate, se, errors = NULL) {
  standardised <- prior$learn == "robust" && !is.null(errors$unit)
  change <- if (standardised) errors$unit(rows) else 1
  se <- recycle(take(se, rows), length(rows))
  unit <- typical_size(se * change) / change
  estimate <- estimate[rows] / unit
  se <- se / unit
  design <- cbind(rep(1, length(rows)), prior$covariates)
  complete <- !is.na(rowSums(design))
  size <- pmax(abs(estimate), se, 1 / se)
  usable <- complete & !is.na(size) & size < learnable_range
  unit <- take(unit, usable)
  spectrum <- if (!is.null(errors$covariance) && any(usable)) {
    spectrum_of(t(errors$covariance(rows[usable]) / unit) / unit)
  }
  rank <- if (is.null(spectrum)) sum(usable) else length(spectrum$values)
  if (rank < ncol(design) + spare_rows) {
    if (length(rows) > 0) {
      warn_too_few(sum(usable), rank, ncol(design) + spare_rows)
    }
    return(prior_flat())
  }
  input <- list(
    family = prior$learn,
    estimate = estimate[usable],
    variance = se[usable]^2,
    design = standardise_design(design[usable, , drop = FALSE]),
    known_noise = !isTRUE(errors$shared_noise)
  )
  input$spectrum <- spectrum
  learnt <- learnt_prior(prior, run_rust(rust_learn, input), unit)
  priors <- list(prior_flat(), prior_gaussian(location = NA), learnt)
  if (all(usable)) learnt else prior_by_row(priors, 2L - complete + 2L * usable)
}

# A power of two, so that dividing by it changes no digit.
typical_size <- function(se) {
  se <- se[which(se > 0 & se < Inf)]
  step <- max(1, length(se) %/% 1e4)
  2^round(log2(stats::median(se[step * seq_len(length(se) %/% step)])))
}

warn_too_few <- function(rows, rank, needed) {
  warn(
    "Too few rows to learn a prior from: ",
    rows,
    " usable",
    if (rank < rows) paste(" but of rank", rank),
    ", where ",
    needed,
    " are needed. The flat prior is used, which gives the classical intervals."
  )
}

# Centring and scaling the covariates changes no fitted location.
standardise_design <- function(design) {
  for (j in seq_len(ncol(design))[-1]) {
    column <- design[, j] / max(abs(design[, j]), .Machine$double.xmin)
    design[, j] <- column - stats::median(column)
  }
  design
}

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

# `unit` takes what was learnt back to the units of each row.
learnt_prior <- function(adaptive, fit, unit) {
  placed <- function(family, ...) {
    prior <- new_prior(family, ..., units = "data", learnt = TRUE)
    with_guard(prior, guard_of(adaptive))
  }
  location <- unit * fit$location
  if (length(fit$shapes) == 0) {
    return(placed(
      adaptive$learn,
      scale = unit * fit$scale,
      location = location
    ))
  }
  mixture <- function(shape, rows) {
    # Rows in different units share a shape, and differ in `scale`.
    own <- take(unit, rows)
    first <- own[[1]]
    placed(
      "mixture",
      weights = shape$weights / sum(shape$weights),
      means = first * shape$means,
      sds = first * shape$sds,
      tail = list(weight = shape$tail_weight, scale = first * shape$tail_scale),
      scale = own / first,
      location = location[rows]
    )
  }
  groups <- list(priors = fit$shapes, index = as.integer(fit$group))
  prior_by_row(Map(mixture, fit$shapes, group_rows(groups)), groups$index)
}
