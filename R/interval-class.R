# The fab_interval class: a data frame, and a record of how it was made.

# The layout of saved objects. A release that changes it must still read every
# earlier one: see docs/architecture.md.
format_version <- 1L

check_version <- function(version) {
  if (!isTRUE(version <= format_version)) {
    abort("This object was made by a later version of fabcr. Please upgrade.")
  }
}

# `method` holds `model` ("normal", "binomial" or "poisson"), `level`, `prior`
# and `coverage`, and for normal estimates `df` and `moderated`.
new_fab_interval <- function(columns, names, method) {
  n <- length(columns$estimate)
  row_names <- .set_row_names(n)
  method$names <- NULL
  if (!is.null(names)) {
    row_names <- unique_names(names)
    # A data frame cannot have repeated or missing row names; `confint()` can.
    if (!identical(row_names, names)) {
      method$names <- names
    }
  }
  method$version <- format_version
  # Code that we do not know can reorder a data frame and keep its attributes.
  # Where the record runs along the rows, this column shows if that happened.
  by_row <- length(method$df) > 1 ||
    !is.null(method$names) ||
    varies_by_row(method$prior)
  method$witness <- if (by_row) columns$lower
  attributes(columns) <- list(
    names = names(columns),
    row.names = row_names,
    fab = method,
    class = c("fab_interval", "data.frame")
  )
  columns
}

unique_names <- function(names) {
  blank <- which(is.na(names) | !nzchar(names))
  names[blank] <- blank
  if (anyDuplicated(names)) make.unique(names) else names
}

core_columns <- function(method) {
  c("estimate", input_columns(method$model), region_columns)
}

is_intact <- function(x) {
  method <- attr(x, "fab")
  is.list(method) &&
    all(core_columns(method) %in% names(x)) &&
    (is.null(method$witness) || identical(method$witness, x[["lower"]]))
}

method_of <- function(x) {
  check_version(attr(x, "fab")$version %||% format_version)
  if (!is_intact(x)) {
    abort(
      "This result has been altered, so its rows no longer match their ",
      "priors. Compute it again, and subset it with `[`."
    )
  }
  attr(x, "fab")
}

# The names that the rows were given, or NULL.
row_labels <- function(x) attr(x, "fab")$names %||% row_names_of(x)

# A data frame's row names, unless they are only numbers.
row_names_of <- function(x) {
  names <- .row_names_info(x, 0L)
  if (is.character(names)) names
}

# The columns that Rust reads, for some or all rows.
input_data <- function(x, rows = NULL) {
  data <- unclass(x)[input_columns(method_of(x)$model)]
  if (is.null(rows)) data else lapply(data, `[`, rows)
}

# The intervals of a result or a fit.
intervals_of <- function(object) {
  if (inherits(object, "fab_lm")) {
    check_version(object$version)
    return(object$intervals)
  }
  if (!inherits(object, "fab_interval")) {
    abort(
      "`object` must be a result of `fab_interval()`, `fab_lm()` or the ",
      "like, not ",
      describe_type(object),
      "."
    )
  }
  object
}

# The same rows and priors at another level.
at_level <- function(x, level, arg = "level") {
  method <- method_of(x)
  if (is.null(level) || check_level(level, arg) == method$level) {
    return(x)
  }
  method$level <- check_level(level, arg)
  columns <- c(x)
  columns[region_columns] <- solve_regions(input_data(x), method)
  new_fab_interval(columns, row_labels(x), method)
}

# The rows that `parm` picks.
pick_rows <- function(x, parm, arg = "parm") {
  x[select_rows(parm, row_labels(x) %||% row.names(x), arg), ]
}
