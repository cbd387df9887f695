# The arguments of a plot that may name a column or a key of the result.

# The `value` of `arg` in `frame`, for the rows of `x` or the `wanted` ones, and
# its `name` if it is a column's.
#
# As in dplyr, the columns come first. But a result without `data` has few, with
# names such as `x` and `n` that the user's own variables may have too. There a
# variable that fits the rows comes first.
plotted_argument <- function(arg, frame, x, wanted = seq_len(nrow(x))) {
  expr <- argument_text(arg, frame)
  if (is.null(expr)) {
    return(list(value = NULL))
  }
  record <- record_of(x)
  columns <- keyed_columns(x, record)
  # One row takes one string as its label or heading.
  literal <- length(wanted) == 1 && !has_data(record)
  if (!any(used_names(expr) %in% names(columns))) {
    return(plotted_column(arg, frame, columns, literal))
  }
  sizes <- c(nrow(x), length(wanted))
  inside <- attempt(plotted_column(arg, frame, columns, literal))
  if (has_data(record) && fits_rows(inside, sizes)) {
    return(inside)
  }
  outside <- attempt(list(value = get(arg, frame)))
  if (!fits_rows(outside, sizes)) {
    return(inside %||% plotted_column(arg, frame, columns, literal))
  }
  if (fits_rows(inside, sizes) && !is_repeat(inside$value, outside$value)) {
    warn(
      paste0("`", arg, "` uses your variables, although the result has "),
      "columns of their names. For a column, give its name as a string."
    )
  }
  outside
}

plotted_column <- function(arg, frame, columns, literal) {
  expr <- argument_text(arg, frame)
  name <- if (is.name(expr)) as.character(expr) else expr
  list(
    value = if (literal) {
      look_up(arg, frame, columns)$value
    } else {
      column_value(arg, frame, columns)
    },
    name = if (is_column_name(name, columns)) name
  )
}

# Whether a value was `found` that a plot of one of these `sizes` can take.
fits_rows <- function(found, sizes) {
  value <- found$value
  vector <- is.null(value) | is.atomic(value) | inherits(value, "POSIXlt")
  flag <- isTRUE(value) | isFALSE(value)
  placed <- length(value) %in% c(0, sizes) | !is.null(names_of(value))
  !is.null(found) && vector && (placed || flag)
}
