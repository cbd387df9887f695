# dplyr's verbs and tibbles. A verb keeps a result only if it says which rows
# it took. Any other gives a plain data frame.

# `frame` as a result, if its own columns are these `rows` of those of `x`.
with_rows_of <- function(frame, x, rows) {
  record <- intact_record(x)
  if (is.null(record) || anyNA(rows)) {
    return(frame)
  }
  own <- lapply(own_columns(x, record), `[`, rows)
  if (!identical(own_columns(frame, record), own)) {
    return(frame)
  }
  record$names <- record$names %||% row_names_of(x)
  record <- kept_record(record, x, rows)
  shown <- .row_names_info(plain_frame(x)[rows, 0], 0L)
  new_fab_interval(c(frame), record$names, record, shown)
}

#' @rawNamespace S3method(dplyr::dplyr_row_slice, fab_interval, slice_rows)
slice_rows <- function(data, i, ...) {
  frame <- plain_frame(data)
  rows <- vctrs::vec_as_location(i, nrow(frame), row_names_of(frame))
  with_rows_of(dplyr::dplyr_row_slice(frame, rows, ...), data, rows)
}

#' @rawNamespace S3method(dplyr::dplyr_col_modify, fab_interval, modify_columns)
modify_columns <- function(data, cols) {
  edited <- dplyr::dplyr_col_modify(plain_frame(data), cols)
  edited <- structure(edited, fab = attr(data, "fab"), class = class(data))
  after_edit(edited, data)
}

# A column of positions goes through the join, and says which rows came out.
#' @rawNamespace S3method(dplyr::left_join, fab_interval, join_rows)
#' @rawNamespace S3method(dplyr::inner_join, fab_interval, join_rows)
join_rows <- function(x, y, ...) {
  result <- x
  x <- plain_frame(x)
  id <- utils::tail(make.unique(c(names(x), colnames(y), ".row")), 1)
  x[[id]] <- seq_len(nrow(x))
  joined <- NextMethod()
  rows <- joined[[id]]
  joined[[id]] <- NULL
  with_rows_of(joined, result, rows)
}

# `bind_rows()` ends here, with the result that vctrs bound in its mark.
#' @rawNamespace S3method(dplyr::dplyr_reconstruct, fab_interval, reconstruct)
reconstruct <- function(data, template) {
  bound <- if (nrow(data) == 0) template else mark_of(data)
  data <- plain_frame(data)
  if (is.null(bound)) data else with_rows_of(data, bound, seq_len(nrow(data)))
}

#' @rawNamespace S3method(tibble::as_tibble, fab_interval, result_tibble)
result_tibble <- function(x, ..., rownames = NULL) {
  frame <- plain_frame(x)
  record <- intact_record(x)
  if (!is.null(record)) {
    columns <- keyed_columns(x, record, term = !is.character(rownames))
    frame <- new_frame(columns, nrow(x))
    attr(frame, "row.names") <- .row_names_info(x, 0L)
  }
  tibble::as_tibble(frame, ..., rownames = rownames)
}

# The columns of `x`, and then its keys and, as `term`, the names of its rows.
keyed_columns <- function(x, record, term = TRUE) {
  columns <- with_columns(c(plain_frame(x)), record[["keys"]])
  names <- if (term) record$names %||% row_names_of(x)
  held <- columns[["term"]]
  # A column that the user added under that name stays as it is.
  displaces <- has_data(record) || !"term" %in% names(x)
  if (is.null(names) || !displaces || is_repeat(names, held)) {
    return(columns)
  }
  if (!is.null(held)) {
    free <- free_name("term", names(columns))
    names(columns)[match("term", names(columns))] <- free
  }
  c(columns, list(term = names))
}
