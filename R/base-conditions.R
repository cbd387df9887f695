# Classed errors and warnings, and those of other people's code.

abort <- function(...) {
  stop(errorCondition(paste0(...), class = "fabcr_error"))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "fabcr_warning"))
}

# Evaluates a call to other people's code, and gives its errors our class.
rethrow <- function(expr, context = "", advice = "") {
  withCallingHandlers(expr, error = function(problem) {
    if (!inherits(problem, "fabcr_error")) {
      abort(context, conditionMessage(problem), advice)
    }
  })
}

`%||%` <- function(x, y) if (is.null(x)) y else x

# The value of other people's code, or NULL if it fails. What it says of a
# model that it was only asked about in passing is not passed on.
attempt <- function(expr) {
  tryCatch(
    {
      utils::capture.output(value <- suppressMessages(suppressWarnings(expr)))
      value
    },
    error = function(problem) NULL
  )
}
