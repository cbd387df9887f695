#' Methods for a FAB regression
#'
#' Use `confint()`, `coef(type = "focal")`, `tidy()`, `summary()`, `plot()` and
#' [fab_pvalue()] for the FAB results of a [fab_lm()] fit. None of them refits
#' the model.
#'
#' `coef()`, `vcov()`, `fitted()` and `residuals()` give the least squares
#' results, so other packages can use them together.
#' [`predict()`][predict.fab_lm] gives the least squares predictions, but with
#' `interval = "confidence"` their intervals are FAB ones.
#'
#' `nobs()`, `sigma()`, `df.residual()`, `deviance()`, `logLik()`, `AIC()`,
#' `formula()`, `terms()`, `model.frame()`, `model.matrix()`, `weights()` and
#' `update()` work as for an `lm`. So do the [diagnostics][fab_lm-diagnostics].
#'
#' @param object,x A `fab_lm`.
#' @param parm A character or numeric vector: the names or positions of the
#'   coefficients wanted. All of them by default.
#' @param level,conf.level A number between 0 and 1. The fit's by default.
#' @param prior A prior in any form that [fab_lm()] takes. The fit's by
#'   default.
#' @param type A string. For `coef()`, `"ols"` or `"focal"`. For `residuals()`,
#'   as in [residuals.lm()].
#' @param complete `TRUE` or `FALSE`: whether to include aliased coefficients,
#'   as `NA`.
#' @param digits A whole number: the significant digits to show.
#' @param exponentiate `TRUE` or `FALSE`: whether to apply [exp()] to the ends,
#'   as for a logged response.
#' @param correlation `TRUE` or `FALSE`: whether the summary is to hold the
#'   correlations of the estimates.
#' @param effects,parametric A string, and `TRUE` or `FALSE`. They change
#'   nothing, and are there because `mice::pool()` gives them.
#' @param ... For `tidy()` and `print()`, passed to the
#'   [method for intervals][fab_interval-methods]. `vcov()` ignores it, as it
#'   does for an `lm`. `glance()` takes what [other packages][fab-tables] pass.
#'   Otherwise it must be empty.
#' @return `confint()` returns a matrix, labelled as [confint.lm()] labels it.
#'   The two tails of a FAB interval are not equal: the labels only identify
#'   the level.
#'
#'   `summary()` returns a list with the components of [summary.lm()], and the
#'   FAB results in `intervals`, `p.values` and
#'   [`mean_ratio`][fab_interval-methods]. `tidy()` and `glance()` return data
#'   frames with broom's column names, and `glance()` adds `mean.ratio`.
#' @examples
#' fit <- fab_lm(mpg ~ wt + qsec + drat, mtcars, level = 0.9)
#' coef(fit, type = "focal")
#' confint(fit, c("qsec", "drat"), prior = "laplace")
#' tidy(fit)
#' glance(fit)
#' @name fab_lm-methods
NULL

#' @rdname fab_lm-methods
#' @export
confint.fab_lm <- function(
  object,
  parm,
  level = NULL,
  prior = NULL,
  exponentiate = FALSE,
  ...
) {
  check_dots(...)
  intervals <- intervals_of(object)
  if (!is.null(prior)) {
    intervals <- coefficient_intervals(object, prior, level %||% object$level)
  }
  confint(intervals, parm, level, exponentiate)
}

#' @rdname fab_lm-methods
#' @export
coef.fab_lm <- function(object, type = "ols", complete = TRUE, ...) {
  check_dots(...)
  values <- object$coefficients
  if (check_choice(type, c("ols", "focal"), "type") == "focal") {
    values[] <- intervals_of(object)$focal
  }
  if (check_flag(complete, "complete")) values else values[object$kept]
}

#' @rdname fab_lm-methods
#' @export
vcov.fab_lm <- function(object, complete = TRUE, ...) {
  names <- names(object$coefficients)
  p <- length(names)
  covariance <- matrix(NA_real_, p, p, dimnames = list(names, names))
  kept <- object$kept
  covariance[kept, kept] <- tcrossprod(object$sigma * object$root)
  if (check_flag(complete, "complete")) {
    return(covariance)
  }
  covariance[kept, kept, drop = FALSE]
}

#' @rdname fab_lm-methods
#' @export
residuals.fab_lm <- function(object, type = "working", ...) {
  check_dots(...)
  types <- c("working", "response", "deviance", "pearson", "partial")
  type <- check_choice(type, types, "type")
  stats::residuals.lm(if (type == "partial") as_lm(object) else object, type)
}

#' @importFrom stats coef confint nobs predict sigma vcov
#' @export
nobs.fab_lm <- function(object, ...) object$rank + object$df.residual

#' @export
sigma.fab_lm <- function(object, ...) object$sigma

#' @importFrom stats deviance logLik
#' @export
deviance.fab_lm <- function(object, ...) object$residual_norm^2

#' @export
logLik.fab_lm <- function(object, ...) {
  estimated <- object$noise == "estimated"
  if (estimated && ...length() > 0) {
    return(logLik(as_lm(object), ...))
  }
  check_dots(...)
  n <- nobs(object)
  sd <- if (estimated) object$residual_norm / sqrt(n) else object$sigma
  weights <- object$weights %||% 1
  log_determinant <- object$log_determinant %||% -sum(log(weights[weights > 0]))
  value <- -n *
    log(sqrt(2 * pi) * sd) -
    (log_determinant + (object$residual_norm / sd)^2) / 2
  structure(
    value,
    nall = n,
    nobs = n,
    df = object$rank + as.double(estimated),
    class = "logLik"
  )
}

#' @importFrom stats formula model.frame model.matrix
#' @export
formula.fab_lm <- function(x, ...) formula(x$terms)

#' @export
model.frame.fab_lm <- function(formula, ...) {
  if (...length() == 0) formula$model else model.frame(as_lm(formula), ...)
}

#' @export
model.matrix.fab_lm <- function(object, ...) {
  model.matrix(object$terms, model.frame(object, ...), object$contrasts)
}

#' @rdname fab_lm-methods
#' @export
tidy.fab_lm <- function(
  x,
  conf.level = NULL,
  ...,
  effects = "fixed",
  parametric = TRUE
) {
  check_choice(effects, "fixed", "effects")
  check_flag(parametric, "parametric")
  tidy(intervals_of(x), conf.level = conf.level, ...)
}

#' @rdname fab_lm-methods
#' @export
glance.fab_lm <- function(x, ...) {
  tolerate_dots(list(...), glance.fab_lm)
  fit <- goodness_of_fit(x)
  f <- unname(fit$fstatistic %||% rep(NA_real_, 3))
  data.frame(
    r.squared = fit$r.squared,
    adj.r.squared = fit$adj.r.squared,
    sigma = x$sigma,
    statistic = f[[1]],
    p.value = stats::pf(f[[1]], f[[2]], f[[3]], lower.tail = FALSE),
    df = f[[2]],
    logLik = as.double(logLik(x)),
    AIC = stats::AIC(x),
    BIC = stats::BIC(x),
    deviance = deviance(x),
    df.residual = x$df.residual,
    nobs = nobs(x),
    mean.ratio = summary(intervals_of(x))$mean_ratio
  )
}
