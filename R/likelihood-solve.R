# Questions put to the Rust core. `data` holds the columns of a result, and
# `record` is the record of how it was made: see `new_fab_interval()`.

# The fields of a record that have a value for each row, or one for all. Any may
# be absent, or NA where it is not known. After `df` and `term` they are:
#
# * `null`: the value that it is tested against, unless that is the default.
# * `log_base`: the base of its logarithms, unless that is e.
# * `nobs`: the number of observations in its model.
#
# The rest are for `fab_select()`:
#
# * `intercept`: whether the row is an intercept or a threshold.
# * `correlation`: the largest, in size, between two estimates of its model.
# * `tested_size`: the threshold of its model's own test.
# * `tested_null`: that test's null, in results saved by 0.3.0, which tested 0.
# * `removed`: whether rows that could be chosen were removed from beside it.
row_fields <- c(
  "df",
  "term",
  "null",
  "log_base",
  "nobs",
  "intercept",
  "correlation",
  "tested_size",
  "tested_null",
  "removed"
)

record_rows <- function(record, rows) {
  record$prior <- prior_rows(record$prior, rows)
  held <- names(record) %in% row_fields
  record[held] <- lapply(record[held], take, rows)
  record$names <- record$names[rows]
  if (!is.null(record[["keys"]])) {
    record$keys <- record$keys[rows, , drop = FALSE]
  }
  record
}

# Puts a `question` about each group of rows that shares a prior. The answers
# are lists of columns, which are joined in the order of the rows.
ask_rust <- function(data, record, question, ...) {
  if (.subset2(record$prior, "family") != "by_row") {
    likelihood <- likelihood_of(record)
    input <- likelihood$input(data, record)
    answer <- run_rust(likelihood$solvers[[question]], input, ...)
    return(if (is.list(answer)) answer else list(value = answer))
  }
  groups <- group_rows(record$prior)
  answers <- Map(
    function(prior, rows) {
      record$prior <- prior
      record$df <- take(record$df, rows)
      record$null <- take(record$null, rows)
      answer <- ask_rust(lapply(data, take, rows), record, question, ...)
      answer$row <- if (!is.null(answer$row)) rows[answer$row]
      answer
    },
    record$prior$priors,
    groups
  )
  joined <- join_columns(answers)
  rows <- joined[["row"]] %||% unlist(groups, use.names = FALSE)
  lapply(joined, `[`, order(rows))
}

# The value that the rows are tested against by default, or NULL.
default_null <- function(record) record$null %||% likelihood_of(record)$null

# The share of `1 - level` that each region may spend: see `fab_select()`.
error_share <- function(record) {
  selection <- record$selection
  if (
    is.null(selection) || selection$adjust != "fcr" || selection$chosen == 0
  ) {
    return(1)
  }
  selection$chosen / selection$rows
}

# The level at which each region is solved.
working_level <- function(record) {
  share <- error_share(record)
  if (share == 1) {
    return(record$level)
  }
  min(1 - (1 - record$level) * share, 1 - .Machine$double.neg.eps)
}

region_columns <- c("focal", "lower", "upper", "pieces")

solve_regions <- function(data, record) {
  ask_rust(data, record, "regions", working_level(record))
}

# `data` also holds `null`.
solve_p_values <- function(data, record) {
  p <- ask_rust(data, record, "p_values")$value
  share <- error_share(record)
  if (share == 1) p else pmin(p / share, 1)
}
