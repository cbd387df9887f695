# Whether a result's record still describes its rows. Code that we do not know
# can sort, bind or overwrite a data frame, even in place, and keep its
# attributes. So the record has a witness: a copy of the rows' names, and a copy
# or a checksum of each column.

# Results of up to this many rows are copied whole, which lets them be sorted.
# Copying more would take about as long as solving them.
most_witnessed <- 2^16

with_witness <- function(record, columns, row_names) {
  witness <- bare_witness(record, columns, row_names)
  if (witness$rows > most_witnessed) {
    witness$checksums <- checksums(witness$columns)
    witness$columns <- NULL
  }
  for (k in seq_along(witness$columns)) {
    witness$columns[[k]] <- c(witness$columns[[k]])
  }
  # A loop over single rows would notice a full search.
  if (witness$rows > 1) {
    record <- copied_record(record)
  } else {
    record$df <- record$df[]
  }
  witness$names <- witness$names[]
  record$witness <- witness
  record
}

# The record's vectors may be the user's own, which can change in place too.
# Those of a learnt prior are ours. `x[]` is a copy of `x`.
copied_record <- function(record) {
  copied <- function(x) {
    rapply(x, `[`, c("numeric", "integer", "character"), how = "replace")
  }
  parts <- row_priors(record$prior)
  given <- !vapply(parts, was_learnt, NA)
  parts[given] <- copied(parts[given])
  if (record$prior$family == "by_row") {
    record$prior$priors <- parts
  } else {
    record$prior <- parts[[1]]
  }
  others <- names(record) != "prior"
  replace(record, others, copied(record[others]))
}

# A witness that shares its vectors with the rows.
bare_witness <- function(record, columns, row_names) {
  list(
    rows = length(.subset2(columns, "estimate")),
    columns = own_columns(columns, record),
    names = if (is.character(row_names)) row_names
  )
}

own_columns <- function(x, record) .subset(unmarked(x), core_columns(record))

checksums <- function(columns) {
  list(
    values = run_rust(rust_checksums, columns),
    attributes = lapply(columns, attributes)
  )
}

# `x`, checked once for a method that will ask for its record many times: a
# vector is identical to itself at no cost. Such a witness cannot show a later
# change in place, so the value must never be returned to the user.
checked_once <- function(x, record = record_of(x)) {
  x <- unmarked(x)
  record$witness <- bare_witness(record, x, row_names_of(x))
  record$version <- format_version
  attr(x, "fab") <- record
  x
}

# The record of the rows as they now stand, or NULL if there is none.
intact_record <- function(x) {
  record <- attr(x, "fab")
  if (!is.list(record)) {
    return(NULL)
  }
  check_version(record$version)
  core <- core_columns(record)
  if (anyNA(match(core, attr(x, "names")))) {
    return(NULL)
  }
  if (record$version == 1) {
    return(record_format_1(x, record))
  }
  if (length(.subset2(x, "lower")) != record$witness$rows) {
    return(NULL)
  }
  if (record$version < 4) {
    record <- positions_format_3(
      procedure_format_3(record),
      record$witness$rows
    )
  }
  reader <- if (record$version == 2) record_format_2 else witnessed_record
  reader(record, .subset(unmarked(x), core), row_names_of(x))
}

witnessed_record <- function(record, columns, names) {
  witness <- record$witness
  same_names <- is.null(witness$names) || identical(witness$names, names)
  if (is.null(witness$columns)) {
    if (same_names && identical(checksums(columns), witness$checksums)) record
  } else if (same_names && identical(columns, witness$columns)) {
    record
  } else {
    sorted_record(record, columns, names)
  }
}

# The record in the order of `columns`, if they hold the witness's rows, each
# with its name.
sorted_record <- function(record, columns, names) {
  seen <- record$witness$columns
  if (!is.null(record$witness$names)) {
    seen$names <- record$witness$names
    columns$names <- names
  }
  if (!identical(lapply(columns, class), lapply(seen, class))) {
    return(NULL)
  }
  sorted <- function(x) do.call(order, c(unname(x), method = "radix"))
  rows <- attempt(sorted(seen)[order(sorted(columns))])
  if (identical(lapply(seen, `[`, rows), columns)) record_rows(record, rows)
}
