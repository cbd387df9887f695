# Whether a result's record still describes its rows. Code that we do not know
# can sort, bind or overwrite a data frame, even in place, and keep its
# attributes. So the record has its own copy of the rows: the witness.

# Results of up to this many rows are copied whole. Copying more would take
# about as long as solving them.
most_witnessed <- 2^16

# Of a longer one, this many evenly spaced rows are copied. If its record runs
# along the rows, so is every lower end, which shows any reordering.
sampled_rows <- 1000

with_witness <- function(method, columns, row_names) {
  n <- length(columns$estimate)
  by_row <- n > 1 && (length(method$df) > 1 || varies_by_row(method$prior))
  if (by_row && method$prior$family != "by_row") {
    # These vectors may be the user's own, and so may be changed in place too.
    method <- method_rows(method, seq_len(n))
  }
  copies <- watched_columns(columns, method, n)
  for (k in seq_along(copies)) {
    copies[[k]] <- c(copies[[k]])
  }
  method$witness <- list(
    rows = n,
    columns = copies,
    names = if (is.character(row_names)) row_names,
    lower = if (n > most_witnessed && (by_row || !is.null(method$names))) {
      c(columns$lower)
    }
  )
  method
}

watched_columns <- function(x, method, n) {
  columns <- .subset(x, core_columns(method))
  if (n <= most_witnessed) {
    return(columns)
  }
  lapply(columns, `[`, round(seq(1, n, length.out = sampled_rows)))
}

# The record of the rows as they now stand, or NULL if there is none.
record_of <- function(x) {
  method <- attr(x, "fab")
  if (!is.list(method)) {
    return(NULL)
  }
  check_version(method$version)
  if (!all(core_columns(method) %in% names(x))) {
    return(NULL)
  }
  if (method$version > 1) {
    witnessed_record(x, method)
  } else if (is.null(method$witness) || identical(method$witness, x$lower)) {
    method_format_1(method)
  }
}

witnessed_record <- function(x, method) {
  witness <- method$witness
  lower <- .subset2(x, "lower")
  if (length(lower) != witness$rows) {
    return(NULL)
  }
  columns <- watched_columns(x, method, witness$rows)
  if (identical(columns, witness$columns)) {
    if (is.null(witness$lower) || identical(witness$lower, lower)) method
  } else if (witness$rows <= most_witnessed) {
    sorted_record(method, columns, row_names_of(x))
  }
}

# The record in the order of `columns`, if they hold the witness's rows, each
# with its name.
sorted_record <- function(method, columns, names) {
  seen <- method$witness$columns
  if (!is.null(method$witness$names)) {
    seen$names <- method$witness$names
    columns$names <- names
  }
  if (!identical(lapply(columns, class), lapply(seen, class))) {
    return(NULL)
  }
  sorted <- function(x) do.call(order, c(unname(x), method = "radix"))
  rows <- attempt(sorted(seen)[order(sorted(columns))])
  if (identical(lapply(seen, `[`, rows), columns)) method_rows(method, rows)
}
