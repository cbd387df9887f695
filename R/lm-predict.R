#' Predictions with FAB intervals
#'
#' Use this for the mean response of a [fab_lm()] fit at given predictors. The
#' predictions are those of least squares. `interval = "confidence"` adds the
#' FAB interval for that mean; its prior is for the mean less any offset.
#' `interval = "prediction"` gives the classical interval for a new observation,
#' whose own noise no prior on the mean can reduce.
#'
#' A row that the fit does not determine, because it depends on aliased
#' coefficients, gets `NA` and a warning.
#'
#' @param object A `fab_lm`.
#' @param newdata An optional data frame of predictors. By default, the data
#'   that were fitted.
#' @param se.fit `TRUE` or `FALSE`: whether to return standard errors too.
#' @param interval A string: `"none"`, `"confidence"` or `"prediction"`.
#' @param type A string: `"response"`, or `"terms"` as in [predict.lm()].
#' @param na.action A function that deals with missing values in `newdata`.
#' @param weights Numeric and positive: the weights of the new observations,
#'   for a prediction interval. Or a one-sided formula, such as `~w`, that
#'   gives them from `newdata`. By default 1, or those of the fitted data.
#' @param ... With `type = "terms"`, arguments of [predict.lm()]. Otherwise its
#'   `scale`, `df`, `pred.var` and `tol` are refused, and other arguments are
#'   treated as [those of other packages][fab-tables] are by `tidy()`.
#' @param rankdeficient A string: what to do with a row that the fit does not
#'   determine. `"NAwarn"` gives `NA` and a warning, and `"NA"` only the `NA`.
#'   The other choices of [predict.lm()], `"warnif"`, `"simple"` and
#'   `"non-estim"`, ask for an arbitrary number, and so refuse such a row.
#' @param level A number between 0 and 1. The fit's by default.
#' @param prior A prior in any form that [fab_interval()] takes. The default is
#'   the fit's, or the unnamed element of its list. If that was learnt, or has a
#'   value for each coefficient, the flat prior is used, with a warning.
#' @return As for [predict.lm()]: a vector, or a matrix with the columns `fit`,
#'   `lwr` and `upr`. With `se.fit`, a list that holds it.
#' @examples
#' fit <- fab_lm(mpg ~ wt, mtcars)
#' cars <- data.frame(wt = c(2.5, 3.5))
#' predict(fit, cars, interval = "confidence")
#' predict(
#'   fit, cars,
#'   interval = "confidence", prior = prior_horseshoe(location = c(24, 19))
#' )
#' @export
predict.fab_lm <- function(
  object,
  newdata = NULL,
  se.fit = FALSE,
  interval = "none",
  level = NULL,
  prior = NULL,
  type = "response",
  na.action = stats::na.pass,
  weights = NULL,
  ...,
  rankdeficient = "NAwarn"
) {
  check_version(object$version)
  interval <- choose_word(
    interval,
    c("none", "confidence", "prediction"),
    "interval"
  )
  level <- check_level(level %||% object$level)
  rankdeficient <- choose_word(
    rankdeficient,
    c("NAwarn", "NA", "warnif", "simple", "non-estim"),
    "rankdeficient"
  )
  dots <- list(...)
  if (choose_word(type, c("response", "terms"), "type") == "terms") {
    for_lm <- c("terms", "scale", "df", "pred.var", "tol")
    dots[for_lm] <- NULL
    tolerate_dots(dots, stats::predict.lm, prediction_requests)
    given <- list(
      as_lm(object),
      newdata = newdata,
      se.fit = se.fit,
      interval = interval,
      level = level,
      type = "terms",
      na.action = na.action,
      weights = weights,
      ...
    )
    # `predict.lm()` tells an argument that is NULL from one that is missing.
    return(rethrow(do.call("predict", Filter(Negate(is.null), given))))
  }
  tolerate_dots(dots, predict.fab_lm, prediction_requests)
  rows <- rethrow(prediction_rows(object, newdata, na.action, rankdeficient))
  combined <- combine(object, rows$x)
  fit <- stats::setNames(combined$estimate + rows$offset, combined$names)
  if (interval == "confidence") {
    ends <- combination_intervals(object, combined, prior, level)
    fit <- cbind(
      fit = fit,
      lwr = ends$lower + rows$offset,
      upr = ends$upper + rows$offset
    )
  } else if (interval == "prediction") {
    if (inherits(weights, "formula")) {
      weights <- formula_weights(weights, newdata %||% object$model)
    }
    weights <- weights %||% if (is.null(newdata)) object$weights
    se <- stats::setNames(combined$se, combined$names)
    half <- prediction_margin(object, se, weights, prior, level)
    fit <- cbind(fit = fit, lwr = fit - half, upr = fit + half)
  }
  pad <- function(values) stats::napredict(rows$dropped, values)
  if (!check_flag(se.fit, "se.fit")) {
    return(pad(fit))
  }
  list(
    fit = pad(fit),
    se.fit = pad(stats::setNames(combined$se, combined$names)),
    df = object$df,
    residual.scale = object$sigma
  )
}

# Scripts for `lm()` shorten its choices, as in `interval = "conf"`.
choose_word <- function(word, choices, arg) {
  found <- if (is.character(word) && length(word) == 1) pmatch(word, choices)
  if (length(found) == 1 && !is.na(found)) {
    return(choices[[found]])
  }
  check_choice(word, choices, arg)
}

formula_weights <- function(formula, data) {
  if (length(formula) != 2) {
    abort("A formula given as `weights` must be one-sided, as in `~w`.")
  }
  rethrow(
    eval(formula[[2]], plain_columns(data), environment(formula)),
    "`weights` cannot be evaluated: "
  )
}

prediction_rows <- function(fit, newdata, na.action, rankdeficient) {
  if (is.null(newdata)) {
    return(list(
      x = model.matrix(fit),
      offset = fit$offset %||% 0,
      dropped = fit$na.action
    ))
  }
  terms <- stats::delete.response(fit$terms)
  # The offset argument is evaluated with the frame, so it loses the same rows.
  build <- quote(stats::model.frame(
    terms,
    plain_columns(newdata),
    na.action = na.action,
    xlev = fit$xlevels
  ))
  build$offset <- fit$call$offset
  frame <- plain_columns(eval(build))
  stats::.checkMFClasses(attr(terms, "dataClasses"), frame)
  x <- model.matrix(terms, frame, fit$contrasts)
  unknown <- which(!is_estimable(fit, x))
  if (length(unknown) > 0) {
    report_undetermined(unknown, rankdeficient)
    x[unknown, ] <- NA
  }
  list(x = x, offset = as.vector(stats::model.offset(frame) %||% 0))
}

report_undetermined <- function(rows, rankdeficient) {
  cause <- "The prediction depends on aliased coefficients"
  switch(
    rankdeficient,
    "NA" = NULL,
    NAwarn = warn(cause, ", so it is NA, in ", name_rows(rows), "."),
    abort(cause, " in ", name_rows(rows), ". Use `rankdeficient = \"NA\"`.")
  )
}

prediction_margin <- function(fit, se, weights, prior, level) {
  if (fit$noise == "error_cov") {
    abort(
      "A prediction interval needs the new errors' covariance, which ",
      "`error_cov` does not give."
    )
  }
  if (!is.null(prior) && as_prior(prior)$family != "flat") {
    abort("A prediction interval takes no `prior`: it is the classical one.")
  }
  if (is.null(weights) && !is.null(fit$weights)) {
    warn("The fit is weighted; new observations are taken to have weight 1.")
  }
  weights <- one_or_each(weights %||% 1, "weights", rows_of(se), "prediction")
  refuse_rows(weights < 0, "weights", "at least 0")
  stats::qt((1 - level) / 2, fit$df, lower.tail = FALSE) *
    fit$sigma *
    sqrt((se / fit$sigma)^2 + 1 / weights)
}
