#' Diagnostics and tests for a FAB regression
#'
#' Check and compare [fab_lm()] fits as you would those of [lm()]. Use `as_lm()`
#' for the plain `lm`, where a function should see nothing else.
#'
#' What concerns the least squares fit alone is left to the methods for `lm`:
#' `anova()`, `drop1()`, `add1()`, `step()`, `extractAIC()`, `hatvalues()`,
#' `rstandard()`, `rstudent()`, `cooks.distance()`, `dfbeta()`, `dfbetas()`,
#' `influence()`, `alias()`, `dummy.coef()`, `effects()`, `simulate()`,
#' `case.names()`, `variable.names()`, `labels()` and `plot(fit, which = )`.
#' Each of these decomposes the design again. They estimate the residual sd
#' even where `sigma` was given, and refuse a fit with `error_cov`.
#'
#' A fit also works in packages that take an `lm`, such as sandwich, lmtest,
#' car, emmeans, multcomp and mice, and they give their classical results. For
#' FAB intervals, pass those results to [fab_coef()]. emmeans and multcomp
#' respect a known `sigma` or `error_cov`.
#'
#' `confint()` of a fit gives FAB intervals, whoever calls it, and so do
#' [tables][fab-tables] such as those of modelsummary and parameters.
#'
#' @param fit A `fab_lm`.
#' @return An `lm`.
#' @examples
#' fit <- fab_lm(mpg ~ wt + hp, mtcars)
#' anova(fit)
#' head(cooks.distance(fit))
#' head(dffits(as_lm(fit)))
#' @aliases fab_lm-diagnostics
#' @export
as_lm <- function(fit) {
  check_given("fit")
  check_ordinary(fit)
  x <- model.matrix(fit)
  y <- stats::setNames(response_of(fit$model), rownames(x))
  plain <- if (is.null(fit$weights)) {
    stats::lm.fit(x, y, offset = fit$offset)
  } else {
    stats::lm.wfit(x, y, fit$weights, offset = fit$offset)
  }
  described_lm(fit, plain)
}

check_ordinary <- function(fit) {
  check_fit(fit)
  if (fit$noise == "error_cov") {
    abort(
      "A fit with `error_cov` is not ordinary least squares: it has no `lm`."
    )
  }
}

# `plain` as an `lm`, with what says which model and data were fitted.
described_lm <- function(fit, plain) {
  for (part in c("na.action", "offset", "contrasts", "xlevels", "terms")) {
    plain[[part]] <- fit[[part]]
  }
  plain$model <- fit$model
  own <- names(fit$call) %in% c("prior", "level", "sigma", "error_cov", "df")
  plain$call <- fit$call[!own]
  plain$call[[1]] <- quote(stats::lm)
  # Users leave attributes on a model for other packages, such as `cluster`.
  for (name in setdiff(names(attributes(fit)), "names")) {
    attr(plain, name) <- attr(fit, name)
  }
  structure(plain, class = "lm")
}

#' @importFrom stats add1 alias anova case.names cooks.distance dfbeta dfbetas
#' @importFrom stats drop1 dummy.coef effects extractAIC hatvalues influence
#' @importFrom stats rstandard rstudent simulate variable.names
#' @export
anova.fab_lm <- function(object, ...) {
  convert <- function(x) if (inherits(x, "fab_lm")) as_lm(x) else x
  do.call(anova, lapply(list(object, ...), convert))
}

#' @export
drop1.fab_lm <- function(object, scope, ...) drop1(as_lm(object), scope, ...)

#' @export
add1.fab_lm <- function(object, scope, ...) add1(as_lm(object), scope, ...)

#' @export
extractAIC.fab_lm <- function(fit, scale = 0, k = 2, ...) {
  extractAIC(as_lm(fit), scale, k, ...)
}

#' @export
simulate.fab_lm <- function(object, nsim = 1, seed = NULL, ...) {
  simulate(as_lm(object), nsim, seed, ...)
}

#' @export
hatvalues.fab_lm <- function(model, ...) hatvalues(as_lm(model), ...)

#' @export
rstandard.fab_lm <- function(model, ...) rstandard(as_lm(model), ...)

#' @export
rstudent.fab_lm <- function(model, ...) rstudent(as_lm(model), ...)

#' @export
cooks.distance.fab_lm <- function(model, ...) cooks.distance(as_lm(model), ...)

#' @export
dfbeta.fab_lm <- function(model, ...) dfbeta(as_lm(model), ...)

#' @export
dfbetas.fab_lm <- function(model, ...) dfbetas(as_lm(model), ...)

#' @export
influence.fab_lm <- function(model, ...) influence(as_lm(model), ...)

#' @export
alias.fab_lm <- function(object, ...) alias(as_lm(object), ...)

#' @export
dummy.coef.fab_lm <- function(object, ...) dummy.coef(as_lm(object), ...)

#' @export
effects.fab_lm <- function(object, ...) effects(as_lm(object), ...)

#' @export
case.names.fab_lm <- function(object, ...) case.names(as_lm(object), ...)

#' @export
variable.names.fab_lm <- function(object, ...) {
  variable.names(as_lm(object), ...)
}

#' @export
labels.fab_lm <- function(object, ...) labels(as_lm(object), ...)
