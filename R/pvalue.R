#' FAB p-values
#'
#' The test behind the regions: a value lies outside the 95% region exactly when
#' its p-value is at most 0.05, and so for any level. The p-value is uniform
#' when the null is true (for counts, conservative), and tends to be smaller
#' than the classical one when the truth is where the prior expects. At the
#' centre of a symmetric prior the two are equal, so the default horseshoe never
#' changes which effects are significant. After [fab_select()], the p-value
#' allows for the selection.
#'
#' @param object A `fab_interval`, a `fab_lm` or a `fab_region`.
#' @param null Numeric: one null value, or one for each row. With a one-row
#'   `object`, any number of them. For a `fab_region`, a vector with a value for
#'   each category or parameter, or a matrix with one such vector in each row.
#'   Counts have no default.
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
  if (inherits(object, "fab_joint")) {
    return(region_p_values(object, null))
  }
  is_region <- inherits(object, "fab_region")
  x <- if (!is_region) intervals_of(object)
  method <- if (!is_region) method_of(x)
  model <- method$model %||% "multinomial"
  if (missing(null) && model != "normal") {
    abort("`null` is needed: counts have no default null value.")
  }
  if (is_region) {
    return(region_p_values(object, null))
  }
  null <- as_numbers(null, "null")
  if (model == "binomial") {
    refuse_rows(null < 0 | null > 1, "null", "a probability, from 0 to 1")
  } else if (model == "poisson") {
    refuse_rows(null < 0, "null", "a rate of at least 0")
  }
  n <- common_length(c(object = nrow(x), null = length(null)))
  data <- c(lapply(input_data(x), recycle, n), list(null = null))
  p <- solve_p_values(data, method)
  if (n == nrow(x)) stats::setNames(p, row_labels(x)) else p
}

#' The disjoint intervals of each region
#'
#' A FAB region can have gaps. They are common for counts, and occur for normal
#' estimates with few degrees of freedom, a sharply peaked prior or selection.
#' The interval from `lower` to `upper` fills them in, so it covers a little
#' more often than asked. It is the one to report.
#'
#' @param object A `fab_interval` or a `fab_lm`.
#' @return A data frame with one row for each piece, in order: `row`, the
#'   position in `object`, and the piece's `lower` and `upper` ends. A missing
#'   region has no pieces.
#' @examples
#' result <- fab_interval(c(2, 21), se = 1, df = 3)
#' result
#' fab_pieces(result)
#' @export
fab_pieces <- function(object) {
  check_given("object")
  x <- intervals_of(object)
  whole <- which(x$pieces == 1)
  broken <- which(x$pieces > 1)
  method <- method_rows(method_of(x), broken)
  parts <- solve_pieces(input_data(x, broken), method)
  parts$row <- broken[parts$row]
  # The outer ends are reported once: repeat them to the last digit.
  parts$lower[!duplicated(parts$row)] <- x$lower[broken]
  parts$upper[!duplicated(parts$row, fromLast = TRUE)] <- x$upper[broken]
  pieces <- join_columns(list(
    list(row = whole, lower = x$lower[whole], upper = x$upper[whole]),
    parts
  ))
  list2DF(lapply(pieces, `[`, order(pieces$row)))
}

#' The prior that was used for a row
#'
#' @param object A `fab_interval`, a `fab_lm` or a `fab_region`.
#' @param row A string or a number: the name or position of one row. It may be
#'   left out when all rows have the same prior.
#' @return A `fab_prior` with a single location and scale. For an
#'   [adaptive prior][prior_adaptive], the one that was learnt.
#' @examples
#' result <- fab_means(weight ~ feed, chickwts)
#' fab_prior(result, "casein")
#' @export
fab_prior <- function(object, row) {
  check_given("object")
  if (inherits(object, "fab_region")) {
    return(object$prior)
  }
  x <- intervals_of(object)
  if (!missing(row)) {
    x <- pick_rows(x, row, "row")
  }
  prior <- method_of(x)$prior
  if (if (missing(row)) varies_by_row(prior) else nrow(x) != 1) {
    abort("`row` must name one row: each row has its own prior.")
  }
  prior$learnt <- NULL
  prior
}
