# Results as data frames. Rows keep their own prior, or the class is dropped.

#' @export
as.data.frame.fab_interval <- function(x, ...) {
  as.data.frame(plain_frame(x), ...)
}

plain_frame <- function(x, ...) {
  attr(x, "fab") <- NULL
  class(x) <- setdiff(class(x), "fab_interval")
  unmarked(x)
}

# `x` as a plain frame whose row names are for a reader.
labelled_frame <- function(x) {
  frame <- plain_frame(x)
  if (!is.null(record_of(x)[["value_labels"]])) {
    row.names(frame) <- unique_names(shown_labels(x))
  }
  frame
}

# `frame` as a result, where it still has what `record` describes.
restore_interval <- function(frame, record) {
  if (!is.data.frame(frame) || !all(core_columns(record) %in% names(frame))) {
    return(frame)
  }
  new_fab_interval(c(frame), record$names, record, .row_names_info(frame, 0L))
}

#' @export
`[.fab_interval` <- function(x, i, j, drop) {
  record <- intact_record(x)
  picks_rows <- !missing(i) && nargs() - (!missing(drop)) > 2
  x <- plain_frame(x)
  result <- NextMethod()
  if (picks_rows && !is.null(record)) {
    positions <- x[0]
    positions$row <- seq_len(nrow(x))
    rows <- positions[i, "row"]
    record <- if (!anyNA(rows)) kept_record(record, x, rows)
  }
  if (is.null(record)) result else restore_interval(result, record)
}

# The record of these rows of `x`, which notes whether the others include any
# that `fab_select()` could have chosen.
kept_record <- function(record, x, rows) {
  if (!procedure_of(record)$selects) {
    candidate <- !is.na(x[["pieces"]]) & !(record$intercept %||% NA) %in% TRUE
    if (any(replace(candidate, rows, FALSE))) {
      record$removed <- TRUE
    }
  }
  record_rows(record, rows)
}

# Adding a column keeps the class. Changing one of the result's own drops it.
after_edit <- function(edited, original) {
  own <- function(x) own_columns(x, attr(original, "fab"))
  if (is_intact(original) && identical(own(edited), own(original))) {
    return(edited)
  }
  plain_frame(edited)
}

#' @export
`[<-.fab_interval` <- function(x, i, j, value) after_edit(NextMethod(), x)

#' @export
`[[<-.fab_interval` <- function(x, i, j, value) after_edit(NextMethod(), x)

#' @rawNamespace S3method("$<-", fab_interval, set_column)
set_column <- function(x, name, value) {
  x[[name]] <- value
  x
}

#' @export
`names<-.fab_interval` <- function(x, value) after_edit(NextMethod(), x)

#' @export
`row.names<-.fab_interval` <- function(x, value) {
  record <- intact_record(x)
  x <- plain_frame(x)
  renamed <- NextMethod()
  if (is.null(record)) {
    return(renamed)
  }
  record$names <- record$value_labels <- NULL
  restore_interval(renamed, record)
}
