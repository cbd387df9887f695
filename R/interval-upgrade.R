# Reading what earlier releases saved.

# In format 1 the coverage was a phrase, which left out what a learnt prior
# needs, except for genes.
method_format_1 <- function(method) {
  phrase <- method$coverage
  if (is.character(phrase)) {
    method$coverage <- new_coverage(
      sub("[ ,].*", "", phrase),
      if (endsWith(phrase, "limma's model")) limma_condition
    )
  }
  method
}

# The intervals of a fit, whose priors were learnt with its covariance matrix.
fit_format_1 <- function(fit) {
  intervals <- fit$intervals
  grade <- attr(intervals, "fab")$coverage
  attr(intervals, "fab")$coverage <- as_coverage(grade, dependence = "known")
  intervals
}
