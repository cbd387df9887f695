# The fab_interval class: a data frame, and a record of how it was made.

# The layout of saved objects. A release that changes it must still read every
# earlier one: see docs/architecture.md.
format_version <- 2L

check_version <- function(version) {
  if (!isTRUE(version <= format_version)) {
    abort("This object was made by a later version of fabcr. Please upgrade.")
  }
}

# `method` holds `model` ("normal", "binomial" or "poisson"), `level`, `prior`
# and `coverage` (a claim or a bare grade), and for normal estimates `df` and
# `moderated`. Any further field is the same for all rows, and is carried along.
new_fab_interval <- function(columns, names, method, row_names = NULL) {
  method$names <- method$witness <- NULL
  if (!is.null(names)) {
    row_names <- unique_names(names)
    # A data frame cannot have repeated or missing row names; `confint()` can.
    if (!identical(row_names, names)) {
      method$names <- names
    }
  }
  method$coverage <- as_coverage(method$coverage)
  method$version <- format_version
  attributes(columns) <- list(
    names = names(columns),
    row.names = row_names %||% .set_row_names(length(columns$estimate)),
    fab = with_witness(method, columns, row_names),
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

is_intact <- function(x) !is.null(record_of(x))

method_of <- function(x) {
  record_of(x) %||%
    abort(
      "This result has been altered, so its rows no longer match their ",
      "priors. Compute it again, and use `[` and `rbind()` on it."
    )
}

# The names that the rows were given, or NULL.
row_labels <- function(x) {
  if (is.null(attr(x, "fab")$names)) row_names_of(x) else method_of(x)$names
}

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
    return(if (object$version == 1) fit_format_1(object) else object$intervals)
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
  solved_again(x, method)
}

# The rows of `x`, with the regions that another record gives them.
solved_again <- function(x, method) {
  columns <- c(x)
  columns[region_columns] <- solve_regions(input_data(x), method)
  new_fab_interval(columns, method$names, method, .row_names_info(x, 0L))
}

# The rows that `parm` picks.
pick_rows <- function(x, parm, arg = "parm") {
  method_of(x)
  x[select_rows(parm, row_labels(x) %||% row.names(x), arg), ]
}
