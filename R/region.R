# What the two kinds of region share. A multinomial region has the class
# "fab_region" alone, so the methods for that class are its own.

# The p-value of a vector, or of each row of a matrix.
region_p_values <- function(region, null) UseMethod("region_p_values")

# The figure that `plot()` and `autoplot()` draw.
region_figure <- function(region, ...) UseMethod("region_figure")

# `null` as a matrix with a column for each element of `estimate`, in its order.
null_rows <- function(null, estimate, value, parts) {
  k <- length(estimate)
  null <- if (is.data.frame(null)) as.matrix(null) else null
  if ((if (is.matrix(null)) ncol(null) else length(null)) != k) {
    abort(
      "`null` must have one ",
      value,
      " for each of the ",
      k,
      " ",
      parts,
      "."
    )
  }
  labels <- if (is.matrix(null)) colnames(null) else names(null)
  null <- matrix(as_numbers(null, "null"), ncol = k)
  null[, name_order(labels, estimate), drop = FALSE]
}

# Names in another order say which element of `estimate` each value is for.
name_order <- function(labels, estimate) {
  if (is.null(labels)) {
    return(seq_along(estimate))
  }
  order <- match(names(estimate), labels)
  if (setequal(order, seq_along(estimate))) order else seq_along(estimate)
}
