# The rows of a result: matching an argument to them, and picking some by name.

# `term` is NULL where the rows are not those of a model, and NA where a term is
# not known. `table` is the array whose cells the rows are, if any. The rows may
# also have:
#
# * `former`: the names that they had before they were given a label.
# * `fixed`: words for what fixes their number, if anything does.
# * `data` and `keys`: data frames of columns for the result, and for `tidy()`.
# * `variables(names)`: a list of those variables that the caller has for them.
# * `groups`: a list of the columns within which they learn by default.
new_rows <- function(n, names = NULL, term = NULL, table = NULL) {
  list(n = n, names = names, term = term, table = table)
}

# The `variables` of rows that have these `columns`.
column_finder <- function(columns) {
  function(names) .subset(columns, intersect(names, names(columns)))
}

# One row for each element of `x`.
rows_of <- function(x) {
  x <- with_dimnames(x)
  new_rows(length(x), names_of(x), table = if (is_table(x)) x)
}

with_dimnames <- function(x) if (inherits(x, "ftable")) as.matrix(x) else x

# A matrix with one row or one column is a vector.
is_table <- function(x) {
  is.array(x) && length(dim(x)) > 1 && !(is.matrix(x) && any(dim(x) == 1))
}

names_of <- function(x) {
  if (is_table(x)) {
    cell_names(x)
  } else if (is.matrix(x)) {
    if (ncol(x) == 1) rownames(x) else colnames(x)
  } else {
    names(x)
  }
}

# The levels of each cell, in this `order`, joined as those of a group are.
cell_names <- function(x, order = seq_along(dim(x))) {
  if (length(unlist(dimnames(x))) > 0) {
    levels <- Map(`%||%`, unname(dimnames(x)), lapply(dim(x), seq_len))
    paste_columns(expand.grid(levels, stringsAsFactors = FALSE)[order], ":")
  }
}

# Doubles that keep what `per_row()` reads, for rows that are not known yet.
labelled_numbers <- function(x, arg) {
  values <- as_numbers(x, arg)
  if (is_table(x)) {
    return(array(values, dim(x), dimnames(with_dimnames(x))))
  }
  if (length(values) > 1) stats::setNames(values, names_of(x)) else values
}

# An argument with one value for each row or one for all, as plain doubles in
# the order of the rows. Its length is left for the caller to judge. A single
# row is repeated for each value, whatever their names.
per_row <- function(x, arg, rows) {
  values <- as_numbers(x, arg)
  if (is.null(attributes(x)) || length(values) <= 1 || rows$n <= 1) {
    return(values)
  }
  values[value_positions(x, arg, rows) %||% TRUE]
}

# The same, where no other length will do.
one_or_each <- function(x, arg, rows, noun = "estimate") {
  values <- per_row(x, arg, rows)
  if (!length(values) %in% c(1, rows$n)) {
    refuse_length(arg, "one value, or one", plural(rows$n, noun))
  }
  values
}

refuse_length <- function(arg, what, rows) {
  abort("`", arg, "` must have ", what, " for each of the ", rows, ".")
}

# `match_rows()` for a vector or a table of values.
value_positions <- function(x, arg, rows, wanted = seq_len(rows$n)) {
  x <- with_dimnames(x)
  labels <- names_of(x)
  if (is_table(x)) {
    if (length(dim(x)) == length(dim(rows$table))) {
      return(match_cells(x, arg, rows$table)[wanted])
    }
    namings <- lapply(dimension_orders(x), cell_names, x = x)
    shared <- vapply(namings, function(cells) sum(rows$names %in% cells), 1)
    labels <- namings[[which.max(shared)]]
  }
  match_rows(labels, length(x), arg, rows, wanted)
}

# The one rule. Which of `size` values with these `labels` belongs to each of
# the `wanted` rows: by name if each is named once, and otherwise by position,
# with a warning if a name says otherwise. By position there is a value for
# every row, or only for those wanted; any other size gives NULL.
match_rows <- function(
  labels,
  size,
  arg,
  rows,
  wanted = seq_len(rows$n),
  by_name = TRUE
) {
  if (!is.null(rows[["former"]]) && !any(labels %in% rows$names)) {
    rows$names <- rows$former
  }
  names <- if (!is.null(labels)) rows$names[wanted]
  named <- match(names, labels)
  complete <- length(named) > 0 && !anyNA(named)
  once <- anyDuplicated(names) + anyDuplicated(labels) == 0
  if (all(by_name, complete, once)) {
    return(named)
  }
  if (!size %in% c(rows$n, length(wanted))) {
    return(NULL)
  }
  placed <- if (size == rows$n) wanted else seq_along(wanted)
  if (!all(is.na(named))) {
    warn_of_names(names, labels[placed], named, arg, rows, wanted)
  }
  placed
}

# Where the rows and the values share some names, any that differ are suspect.
# `named` says where each of the rows' `names` is among the values' own.
warn_of_names <- function(names, labels, named, arg, rows, wanted) {
  differs <- nzchar(names) & names != labels
  moved <- which(differs & !is.na(named))
  # `c()` names some values and not others by accident.
  meant <- all(nzchar(labels)) && any(nzchar(names[!is.na(named)]))
  paired <- which(differs & meant)
  fault <- if (length(moved) > 0) {
    paste("its names put", name_rows(wanted[moved], rows$names), "elsewhere")
  } else if (length(paired) > 0) {
    given <- enumerate(encodeString(labels[paired], quote = "\""))
    paste("that pairs", given, "with", name_rows(wanted[paired], rows$names))
  }
  if (!is.null(fault)) {
    warn(
      paste0("`", arg, "` is matched by position, although ", fault),
      ". To match by name, give each row's name once, as text."
    )
  }
}

# The cell of the table `x` for each cell of `table`. Dimensions are paired by
# their own names, or else by their levels, and then the levels by the rule.
match_cells <- function(x, arg, table) {
  titles <- function(a) names(dimnames(a)) %||% character(length(dim(a)))
  agreement <- function(order) {
    shared <- mapply(
      function(j, k) any(dimnames(x)[[j]] %in% dimnames(table)[[k]]),
      order,
      seq_along(order)
    )
    same_title <- nzchar(titles(table)) & titles(x)[order] == titles(table)
    (length(order) + 1) * sum(same_title) + sum(shared)
  }
  orders <- dimension_orders(x)
  order <- orders[[which.max(vapply(orders, agreement, 1))]]
  cells <- aperm(array(seq_along(x), dim(x)), order)
  positions <- lapply(seq_along(order), function(k) {
    levels <- new_rows(dim(table)[[k]], dimnames(table)[[k]])
    match_rows(dimnames(x)[[order[[k]]]], dim(cells)[[k]], arg, levels) %||%
      abort(
        "`",
        arg,
        "` is a ",
        paste(dim(x), collapse = " by "),
        " table, whose names do not match it to the ",
        paste(dim(table), collapse = " by "),
        " table of rows."
      )
  })
  c(do.call(`[`, c(list(cells), positions)))
}

# Every order of this many dimensions is tried, which makes 720.
most_dimensions <- 6

# The orders in which a table's dimensions may stand, its own first.
dimension_orders <- function(x) {
  orders <- function(left) {
    if (length(left) == 1) {
      return(list(left))
    }
    from <- function(k) lapply(orders(left[-k]), function(o) c(left[[k]], o))
    unlist(lapply(seq_along(left), from), recursive = FALSE)
  }
  if (length(dim(x)) > most_dimensions) {
    abort("A table can have at most ", most_dimensions, " dimensions.")
  }
  orders(seq_along(dim(x)))
}

# Positions of the rows that `parm` picks, in the order asked. A name picks
# every row that has it, or else every row of that term.
select_rows <- function(parm, rows, arg = "parm", terms_first = FALSE) {
  if (!is.character(parm) && !is.factor(parm)) {
    if (!is_position(parm, rows$n)) {
      abort("`", arg, "` must hold names, or positions from 1 to ", rows$n, ".")
    }
    return(seq_len(rows$n)[as.vector(parm)])
  }
  as.integer(unlist(named_rows(as.character(parm), rows, arg, terms_first)))
}

# A list with the rows of each name in `asked`.
named_rows <- function(asked, rows, arg, terms_first = FALSE) {
  term <- if (!is.null(rows$term)) recycle(rows$term, rows$n)
  keys <- if (terms_first) list(term, rows$names) else list(rows$names, term)
  # Rows that share a name are printed with a number after it.
  shown <- rows[["shown"]] %||% unique_names(rows$names %||% character(rows$n))
  keys <- c(keys, list(shown))
  distinct <- unique(asked)
  found <- vector("list", length(distinct))
  for (key in keys) {
    open <- lengths(found) == 0
    index <- match(key, distinct, incomparables = NA)
    found[open] <- split(seq_along(key), factor(index, seq_along(found)))[open]
  }
  absent <- distinct[lengths(found) == 0]
  if (length(absent) > 0) {
    abort(
      "`",
      arg,
      "` names what is not there: ",
      enumerate(encodeString(absent, quote = "\"")),
      ".",
      if (anyNA(term)) {
        paste(
          " The terms of this model cannot be read for certain, so name its",
          "coefficients instead."
        )
      }
    )
  }
  found[match(asked, distinct)]
}

is_position <- function(x, n) {
  if (is.logical(x)) {
    return(length(x) == n && !anyNA(x))
  }
  is.numeric(x) &&
    !anyNA(x) &&
    all(x == trunc(x) & abs(x) <= n) &&
    (all(x > 0) || all(x < 0))
}

unique_names <- function(names) {
  blank <- is.na(names) | !nzchar(names)
  if (any(blank)) {
    names[blank] <- which(blank)
  }
  if (anyDuplicated(names)) make.unique(names) else names
}

# A data frame's row names, unless they are only numbers.
row_names_of <- function(x) {
  names <- .row_names_info(x, 0L)
  if (is.character(names)) names
}

join_columns <- function(parts) {
  lapply(stats::setNames(nm = names(parts[[1]])), function(name) {
    unlist(lapply(parts, `[[`, name), use.names = FALSE)
  })
}
