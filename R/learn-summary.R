# Summaries of the priors that were learnt.

# Quantiles over the rows of the parameters that were learnt, or NULL.
describe_learnt <- function(prior) {
  parts <- Filter(was_learnt, row_priors(prior))
  if (length(parts) > 0) {
    values <- join_columns(lapply(parts, described, "learnt"))
    quantiles <- c(Min = 0, Median = 0.5, Max = 1)
    t(vapply(values, stats::quantile, quantiles, quantiles, na.rm = TRUE))
  }
}

say_learnt <- function(learnt, digits) {
  if (!is.null(learnt)) {
    cat("\nThe learnt priors, over the rows:\n")
    text <- t(apply(learnt, 1, format, digits = digits))
    print(text, quote = FALSE, right = TRUE)
  }
}

# What to say where `n` coefficients of a model learnt from others that are not
# among them, or NULL. A learnt prior's `among` is how many learnt together.
learnt_note <- function(record, n) {
  if (is.null(record$term) || procedure_of(record)$selects) {
    return(NULL)
  }
  parts <- row_priors(record$prior)
  among <- vapply(parts, function(part) part[["among"]] %||% 0L, 1L)
  sizes <- if (length(parts) > 1) tabulate(record$prior$index) else n
  here <- rowsum(sizes, among)
  among <- sort(unique(among))
  if (any(here < among)) {
    paste0(
      "The prior was learnt from ",
      enumerate(among[here < among]),
      " rows, of which this result has ",
      enumerate(here[here < among]),
      ". To leave some out, name them beforehand, as in ",
      "prior = list(\"adaptive\", name = \"flat\")."
    )
  }
}
