# Units in which the coefficients of a regression are comparable.

# A typical change in each column of a design: from one of its two values to
# the other, or two standard deviations, which is the same for an even split.
design_units <- function(x) {
  typical_change <- function(j) {
    column <- as.double(x[, j])
    ends <- rust_range(column)
    span <- ends[[2]] - ends[[1]]
    if (!isTRUE(span > 0 && span < Inf)) {
      return(if (isTRUE(span == 0 && ends[[1]] != 0)) abs(ends[[1]]) else 1)
    }
    if (all(column == ends[[1]] | column == ends[[2]], na.rm = TRUE)) {
      return(span)
    }
    2 * span * stats::sd(column / span, na.rm = TRUE)
  }
  vapply(seq_len(ncol(x)), typical_change, 1)
}

# The same up to a common factor, where the design is not at hand: the precision
# of a slope, given the others, is in proportion to its predictor's variance.
covariance_units <- function(covariance) {
  se <- sqrt(diag(covariance))
  known <- which(se > 0 & se < Inf)
  correlation <- t(covariance[known, known] / se[known]) / se[known]
  inflation <- tryCatch(diag(solve(correlation)), error = function(problem) 1)
  replace(rep(1, length(se)), known, sqrt(abs(inflation)) / se[known])
}
