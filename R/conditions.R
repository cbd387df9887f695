# Classed errors and warnings, and the phrases that they share.

abort <- function(...) {
  stop(errorCondition(paste0(...), class = "fabcr_error"))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "fabcr_warning"))
}

# Evaluates a call to other people's code, and gives its errors our class.
rethrow <- function(expr, context = "") {
  withCallingHandlers(expr, error = function(problem) {
    if (!inherits(problem, "fabcr_error")) {
      abort(context, conditionMessage(problem))
    }
  })
}

# "a, b and c", or "a, b, c, d, e and 12 more".
enumerate <- function(items, most = 5, last = "and") {
  items <- as.character(c(
    utils::head(items, most),
    if (length(items) > most) paste(length(items) - most, "more")
  ))
  n <- length(items)
  if (n < 2) {
    return(paste(items, collapse = ""))
  }
  paste(paste(items[-n], collapse = ", "), last, items[[n]])
}

# "row 3", or "rows 3 (TP53) and 7 (BRCA1)" where the rows have names.
name_rows <- function(rows, names = NULL) {
  labels <- rows
  if (!is.null(names)) {
    named <- !is.na(names[rows]) & nzchar(names[rows]) & names[rows] != rows
    labels[named] <- paste0(rows[named], " (", names[rows][named], ")")
  }
  paste(if (length(rows) == 1) "row" else "rows", enumerate(labels))
}

`%||%` <- function(x, y) if (is.null(x)) y else x
