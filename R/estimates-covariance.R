# Matching coefficients to the rows of a covariance matrix.

# A matrix of coefficients, as a vector in the order and with the names of the
# covariance matrix: "response:term" for `lm()`, "level:term" for `multinom()`.
flatten_coefficients <- function(coefficients, wanted) {
  if (!is.matrix(coefficients) || ncol(coefficients) == 1) {
    return(stats::setNames(c(coefficients), names_of(coefficients)))
  }
  for (values in list(coefficients, t(coefficients))) {
    outer <- colnames(values) %||% character(ncol(values))
    names <- paste(outer[col(values)], rownames(values)[row(values)], sep = ":")
    if (all(names[!is.na(values)] %in% wanted)) {
      return(stats::setNames(c(values), names))
    }
  }
  abort("The matrix `coef(model)` cannot be matched to the names of `vcov`.")
}

# The covariance matrix with a row for each estimate, NA where it has none.
align_covariance <- function(covariance, estimate, names, parm) {
  size <- dim(covariance)
  if (length(size) != 2 || size[[1]] != size[[2]]) {
    abort("`vcov` must be a square matrix, or a function that returns one.")
  }
  labels <- rownames(covariance) %||% colnames(covariance)
  covariance <- matrix(as_numbers(as.matrix(covariance), "vcov"), size[[1]])
  if (is.null(labels) || is.null(names) || identical(labels, names)) {
    known <- !is.na(estimate) | size[[1]] == length(estimate)
    if (sum(known) != size[[1]]) {
      abort(
        "`vcov` has ",
        plural(size[[1]], "row"),
        " and no names to match ",
        "them by, but there are ",
        length(estimate),
        " coefficients."
      )
    }
    rows <- ifelse(known, cumsum(known), NA_integer_)
  } else {
    rows <- match_coefficients(names, labels, !is.na(estimate), parm)
  }
  covariance[rows, rows, drop = FALSE]
}

match_coefficients <- function(names, labels, estimated, parm) {
  if (anyDuplicated(names) || anyDuplicated(labels[labels %in% names])) {
    abort("Coefficients with the same name cannot be matched to `vcov`.")
  }
  rows <- match(names, labels)
  asked <- if (is.null(parm)) seq_along(names) else select_rows(parm, names)
  absent <- intersect(asked, which(is.na(rows) & estimated))
  if (length(absent) > 0) {
    abort(
      "`vcov` has no row for ",
      enumerate(dQuote(names[absent], FALSE)),
      ". Use `parm` to leave out coefficients that have no variance."
    )
  }
  rows
}
