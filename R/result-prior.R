#' The prior that was used for a row
#'
#' Use this to print, plot or report the prior that a row was given or learnt.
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
  prior <- record_of(x)$prior
  if (if (missing(row)) varies_by_row(prior) else nrow(x) != 1) {
    abort("`row` must name one row: each row has its own prior.")
  }
  prior[c("learnt", "among", "earlier", "grouped_by")] <- NULL
  prior
}
