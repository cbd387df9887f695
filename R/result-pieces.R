#' The disjoint intervals of each region
#'
#' Use this to see where a region has gaps, when printing says that it has. They
#' are common for counts, and occur for normal estimates with few degrees of
#' freedom, a sharply peaked prior or selection. The interval from `lower` to
#' `upper` fills them in, so it covers a little more often than asked. It is the
#' one to report.
#'
#' @param object A `fab_interval` or a `fab_lm`.
#' @return A data frame with one row for each piece, in order: `row`, the
#'   position in `object`, and the piece's `lower` and `upper` ends. A missing
#'   region has no pieces, and nor has an empty one: see [fab_select()].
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
  record <- record_rows(record_of(x), broken)
  data <- input_data(x, broken)
  parts <- ask_rust(data, record, rust_pieces, working_level(record))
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
