#' Predictions with FAB intervals
#'
#' The predictions are those of least squares. `interval = "confidence"` adds
#' the FAB interval for the mean response; its prior is for that mean, less any
#' offset. `interval = "prediction"` gives the classical interval for a new
#' observation, whose own noise no prior on the mean can reduce.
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
#' @param ... With `type = "terms"`, passed to [predict.lm()]. Otherwise it
#'   must be empty.
#' @inheritParams fab_contrast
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
  ...
) {
  check_version(object$version)
  kinds <- c("none", "confidence", "prediction")
  interval <- check_choice(complete_word(interval, kinds), kinds, "interval")
  level <- check_level(level %||% object$level)
  if (check_choice(type, c("response", "terms"), "type") == "terms") {
    return(predict(
      as_lm(object),
      newdata,
      se.fit,
      interval = interval,
      level = level,
      type = "terms",
      na.action = na.action,
      ...
    ))
  }
  check_dots(...)
  rows <- rethrow(prediction_rows(object, newdata, na.action))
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
    half <- prediction_margin(object, combined$se, weights, prior, level)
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
complete_word <- function(word, choices) {
  found <- if (is.character(word) && length(word) == 1) pmatch(word, choices)
  if (length(found) == 1 && !is.na(found)) choices[[found]] else word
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

prediction_rows <- function(fit, newdata, na.action) {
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
    warn(
      "The prediction depends on aliased coefficients, so it is NA, in ",
      name_rows(unknown),
      "."
    )
    x[unknown, ] <- NA
  }
  list(x = x, offset = as.vector(stats::model.offset(frame) %||% 0))
}

prediction_margin <- function(fit, se, weights, prior, level) {
  if (fit$noise == "error_cov") {
    abort(
      "A prediction interval needs the new errors' covariance, which ",
      "`error_cov` does not give."
    )
  }
  if (!is.null(prior) && as_normal_prior(prior)$family != "flat") {
    abort("A prediction interval takes no `prior`: it is the classical one.")
  }
  if (is.null(weights) && !is.null(fit$weights)) {
    warn("The fit is weighted; new observations are taken to have weight 1.")
  }
  weights <- as_numbers(weights %||% 1, "weights")
  refuse_rows(weights < 0, "weights", "at least 0")
  if (!length(weights) %in% c(1, length(se))) {
    abort("`weights` must have one value, or one for each prediction.")
  }
  stats::qt((1 - level) / 2, fit$df, lower.tail = FALSE) *
    fit$sigma *
    sqrt((se / fit$sigma)^2 + 1 / weights)
}
