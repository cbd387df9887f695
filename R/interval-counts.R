#' Exact FAB regions for binomial and Poisson counts
#'
#' Use these for proportions, for rates, and for observed over expected counts.
#' Coverage is at least `level` for every true value. Under the default flat
#' priors the p-values are those of [binom.test()] and [poisson.test()], and
#' the regions are Sterne's, which on average are narrower than those tests' own
#' intervals. With many rows, `prior = "adaptive"` can narrow them further.
#'
#' Regions for counts often have small gaps, which `pieces` reports and
#' [fab_pieces()] lists. With no trials or no exposure, the region is the whole
#' range. A row with an `NA` gives an `NA` row.
#'
#' A count that its prior did not expect can get a region that reaches far back
#' towards the prior. Printing names the rows whose 95% region leaves the
#' classical 99.5% interval, and [prior_guarded()] prevents it.
#'
#' # Learning from the other rows
#'
#' With [`prior = "adaptive"`][prior_adaptive], each row's prior comes from the
#' other rows, such as the other hospitals. It is a [blend][prior_blend] of a
#' beta or gamma prior that fits them with a vague one. That takes over for a
#' count far from the rest, whose interval is then close to the classical one. A
#' row that is only somewhat unusual can get a wider interval.
#'
#' If the rows are independent, coverage is at least `level` for every row,
#' however unusual. The blend is [guarded][prior_guarded]: use
#' `prior_guarded("adaptive", least)` for another guard, or for none.
#' [fab_prior()] returns what was learnt for a row.
#'
#' @param x Numeric, or a [table()]: the counts. They must be whole numbers up
#'   to 1e15, to within 1e-7. Their names name the rows, and other arguments are
#'   [matched to those names][fab_interval()].
#' @param n Numeric: the numbers of trials, or one for all.
#' @param exposure Numeric, at least 0: the time or size over which each count
#'   was taken, or one for all. With a [difftime], rates are per its unit.
#' @param prior A [prior_beta()] for `fab_binomial()`, or a [prior_gamma()] for
#'   `fab_poisson()`; a [prior_blend()] of those; a [prior_adaptive()];
#'   [prior_guarded()] of any of these; the string `"flat"`, `"jeffreys"` or
#'   `"adaptive"`; or a list of them, as in [fab_interval()].
#' @inheritParams fab_interval
#' @return A [`fab_interval`][fab_interval-methods] with the columns `x`, `n`
#'   or `exposure`, `estimate`, `focal`, `lower`, `upper` and `pieces`. The
#'   focal point is the probability or rate whose logit or logarithm is the
#'   posterior mean. A guard keeps it among the values whose p-value is 1.
#' @examples
#' fab_binomial(3, 20, prior = prior_beta(2, 30))
#' falls <- fab_poisson(c(north = 7, south = 0), 250, prior_gamma(2, 100))
#' print(falls, per = 1000)
#'
#' # Each department's admission rate learns from those of the others.
#' applied <- margin.table(UCBAdmissions, 3)
#' admitted <- margin.table(UCBAdmissions["Admitted", , ], 2)
#' rates <- fab_binomial(admitted, applied, prior = "adaptive")
#' rates
#' fab_prior(rates, "F")
#' @export
fab_binomial <- function(
  x,
  n,
  prior = prior_beta(1, 1),
  level = 0.95,
  data = NULL,
  label = NULL
) {
  check_given("x", "n")
  given <- row_arguments(c("x", "n"), data)
  rows <- given$rows
  n <- as_counts(per_row(given$n, "n", rows), "n", rows$names)
  data <- list(x = as_counts(given$x, "x", rows$names), n = n)
  data <- count_data(data, "binomial", given$prior, rows)
  refuse_rows(data$x > data$n, "x", "at most `n`", data$rows$names)
  count_intervals(data, level)
}

#' @rdname fab_binomial
#' @export
fab_poisson <- function(
  x,
  exposure = 1,
  prior = prior_gamma(1, 0),
  level = 0.95,
  data = NULL,
  label = NULL
) {
  check_given("x")
  given <- row_arguments(c("x", "exposure"), data)
  rows <- given$rows
  exposure <- given$exposure
  unit <- if (inherits(exposure, "difftime")) units(exposure)
  exposure <- if (is.null(unit)) exposure else unclass(exposure)
  exposure <- per_row(exposure, "exposure", rows)
  data <- list(x = as_counts(given$x, "x", rows$names), exposure = exposure)
  data <- count_data(data, "poisson", given$prior, rows)
  check_exposure(data$exposure, data$x, "exposure", data$rows$names)
  count_intervals(data, level, unit = unit)
}

check_exposure <- function(exposure, x, arg, names) {
  infinite <- exposure == Inf
  refuse_rows(exposure < 0 | infinite, arg, "finite and at least 0", names)
  empty <- exposure == 0
  refuse_rows(x > 0 & empty, arg, "positive where there are events", names)
}

# The columns `data` with one value for each of the `rows`, with those, the
# likelihood `model` and the `prior`.
count_data <- function(data, model, prior, rows) {
  given <- common_rows(rows, lengths(data), prior)
  c(lapply(data, recycle, given$rows$n), given, model = model)
}

# The common end of every route from counts to intervals. `exact` is for a
# likelihood that offers the choice.
count_intervals <- function(
  data,
  level,
  unit = NULL,
  notes = NULL,
  exact = NULL
) {
  grade <- if (isFALSE(exact)) "approximate" else "exact"
  likelihood <- likelihoods[[data$model]]
  columns <- data[likelihood$columns]
  record <- list(
    model = data$model,
    level = check_level(level),
    coverage = new_coverage(grade, notes = notes)
  )
  record$unit <- unit
  record$exact <- exact
  errors <- list(stated = record)
  fields <- resolve_prior(data$prior, data$model, columns, data$rows, errors)
  columns$estimate <- likelihood$estimate(columns)
  solved_result(columns, data$rows, c(record, fields))
}
