#' Exact FAB regions for binomial and Poisson counts
#'
#' Each value of the parameter is tested by ranking the outcomes by their
#' probability under that value over their probability under the prior.
#' Coverage is at least `level` for every true value. Under the default flat
#' priors the p-values are those of [binom.test()] and [poisson.test()], and
#' the regions are Sterne's.
#'
#' Regions for counts often have small gaps, which `pieces` reports and
#' [fab_pieces()] lists. With no trials or no exposure, the region is the whole
#' range. A row with an `NA` gives an `NA` row.
#'
#' # Learning from the other rows
#'
#' With `prior = "adaptive"`, each row's prior comes from the other rows, such
#' as the other hospitals. It is a [blend][prior_blend] of two parts:
#'
#' * 95% is a beta or gamma prior that fits the others: their mean, and how much
#'   they differ beyond chance. It is widened by the doubt about that mean.
#'   Outliers among the others have little effect on it. With
#'   `prior_adaptive(covariates = )`, the logit or logarithm of the mean is a
#'   linear function of the covariates.
#' * 5% is vague. It takes over for a count far from what the others suggest,
#'   whose interval is then close to the classical one.
#'
#' A row's own count is never used for its prior. So if the rows are
#' independent, coverage is at least `level` for every row, however unusual. A
#' row that is only somewhat unusual can get a wider interval than the classical
#' one. [fab_prior()] returns what was learnt for a row.
#'
#' Up to 500 rows, each is left out in turn. More are cut into 10 folds by their
#' position, and about 5,000 are used for each fit. Learning takes four rows
#' with data, and one more for each covariate. With fewer, the flat prior is
#' used, with a warning.
#'
#' @param x Numeric, or a one-way [table()]: the counts. They must be whole
#'   numbers up to 1e15, to within 1e-7. Their names name the rows.
#' @param n Numeric: the numbers of trials, or one for all.
#' @param exposure Numeric, at least 0: the time or size over which each count
#'   was taken, or one for all. With a [difftime], rates are per its unit.
#' @param prior A [prior_beta()] for `fab_binomial()`, or a [prior_gamma()] for
#'   `fab_poisson()`; a [prior_blend()] of those; a [prior_adaptive()]; or the
#'   string `"flat"`, `"jeffreys"` or `"adaptive"`.
#' @inheritParams fab_interval
#' @return A [`fab_interval`][fab_interval-methods] with the columns `x`, `n`
#'   or `exposure`, `estimate`, `focal`, `lower`, `upper` and `pieces`. The
#'   focal point is the probability or rate whose logit or logarithm is the
#'   posterior mean.
#' @examples
#' fab_binomial(3, 20, prior = prior_beta(2, 30))
#' fab_poisson(c(north = 7, south = 0), exposure = 250, prior_gamma(2, 100))
#'
#' # Each department's admission rate learns from those of the others.
#' applied <- margin.table(UCBAdmissions, 3)
#' admitted <- margin.table(UCBAdmissions["Admitted", , ], 2)
#' rates <- fab_binomial(admitted, applied, prior = "adaptive")
#' rates
#' fab_prior(rates, "F")
#' @export
fab_binomial <- function(x, n, prior = prior_beta(1, 1), level = 0.95) {
  check_given("x", "n")
  prior <- as_count_prior(prior, "beta", learn = TRUE)
  data <- count_data(x, list(n = as_counts(n, "n")), prior)
  refuse_rows(data$x > data$n, "x", "at most `n`", data$names)
  count_intervals(data, "binomial", prior, level)
}

#' @rdname fab_binomial
#' @export
fab_poisson <- function(
  x,
  exposure = 1,
  prior = prior_gamma(1, 0),
  level = 0.95
) {
  check_given("x")
  prior <- as_count_prior(prior, "gamma", learn = TRUE)
  unit <- if (inherits(exposure, "difftime")) units(exposure)
  exposure <- if (is.null(unit)) exposure else unclass(exposure)
  exposure <- as_numbers(exposure, "exposure")
  refuse_rows(
    exposure < 0 | exposure == Inf,
    "exposure",
    "finite and at least 0"
  )
  data <- count_data(x, list(exposure = exposure), prior)
  refuse_rows(
    data$x > 0 & data$exposure == 0,
    "exposure",
    "positive where there are events",
    data$names
  )
  count_intervals(data, "poisson", prior, level, unit)
}

# `binom.test()` allows the same distance from a whole number.
count_tolerance <- 1e-7

as_counts <- function(x, arg) {
  names <- names_of(x)
  x <- as_numbers(x, arg)
  whole <- round(x) + 0
  refuse_rows(
    abs(x - whole) > count_tolerance | whole < 0 | whole > largest_count,
    arg,
    paste("a whole number from 0 to", largest_count),
    names
  )
  whole
}

count_data <- function(x, size, prior) {
  data <- c(list(x = as_counts(x, "x")), size)
  own <- if (prior$family != "adaptive") prior_lengths(prior)
  n <- common_length(c(lengths(data), own))
  c(lapply(data, recycle, n), list(names = if (length(x) == n) names_of(x)))
}

count_intervals <- function(data, model, prior, level, unit = NULL) {
  level <- check_level(level)
  columns <- data[input_columns(model)]
  if (prior$family == "adaptive") {
    prior <- learn_counts(prior, columns[[1]], columns[[2]], model, data$names)
  }
  method <- list(
    model = model,
    level = level,
    prior = prior,
    coverage = "exact"
  )
  method$unit <- unit
  estimate <- columns[[1]] / columns[[2]]
  columns$estimate <- replace(estimate, is.nan(estimate), NA)
  columns <- c(columns, solve_regions(columns, method))
  new_fab_interval(columns, data$names, method)
}

count_input <- function(data, method) {
  part <- function(prior, weight) {
    shapes <- prior[row_parameters(prior)]
    list(weight = weight, first = shapes[[1]], second = shapes[[2]])
  }
  blend <- as_blend(method$prior)
  list(
    rows = as.double(length(data$x)),
    binomial = method$model == "binomial",
    x = data$x,
    size = data[["n"]] %||% data$exposure,
    null = data$null,
    parts = Map(part, blend$components, blend$weights)
  )
}
