# Classed errors and warnings, and those of other people's code.

abort <- function(...) {
  stop(errorCondition(paste0(...), class = "fabcr_error"))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "fabcr_warning"))
}

# One warning for each distinct message in a list of them. It is led by
# `lead(has)`, where `has` says which elements hold it.
warn_once_each <- function(messages, lead) {
  for (message in unique(unlist(messages))) {
    warn(lead(vapply(messages, function(own) message %in% own, NA)), message)
  }
}

# Evaluates a call to other people's code, and gives its errors our class.
rethrow <- function(expr, context = "", advice = "") {
  withCallingHandlers(expr, error = function(problem) {
    if (!inherits(problem, "fabcr_error")) {
      abort(context, conditionMessage(problem), advice)
    }
  })
}

# Evaluates our own code, and adds to its errors.
reword <- function(expr, context = NULL, advice = NULL) {
  withCallingHandlers(expr, fabcr_error = function(problem) {
    abort(context, conditionMessage(problem), advice)
  })
}

# The `value` of `expr`, and the messages of the `warnings` that it holds back.
with_warnings <- function(expr) {
  warnings <- character()
  value <- withCallingHandlers(expr, warning = function(warning) {
    warnings <<- union(warnings, conditionMessage(warning))
    invokeRestart("muffleWarning")
  })
  list(value = value, warnings = warnings)
}

`%||%` <- function(x, y) if (is.null(x)) y else x

# A name for each element, which is "" where it has none.
all_names <- function(x) names(x) %||% character(length(x))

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
