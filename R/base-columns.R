# Columns of any type: adding them beside others, and showing them as text.

# Unlike `list2DF()`, it takes columns that are matrices or data frames.
new_frame <- function(columns, n) {
  structure(
    c(columns),
    names = as.character(names(columns)),
    row.names = .set_row_names(n),
    class = "data.frame"
  )
}

# bit64 4.8 ignores an index that reaches its `[` through `lapply()`.
column_rows <- function(x, rows) {
  if (length(dim(x)) < 2) x[rows] else x[rows, , drop = FALSE]
}

# The list `own`, and then the `others`, which are not copied. One whose name is
# in `own` is left out if it holds the same values. Otherwise it gets the suffix
# ".data", as does one whose name is `reserved`.
with_columns <- function(own, others, reserved = NULL) {
  for (j in seq_along(others)) {
    name <- names(others)[[j]]
    name <- if (name %in% c("", NA)) paste0("V", j) else name
    column <- .subset2(others, j)
    if (!name %in% names(own) || !is_repeat(own[[name]], column)) {
      own[free_name(name, c(names(own), reserved))] <- list(column)
    }
  }
  own
}

free_name <- function(name, taken) {
  if (name %in% taken) free_name(paste0(name, ".data"), taken) else name
}

# Two ways of computing one statistic or p-value agree to this share.
same_number <- 1e-10

# Whether two columns hold the same numbers, or else the same text.
is_repeat <- function(x, y) {
  is_number <- function(x) is.numeric(x) && !inherits(x, "integer64")
  agree <- function(x, y) {
    if (!is_number(x) || !is_number(y)) {
      return(identical(as_text(x), as_text(y)))
    }
    x <- as_numbers(x, "data")
    y <- as_numbers(y, "data")
    close <- x == y | abs(x - y) <= same_number * pmin(abs(x), abs(y))
    isTRUE(all(close | is.na(x) & is.na(y)))
  }
  comparable <- is.atomic(x) && is.atomic(y) && length(x) == length(y)
  # Most columns that differ do so at once, which spares a pass over them.
  first <- seq_len(min(length(x), 10))
  identical(x, y) || comparable && agree(x[first], y[first]) && agree(x, y)
}

# Text for each value: a code's label where it has one, and every digit of an
# id.
as_text <- function(x) {
  if (inherits(x, "haven_labelled")) {
    labels <- attr(x, "labels", exact = TRUE)
    codes <- as.vector(unclass(x))
    found <- match(codes, labels, incomparables = NA)
    known <- which(!is.na(found))
    return(replace(as_text(codes), known, names(labels)[found[known]]))
  }
  if (inherits(x, "integer64") && !requireNamespace("bit64", quietly = TRUE)) {
    abort("A column is an integer64, which needs the bit64 package.")
  }
  text <- as.character(x)
  if (is.double(x) && !is.object(x)) {
    whole <- which(x == round(x) & abs(x) <= 2^53)
    text[whole] <- sprintf("%.0f", x[whole] + 0)
  }
  as.vector(text)
}

# What an argument that labels rows was given, as text.
as_labels <- function(x, arg) {
  if (!is.atomic(x) && !inherits(x, "POSIXlt") || NCOL(x) > 1) {
    abort("`", arg, "` must be a vector, not ", describe_type(x), ".")
  }
  as_text(x)
}
