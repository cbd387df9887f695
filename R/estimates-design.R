# What a model's design matrix tells of its coefficients.

# The design matrix, and the column of each coefficient in it, or NA. A prefix
# such as "response:" is passed over.
coefficient_design <- function(model, names, ...) {
  x <- attempt(stats::model.matrix(model, ...))
  columns <- match(names, colnames(x))
  prefixed <- is.na(columns)
  columns[prefixed] <- match(sub("^[^:]*:", "", names[prefixed]), colnames(x))
  list(x = x, columns = columns)
}

# The label of the term of each of `n` coefficients, or NA.
coefficient_terms <- function(model, names, n) {
  design <- coefficient_design(model, names)
  if (is.null(design$x) && inherits(model, c("lme", "gls"))) {
    data <- attempt(nlme::getData(model))
    design <- coefficient_design(stats::formula(model), names, data)
  }
  labels <- attempt(attr(stats::terms(model), "term.labels"))
  assign <- attr(design$x, "assign")
  if (is.null(names) || is.null(labels) || !is.numeric(assign)) {
    return(rep(NA_character_, n))
  }
  c("(Intercept)", labels)[assign[design$columns] + 1]
}

# A typical change in the predictor of each of these coefficients.
model_units <- function(model, names, covariance) {
  design <- coefficient_design(model, names)
  if (length(names) > 0 && !anyNA(design$columns)) {
    design_units(design$x)[design$columns]
  } else if (!is.null(design$x %||% attempt(stats::terms(model)))) {
    covariance_units(covariance)
  } else {
    rep(1, nrow(covariance))
  }
}
