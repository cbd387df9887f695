# Learning an adaptive prior: what goes to Rust, and the priors that come back.

# Beyond the coefficients of its location, a fit needs two rows for its scale,
# and the row that it is for.
spare_rows <- 3

# Standard errors further than this from the typical one, and estimates beyond
# this many of it, cannot be squared safely. They are not learnt from.
learnable_range <- 1e70

# The prior for `rows`, learnt from those rows alone.
#
# `errors` says how the estimates' errors are related: `covariance` is NULL or a
# function of row numbers, and `shared_noise` is TRUE where the standard errors
# share an estimated factor, which learning must not use.
learn <- function(prior, rows, estimate, se, errors = NULL) {
  se <- recycle(take(se, rows), length(rows))
  estimate <- estimate[rows]
  design <- cbind(rep(1, length(rows)), prior$covariates)
  unit <- 2^round(log2(stats::median(se[which(se > 0 & se < Inf)])))
  complete <- !is.na(rowSums(design))
  size <- pmax(abs(estimate / unit), se / unit, unit / se)
  usable <- complete & !is.na(size) & size < learnable_range
  priors <- list(prior_flat(), prior_gaussian(location = NA))
  if (sum(usable) < ncol(design) + spare_rows) {
    if (length(rows) > 0) {
      warn(
        "Too few rows to learn a prior from: ",
        sum(usable),
        " usable, where ",
        ncol(design) + spare_rows,
        " are needed. The flat prior is used, ",
        "which gives the classical intervals."
      )
    }
    return(prior_flat())
  }
  input <- list(
    family = prior$learn,
    estimate = estimate[usable] / unit,
    variance = (se[usable] / unit)^2,
    design = standardise_design(design[usable, , drop = FALSE]),
    known_noise = !isTRUE(errors$shared_noise)
  )
  if (!is.null(errors$covariance)) {
    input$spectrum <- spectrum_of(errors$covariance(rows[usable]) / unit / unit)
  }
  learnt <- learnt_prior(prior$learn, run_rust(rust_learn, input), unit)
  prior_by_row(c(priors, list(learnt)), 2L - complete + 2L * usable)
}

# Centring and scaling the covariates changes no fitted location.
standardise_design <- function(design) {
  for (j in seq_len(ncol(design))[-1]) {
    column <- design[, j] / max(abs(design[, j]), .Machine$double.xmin)
    design[, j] <- column - stats::median(column)
  }
  design
}

spectrum_of <- function(covariance) {
  if (!all(is.finite(covariance))) {
    abort("The covariance matrix must be finite for a prior to be learnt.")
  }
  c(eigen(covariance, symmetric = TRUE), list(covariance = covariance))
}

learnt_prior <- function(family, fit, unit) {
  placed <- function(..., location) {
    new_prior(
      family,
      ...,
      location = unit * location,
      units = "data",
      learnt = TRUE
    )
  }
  if (family != "mixture") {
    return(placed(scale = unit * fit$scale, location = fit$location))
  }
  group <- as.integer(fit$group)
  mixture <- function(shape, location) {
    placed(
      weights = shape$weights / sum(shape$weights),
      means = unit * shape$means,
      sds = unit * shape$sds,
      tail = list(weight = shape$tail_weight, scale = unit * shape$tail_scale),
      scale = 1,
      location = location
    )
  }
  prior_by_row(Map(mixture, fit$shapes, split(fit$location, group)), group)
}
