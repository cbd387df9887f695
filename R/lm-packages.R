# What other packages need in order to treat a fit as an `lm`.

# A fit is made without the QR decomposition that methods for `lm` read, so
# that is computed when it is asked for.
#' @rawNamespace S3method("$", fab_lm, fit_part)
fit_part <- function(x, name) x[[name, exact = FALSE]]

#' @export
`[[.fab_lm` <- function(x, i, exact = TRUE) {
  if (identical(i, "qr") || identical(i, "effects")) {
    return(if (inherits(x, "lm")) as_lm(x)[[i]])
  }
  .subset2(x, i, exact = exact)
}

# Other packages refit a model to get parts that only `lm()` can keep.
#' @importFrom stats update
#' @export
update.fab_lm <- function(object, ..., evaluate = TRUE) {
  lm_only <- c("method", "model", "x", "y", "qr", "singular.ok")
  as_plain <- any(...names() %in% lm_only)
  call <- match.call()
  call[[1]] <- quote(stats::update.default)
  call$object <- if (as_plain) as_lm(object) else object
  call$evaluate <- FALSE
  call <- eval(call, parent.frame())
  if (!as_plain && is_prior_list(object$prior) && !"prior" %in% ...names()) {
    call$prior <- remaining_priors(object, call)
  }
  if (evaluate) eval(call, parent.frame()) else call
}

# The `prior` of an updated `call`, without those of the terms that it has lost.
remaining_priors <- function(fit, call) {
  terms <- if (inherits(call$formula, "formula")) {
    attempt(stats::terms(call$formula))
  }
  if (is.null(terms)) {
    return(call$prior)
  }
  # An interaction is the same in any order of its variables.
  sorted <- function(labels) lapply(strsplit(labels, ":", fixed = TRUE), sort)
  left <- c(labels(terms), if (attr(terms, "intercept") == 1) intercept_term)
  rows <- result_rows(intervals_of(fit))
  lost <- !sorted(rows$term) %in% sorted(left)
  named <- setdiff(names(fit$prior), "")
  is_lost <- function(own) all(lost[own])
  gone <- named[vapply(named_rows(named, rows, "prior"), is_lost, NA)]
  if (length(gone) == 0) {
    return(call$prior)
  }
  prior <- if (all(gone %in% names(call$prior))) call$prior else fit$prior
  if (length(gone) < length(fit$prior)) prior[!names(prior) %in% gone]
}

# `meatCL()` is not generic, and picks its small-sample correction by whether
# the first class is "lm". Its first use of the fit is this call, so it is
# handed the `lm` to go on with.
#' @rawNamespace S3method(sandwich::estfun, fab_lm, estfun_of_fit)
estfun_of_fit <- function(x, ...) {
  check_ordinary(x)
  if (identical(sys.function(sys.parent()), sandwich::meatCL)) {
    assign("x", as_lm(x), envir = parent.frame())
  }
  NextMethod()
}

# n (X'WX)^-1, from the fit's own decomposition.
#' @rawNamespace S3method(sandwich::bread, fab_lm, bread_of_fit)
bread_of_fit <- function(x, ...) {
  check_ordinary(x)
  nobs(x) * unscaled_covariance(x)
}

#' @rawNamespace S3method(sandwich::vcovBS, fab_lm, bootstrap_of_fit)
bootstrap_of_fit <- function(x, ...) sandwich::vcovBS(as_lm(x), ...)

# insight knows a model's test statistic by its first class alone.
#' @rawNamespace S3method(insight::get_predicted, fab_lm, predictions_of_fit)
predictions_of_fit <- function(x, ...) {
  if (inherits(x, "lm")) insight::get_predicted(as_lm(x), ...) else NextMethod()
}

#' @rawNamespace S3method(insight::get_predicted_ci, fab_lm, limits_of_fit)
limits_of_fit <- function(x, ...) insight::get_predicted_ci(as_lm(x), ...)

# multcomp writes 0 for infinite degrees of freedom.
#' @rawNamespace S3method(multcomp::modelparm, fab_lm, parameters_of_fit)
parameters_of_fit <- function(model, ..., df = NULL) {
  NextMethod(df = df %||% if (model$df < Inf) model$df else 0)
}

#' @rawNamespace S3method(emmeans::recover_data, fab_lm, data_of_fit)
data_of_fit <- function(object, ...) {
  plain <- described_lm(object, list(weights = object$weights))
  emmeans::recover_data(plain, ...)
}

#' @rawNamespace S3method(emmeans::emm_basis, fab_lm, basis_of_fit)
basis_of_fit <- function(object, trms, xlev, grid, ...) {
  basis <- emmeans::emm_basis(design_lm(object), trms, xlev, grid, ...)
  basis$bhat <- unname(object$coefficients)
  basis$V <- emmeans::.my.vcov(object, ...)
  basis$dfargs$df <- object$df
  # The design would vouch for a covariance and df that are not its own.
  if (
    object$noise == "error_cov" || !object$df %in% c(object$df.residual, Inf)
  ) {
    basis$model.matrix <- NULL
  }
  basis
}

# The `lm` of a fit's design, whatever the covariance of its errors.
design_lm <- function(fit) {
  fit$noise <- "estimated"
  as_lm(fit)
}
