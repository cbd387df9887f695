# From a call's arguments, its `data` and its `label` to the rows of a result.

# The calling function's `args`, which have a value for each row, with its
# `prior` and the `rows`.
row_arguments <- function(args, data, frame = parent.frame()) {
  if (is.null(data) && is.data.frame(frame[[args[[1]]]])) {
    abort(
      paste0("`", args[[1]], "` must be numeric, not a data frame. "),
      "Give that as `data`, or in a pipe as `data = _`, and name its columns."
    )
  }
  with_rows(call_values(args, data, frame))
}

# A list of those `args` in `frame`, and then of its `prior`, `label` and
# `data`. This is the one place where they are looked up in `data`.
call_values <- function(args, data, frame) {
  if (is.null(data)) {
    return(mget(c(args, "prior", "label"), frame))
  }
  data <- as_table(data)
  columns <- c(unclass(data))
  args <- stats::setNames(nm = c(args, "label"))
  values <- lapply(args, column_value, frame, columns)
  # Only a column that is a list can hold priors. Any other of that name is
  # likelier to be an earlier year's figure.
  name <- argument_text("prior", frame)
  if (is.name(name) && !is.list(columns[[as.character(name)]])) {
    columns[[as.character(name)]] <- NULL
  }
  c(values, list(prior = look_up("prior", frame, columns)$value, data = data))
}

# `values`, with the `rows` that their `data`, their `label` or else the first
# of them makes.
with_rows <- function(values) {
  data <- values[["data"]]
  names <- if (!is.null(values[["label"]])) as_labels(values$label, "label")
  if (!is.null(data)) {
    return(with_data_rows(values, data, names))
  }
  rows <- rows_of(values[[1]])
  rows$keys <- cell_keys(values[[1]])
  if (!is.null(names)) {
    rows <- if (rows$n == length(names)) rows else new_rows(length(names))
    rows$former <- rows$names
    rows$names <- names
    rows$fixed <- plural(rows$n, "label")
  }
  c(values, list(rows = rows))
}

with_data_rows <- function(values, data, names) {
  n <- nrow(data)
  rows <- new_rows(n, names %||% row_names_of(data))
  rows$former <- row_names_of(data)
  rows$fixed <- paste(plural(n, "row"), "of `data`")
  if (!is.null(names) && length(names) != n) {
    refuse_length("label", "one value", rows$fixed)
  }
  # A first value that goes by position lends the others its names or its cells.
  first <- rows_of(values[[1]])
  if (first$n == n && !any(first$names %in% c(rows$names, rows$former))) {
    rows$former <- rows$former %||% first$names
    rows[c("names", "table")] <- list(rows$names %||% first$names, first$table)
  }
  for (arg in setdiff(names(values), c("prior", "label", "data"))) {
    values[arg] <- list(in_row_order(values[[arg]], arg, rows))
  }
  rows$data <- data
  rows$variables <- column_finder(data)
  if (inherits(data, "grouped_df") && requireNamespace("dplyr")) {
    rows$groups <- .subset(data, dplyr::group_vars(data))
  }
  c(values, list(rows = rows))
}

# A value that has names, as one that has none and is in the order of the rows.
in_row_order <- function(value, arg, rows) {
  if (!is.atomic(value) || length(value) <= 1 || is.null(attributes(value))) {
    return(value)
  }
  unname(value[value_positions(value, arg, rows) %||% TRUE])
}

# The dimensions of a table, as factors over its cells. A vector in the shape
# of a table has them only if they have titles.
cell_keys <- function(x) {
  if (!is.array(x)) {
    return(NULL)
  }
  x <- with_dimnames(x)
  levels <- dimnames(x)
  titles <- all_names(levels)
  known <- lengths(levels) > 0 & (is_table(x) | nzchar(titles))
  if (any(known)) {
    titles[!nzchar(titles)] <- paste0("Var", which(!nzchar(titles)))
    key <- function(k) {
      factor(levels[[k]], unique(levels[[k]]))[slice.index(x, k)]
    }
    keys <- lapply(stats::setNames(which(known), titles[known]), key)
    new_frame(keys, length(x))
  }
}
