#' FAB p-values
#'
#' Use this for p-values that agree with the FAB regions: a value lies outside
#' the 95% region exactly when its p-value is at most 0.05, and so for any
#' level.
#'
#' The p-value is uniform when the null is true (for counts, conservative), and
#' tends to be smaller than the classical one when the truth is where the prior
#' expects. At the centre of a symmetric prior the two are equal, so the default
#' horseshoe never changes which effects are significant. After [fab_select()],
#' the p-value allows for the selection, and after [fab_monitor()] for the
#' looks.
#'
#' @param object A `fab_interval`, a `fab_lm` or a `fab_region`.
#' @param null Numeric: one null value, or one for each row. With a one-row
#'   `object`, any number of them. For a `fab_region`, a vector with a value for
#'   each category or parameter, or a matrix with one such vector in each row.
#'   The default is 0, or the null that a model states, or 1 for ratios.
#'   Proportions and rates have none. After [fab_select()], it is its `null`.
#' @return A numeric vector of p-values.
#' @examples
#' result <- fab_interval(c(a = 1, b = 2), se = 1, prior_laplace(location = 2))
#' fab_pvalue(result)
#'
#' # The p-value function of one row
#' fab_pvalue(result["a", ], null = c(-1, 0, 1, 2, 3))
#'
#' fab_pvalue(fab_binomial(3, 20), null = 0.5)
#' @export
fab_pvalue <- function(object, null = 0) {
  check_given("object")
  p_values(object, null, defaulted = missing(null))
}

p_values <- function(object, null, defaulted) UseMethod("p_values")

refuse_no_null <- function() {
  abort("`null` is needed: counts have no default null value.")
}

#' @export
p_values.default <- function(object, null, defaulted) {
  x <- checked_once(intervals_of(object))
  record <- record_of(x)
  if (defaulted) {
    null <- default_null(record) %||% refuse_no_null()
  }
  null <- per_row(null, "null", result_rows(x, record))
  likelihood_of(record)$check_null(null)
  p <- tested(x, record, null)
  if (length(p) == nrow(x)) stats::setNames(p, row_labels(x)) else p
}

# The p-values that `record` gives the rows of `x`, or its one row.
tested <- function(x, record, null) {
  n <- common_length(c(object = nrow(x), null = length(null)))
  data <- c(lapply(input_data(x), recycle, n), list(null = null))
  solve_p_values(data, record)
}
