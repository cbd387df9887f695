# Matching coefficients to the rows of a covariance matrix.

# `found`, with a vector of estimates and the `column` of the design that each
# is for. A matrix of them takes the order and the names of the covariance
# matrix: "response:term" for `lm()`, "level:term" for `multinom()`.
flat_estimates <- function(found, covariance) {
  estimate <- found[["estimate"]]
  if (!is.matrix(estimate) || ncol(estimate) == 1) {
    found$estimate <- stats::setNames(c(estimate), names_of(estimate))
    found$column <- found[["column"]] %||% names_of(estimate)
    return(found)
  }
  for (values in list(estimate, t(estimate))) {
    outer <- colnames(values) %||% character(ncol(values))
    found$column <- rownames(values)[row(values)]
    names <- paste(outer[col(values)], found$column, sep = ":")
    if (all(names[!is.na(values)] %in% rownames(covariance))) {
      found$estimate <- stats::setNames(c(values), names)
      return(found)
    }
  }
  if (!is.null(covariance)) {
    abort("The matrix `coef(model)` cannot be matched to the names of `vcov`.")
  }
  replace(found, "column", list(NULL))
}

# The degrees of freedom that a covariance matrix states, or NULL. fixest writes
# `df.t` on every matrix, but uses it only for a model whose tests are t.
covariance_df <- function(covariance, own_df) {
  stated <- attributes(covariance)
  uses_z <- length(own_df) > 0 && all(own_df == Inf, na.rm = TRUE)
  stated[["df"]] %||% stated[["degf.bmca"]] %||% if (!uses_z) stated[["df.t"]]
}

# Where the estimates are `combinations` of a model's coefficients, a matrix may
# be that of the coefficients.
combined_covariance <- function(covariance, combinations, rows) {
  labels <- rownames(covariance)
  inner <- colnames(combinations)
  of_inner <- length(inner) > 0 &&
    all(inner %in% intersect(labels, colnames(covariance))) &&
    !(length(rows$names) > 0 && all(rows$names %in% labels))
  if (!of_inner) {
    return(covariance)
  }
  covariance <- as.matrix(covariance)[inner, inner, drop = FALSE]
  unname(combinations %*% tcrossprod(covariance, combinations))
}

# Whether `covariance` is the one behind these standard errors. Taking rows of a
# table may leave its matrix as it was.
gives_errors <- function(covariance, se) {
  is.matrix(covariance) &&
    identical(dim(covariance), rep(length(se), 2)) &&
    all(abs(diag(covariance) - se^2) <= same_covariance * se^2, na.rm = TRUE) &&
    !anyNA(diag(covariance)[!is.na(se)])
}

# The covariance matrix with a row for each estimate, NA where it has none.
align_covariance <- function(covariance, estimate, rows, parm) {
  names <- rows$names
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
    found <- ifelse(known, cumsum(known), NA_integer_)
  } else {
    asked <- if (is.null(parm)) seq_along(names) else select_rows(parm, rows)
    needed <- intersect(asked, which(!is.na(estimate)))
    found <- match_coefficients(names, labels, needed)
  }
  covariance[found, found, drop = FALSE]
}

match_coefficients <- function(names, labels, needed) {
  # Further parameters, such as a scale, come after the coefficients.
  if (identical(labels[seq_along(names)], names)) {
    return(seq_along(names))
  }
  if (anyDuplicated(names) || anyDuplicated(labels[labels %in% names])) {
    abort("Coefficients with the same name cannot be matched to `vcov`.")
  }
  rows <- match(names, labels)
  absent <- needed[is.na(rows[needed])]
  if (length(absent) > 0) {
    abort(
      "`vcov` has no row for ",
      enumerate(dQuote(names[absent], FALSE)),
      ". Use `parm` to leave out coefficients that have no variance."
    )
  }
  rows
}

# Two ways of computing one covariance matrix agree to this, as correlations.
same_covariance <- 1e-6

is_same_covariance <- function(a, b) {
  sds <- sqrt(abs(diag(b)))
  identical(dim(a), dim(b)) &&
    isTRUE(all(abs(a - b) <= same_covariance * outer(sds, sds)))
}

# In size, between any two estimates that have a finite, positive variance.
largest_correlation <- function(covariance) {
  se <- sqrt(diag(covariance))
  correlation <- covariance / se / rep(se, each = length(se))
  max(0, abs(correlation[upper.tri(correlation)]), na.rm = TRUE)
}
