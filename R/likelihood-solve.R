# Questions put to the Rust core. `data` holds the columns of a result, and
# `record` is the record of how it was made: see `new_fab_interval()`.

# The fields of a record that have a value for each row, or one for all. Any may
# be absent, or NA where it is not known. After `df` and `term` they are:
#
# * `value_labels`: its name for a reader, where its name is made of codes.
# * `null`: the value that it is tested against, unless that is the default.
# * `log_base`: the base of its logarithms, unless that is e.
# * `nobs`: the number of observations in its model.
# * `rows_used`: the rows of data in that model, where `nobs` may count events.
# * `position` and `axis`: where it lies, and a list of what it lies along.
# * `with_data`: whether it came from a call with `data`.
# * `planned_se` and `fraction`: its experiment's plan, in one or the other.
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
  "value_labels",
  "null",
  "log_base",
  "nobs",
  "rows_used",
  "position",
  "axis",
  "with_data",
  "planned_se",
  "fraction",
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

# Puts one question to an `entry` point about all the groups of rows that share
# a prior. The answer is a list of columns, in the order of the rows.
ask_rust <- function(data, record, entry, ...) {
  input <- function(data, record) {
    own <- likelihood_of(record)$input(data, record)
    c(procedure_of(record)$input(record), own, list(null = data[["null"]]))
  }
  if (.subset2(record$prior, "family") != "by_row") {
    return(run_rust(entry, list(input(data, record)), ...))
  }
  solved <- names(record) %in% c("df", "null", "planned_se", "fraction")
  own <- function(prior, rows) {
    record$prior <- prior
    record[solved] <- lapply(record[solved], take, rows)
    input(lapply(data, take, rows), record)
  }
  groups <- group_rows(record$prior)
  answer <- run_rust(entry, Map(own, record$prior$priors, groups), ...)
  rows <- unlist(groups, use.names = FALSE)
  if (!is.null(answer$row)) {
    rows <- answer$row <- rows[answer$row]
  }
  lapply(answer, `[`, order(rows))
}

# The value that the rows are tested against by default, or NULL.
default_null <- function(record) record$null %||% likelihood_of(record)$null

# The level at which each region is solved.
working_level <- function(record) {
  share <- procedure_of(record)$share(record)
  if (share == 1) {
    return(record$level)
  }
  min(1 - (1 - record$level) * share, 1 - .Machine$double.neg.eps)
}

region_columns <- c("focal", "lower", "upper", "pieces")

solve_regions <- function(data, record) {
  ask_rust(data, record, rust_regions, working_level(record))
}

# `data` also holds `null`.
solve_p_values <- function(data, record) {
  p <- ask_rust(data, record, rust_p_values)$p
  share <- procedure_of(record)$share(record)
  if (share == 1) p else pmin(p / share, 1)
}
