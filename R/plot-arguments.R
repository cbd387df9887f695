# The arguments of a plot that may name a column or a key of the result.

# The `value` of `arg` in `frame`, for the rows of `x` or the `wanted` ones, and
# its `name` if it is a column's.
#
# As in dplyr, the columns come first. But a result without `data` has few, with
# names such as `x` and `n` that the user's own variables may have too. There a
# variable that fits the rows comes first.
plotted_argument <- function(arg, frame, x, wanted = seq_len(nrow(x))) {
  expr <- argument_text(arg, frame)
  if (!is.language(expr) && !is.character(expr)) {
    return(list(value = expr))
  }
  record <- record_of(x)
  columns <- keyed_columns(x, record)
  column <- function() {
    # One row takes one string as its label or heading.
    read <- if (length(wanted) == 1 && !has_data(record)) {
      function(...) look_up(...)$value
    } else {
      column_value
    }
    name <- if (!is.call(expr)) as.character(expr)
    known <- is_column_name(name, columns)
    list(value = read(arg, frame, columns), name = if (known) name)
  }
  if (!any(used_names(expr) %in% names(columns))) {
    return(column())
  }
  fits <- function(found) {
    value <- found$value
    sized <- length(value) %in% c(0, nrow(x), length(wanted))
    vector <- is.null(value) || is.atomic(value) || inherits(value, "POSIXlt")
    flag <- isTRUE(value) || isFALSE(value)
    !is.null(found) && vector && (sized || flag || !is.null(names_of(value)))
  }
  inside <- attempt(column())
  if (has_data(record) && fits(inside)) {
    return(inside)
  }
  outside <- attempt(list(value = get(arg, frame)))
  if (!fits(outside)) {
    return(inside %||% column())
  }
  if (fits(inside) && !is_repeat(inside$value, outside$value)) {
    warn(
      paste0("`", arg, "` uses your variables, although the result has "),
      "columns of their names. For a column, give its name as a string."
    )
  }
  outside
}
