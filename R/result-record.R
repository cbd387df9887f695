# The fab_interval class: a data frame, and a record of how it was made.

# `record` holds `model` (the name of its likelihood), `level`, `prior`
# and `coverage` (a claim or a bare grade), and may hold `procedure`. For normal
# estimates it holds `df`, `moderated` and any other `row_fields`. `keys` is a
# data frame of further columns for `tidy()`. Any other field is the same for
# all rows, and is carried along. `row_names` are those already shown.
new_fab_interval <- function(columns, names, record, row_names = NULL) {
  record$names <- record$witness <- NULL
  if (!is.null(names)) {
    row_names <- if (is.character(row_names)) row_names else unique_names(names)
    # A data frame cannot have repeated or missing row names; `confint()` can.
    if (!identical(row_names, names)) {
      record$names <- names
    }
  }
  record$coverage <- as_coverage(record$coverage)
  record$version <- format_version
  attributes(columns) <- list(
    names = names(columns),
    row.names = row_names %||% .set_row_names(length(columns$estimate)),
    fab = with_witness(record, columns, row_names),
    class = c("fab_interval", "data.frame")
  )
  columns
}

# The common end of every route to a result. `columns` are those that the
# likelihood of `record` reads, and any estimates.
solved_result <- function(columns, rows, record) {
  columns <- c(columns, solve_regions(columns, record))
  if (length(rows[["keys"]]) > 0) {
    record$keys <- rows$keys
  }
  if (!is.null(rows[["data"]])) {
    record$with_data <- TRUE
    columns <- with_columns(columns, rows$data)
  }
  new_fab_interval(columns, rows$names, record)
}

core_columns <- function(record) {
  own <- likelihood_of(record)$columns
  c(if (!any(own == "estimate")) "estimate", own, region_columns)
}

has_data <- function(record) any(record[["with_data"]], na.rm = TRUE)

is_intact <- function(x) !is.null(intact_record(x))

record_of <- function(x) {
  intact_record(x) %||%
    abort(
      "This result has been altered, so its rows no longer match their ",
      "priors. Compute it again, and use `[` and `rbind()` on it."
    )
}

# One entry of the likelihood of `x`, or NULL for a joint region.
likelihood_entry <- function(x, what) {
  if (!inherits(x, "fab_region")) likelihood_of(record_of(x))[[what]]
}

has_se <- function(x) "se" %in% likelihood_entry(x, "columns")

of_counts <- function(x) likelihood_entry(x, "of_counts") %||% TRUE

is_logarithmic <- function(x) isTRUE(likelihood_entry(x, "logarithmic"))

is_selected <- function(x) procedure_of(record_of(x))$selects

is_monitored <- function(x) procedure_of(record_of(x))$looks

# The names that the rows were given, or NULL.
row_labels <- function(x) {
  if (is.null(attr(x, "fab")$names)) row_names_of(x) else record_of(x)$names
}

# The same for a reader, with value labels in place of codes.
shown_labels <- function(x) {
  names <- row_labels(x)
  labels <- record_of(x)[["value_labels"]]
  if (is.null(names) || is.null(labels)) {
    return(names)
  }
  labels <- recycle(labels, length(names))
  replace(names, !is.na(labels), labels[!is.na(labels)])
}

# The columns that Rust reads, for some or all rows.
input_data <- function(x, rows = NULL) {
  data <- unclass(x)[likelihood_of(record_of(x))$columns]
  if (is.null(rows)) data else lapply(data, `[`, rows)
}

# The intervals of a result or a fit.
intervals_of <- function(object) {
  if (inherits(object, "fab_lm")) {
    fit <- unclass(object)
    check_version(fit$version)
    return(if (fit$version < 3) earlier_fit(object) else fit$intervals)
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
  record <- record_of(x)
  if (is.null(level) || check_level(level, arg) == record$level) {
    return(x)
  }
  record$level <- check_level(level, arg)
  solved_again(x, record)
}

# The rows of `x`, with the regions that another record gives them. The `own`
# columns of its procedure displace any of their names.
solved_again <- function(x, record, own = list()) {
  columns <- replace(c(x), names(own), own)
  columns <- with_columns(columns, .subset(x, intersect(names(own), names(x))))
  columns[region_columns] <- solve_regions(input_data(x), record)
  new_fab_interval(columns, record$names, record, .row_names_info(x, 0L))
}

# The rows of a result, for `per_row()` and `select_rows()`.
result_rows <- function(x, record = record_of(x)) {
  shown <- row_names_of(x)
  rows <- new_rows(nrow(x), record$names %||% shown, record$term)
  c(rows, list(shown = shown))
}

# The rows that `parm` picks, and their positions.
pick_rows <- function(x, parm, arg = "parm") x[parm_rows(x, parm, arg), ]

parm_rows <- function(x, parm, arg = "parm") {
  rows <- result_rows(x)
  rows$names <- rows$names %||% row.names(x)
  select_rows(parm, rows, arg)
}

# The claim of a result's record, with what its priors ask of the rows.
coverage_of <- function(record) {
  coverage <- record$coverage
  learnt <- Filter(was_learnt, row_priors(record$prior))
  here <- vapply(learnt, was_learnt_here, NA)
  if (!all(here)) {
    condition <- "if the earlier rows are independent of these"
    coverage$conditions <- union(coverage$conditions, condition)
  }
  if (any(here)) {
    if (coverage$dependence == "estimated") {
      coverage <- at_best(coverage, "approximate")
    } else if (coverage$dependence == "unknown") {
      coverage <- if_independent(coverage)
    }
  }
  coverage$dependence <- "known"
  coverage
}
