# Reading what earlier releases saved.

# In format 1 the witness, if there was one, was the lower ends.
record_format_1 <- function(x, record) {
  if (is.null(record$witness) || identical(record$witness, x$lower)) {
    claim_format_1(record)
  }
}

# In format 2 the witness of a long result was evenly spaced rows and, if its
# record ran along the rows, every lower end. It holds no more to check against.
record_format_2 <- function(record, columns, names) {
  # It held the estimates twice.
  record$witness$columns <- record$witness$columns[names(columns)]
  witness <- record$witness
  copied <- length(witness$columns$lower)
  if (copied < witness$rows) {
    rows <- round(seq(1, witness$rows, length.out = copied))
    same <- identical(lapply(columns, `[`, rows), witness$columns) &&
      identical(witness$lower %||% columns$lower, columns$lower)
    if (same) record
  } else if (identical(columns, witness$columns)) {
    record
  } else {
    sorted_record(record, columns, names)
  }
}

# Before format 4, a prior that was learnt along an axis held its rows' places.
positions_format_3 <- function(record, n) {
  parts <- row_priors(record$prior)
  for (k in which(lengths(lapply(parts, `[[`, "axis")) > 0)) {
    index <- record$prior[["index"]] %||% rep(1L, n)
    near <- structure(parts[[k]]$position, axis = parts[[k]]$axis)
    record <- with_positions(record, near, which(index == k), n)
    parts[[k]][c("position", "axis")] <- NULL
    record$prior <- prior_by_row(parts, index)
  }
  record
}

# And a selection named its own procedure.
procedure_format_3 <- function(record) {
  record$procedure <- record[["procedure"]] %||% record$selection$adjust
  record$selection$adjust <- NULL
  record
}

# In format 1 the coverage was a phrase, which left out what a learnt prior
# needs, except for genes.
claim_format_1 <- function(record) {
  phrase <- record$coverage
  if (is.character(phrase)) {
    record$coverage <- new_coverage(
      sub("[ ,].*", "", phrase),
      if (endsWith(phrase, "limma's model")) limma_condition
    )
  }
  record
}

# The intervals of a fit, which had no terms before format 3. In format 1 they
# did not say that their priors were learnt with its covariance matrix.
earlier_fit <- function(fit) {
  intervals <- fit$intervals
  record <- attr(intervals, "fab")
  record$term <- assigned_terms(fit$assign, fit$terms)
  record$coverage <- as_coverage(record$coverage, dependence = "known")
  structure(intervals, fab = record)
}

# Before format 3 a multinomial region had the class "fab_region" alone.
#' @rawNamespace S3method(confint, fab_region, confint.fab_multinomial)
#' @rawNamespace S3method(glance, fab_region, glance.fab_multinomial)
#' @rawNamespace S3method(p_values, fab_region, multinomial_p_values)
#' @rawNamespace S3method(plot, fab_region, plot.fab_multinomial)
#' @rawNamespace S3method(print, fab_region, print.fab_multinomial)
#' @rawNamespace S3method(region_figure, fab_region, multinomial_figure)
#' @rawNamespace S3method(tidy, fab_region, tidy.fab_multinomial)
NULL
