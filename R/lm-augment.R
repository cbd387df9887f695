#' Add a regression's fitted values and intervals to its data
#'
#' Use this to plot or check a [fab_lm()] fit beside its data. It gives the
#' columns that broom gives for an `lm`. With `interval = "confidence"`,
#' `.lower` and `.upper` are the FAB interval for the mean response, as in
#' [predict.fab_lm()].
#'
#' @param x A `fab_lm`.
#' @param data A data frame: all or some of the data that were fitted, in any
#'   order. By default, the model frame. Rows are recognised by the values of
#'   the model's variables, and any that are not among the fitted data are
#'   refused. Rows that the fit left out, for missing values or by `subset`, get
#'   `NA`. Without those variables, it must have all the rows, which are matched
#'   by their row names or else by position.
#' @param newdata An optional data frame of predictors, to use in its place.
#' @param se_fit `TRUE` or `FALSE`: whether to add the standard errors.
#' @param conf.level A number between 0 and 1. The fit's by default.
#' @param ... Passed to [predict.fab_lm()], such as `prior`.
#' @inheritParams predict.fab_lm
#' @return A data frame: the data, with any row names in `.rownames`, then
#'   `.fitted`; `.lower`, `.upper` and `.se.fit` if they were asked for; and
#'   `.resid` if the response is there. Unless there is `newdata` or an
#'   `error_cov`, it also has `.hat`, `.sigma`, `.cooksd` and `.std.resid`.
#' @examples
#' fit <- fab_lm(dist ~ speed, cars)
#' head(augment(fit, interval = "confidence"))
#' augment(fit, newdata = data.frame(speed = 21), interval = "prediction")
#' @export
augment.fab_lm <- function(
  x,
  data = NULL,
  newdata = NULL,
  se_fit = FALSE,
  interval = "none",
  conf.level = NULL,
  ...
) {
  check_fit(x)
  table <- newdata %||% data %||% x$model
  if (!is.data.frame(table)) {
    abort("`data` and `newdata` must be data frames.")
  }
  rows <- if (is.null(newdata) && !is.null(data)) fitted_rows(x, data)
  x$na.action <- NULL
  predicted <- predict(x, newdata, TRUE, interval, conf.level, ...)
  fit <- as.matrix(predicted$fit)
  added <- list(.fitted = fit[, 1])
  if (ncol(fit) > 1) {
    added[c(".lower", ".upper")] <- list(fit[, 2], fit[, 3])
  }
  added$.se.fit <- if (check_flag(se_fit, "se_fit")) predicted$se.fit
  if (is.null(newdata)) {
    added <- c(added, list(.resid = x$residuals), influence_columns(x))
    added <- lapply(added, `[`, rows %||% TRUE)
  } else {
    added$.resid <- new_residuals(x, newdata, added$.fitted)
  }
  augmented(table, lapply(added, unname))
}

#' @importFrom generics augment
#' @export
generics::augment

# An observation of weight 0 has no influence.
influence_columns <- function(fit) {
  if (fit$noise == "error_cov") {
    return(NULL)
  }
  plain <- as_lm(fit)
  measures <- influence(plain, do.coef = FALSE)
  used <- recycle(fit$weights %||% 1, length(fit$residuals)) > 0
  spread <- function(values, rest) {
    replace(rep(rest, length(used)), used, values)
  }
  list(
    .hat = spread(measures$hat, 0),
    .sigma = spread(measures$sigma, fit$residual_norm / sqrt(fit$df.residual)),
    .cooksd = spread(cooks.distance(plain, measures), 0),
    .std.resid = spread(rstandard(plain, measures), NA_real_)
  )
}

new_residuals <- function(fit, newdata, fitted) {
  response <- fit$terms[[2]]
  if (all(all.vars(response) %in% names(newdata))) {
    values <- eval(response, plain_columns(newdata), environment(fit$terms))
    as.double(values) - fitted
  }
}

augmented <- function(table, added) {
  names <- row.names(table)
  numbered <- identical(names, as.character(seq_along(names)))
  columns <- c(if (!numbered) list(.rownames = names), table)
  columns[names(added)] <- added
  new_frame(columns, length(names))
}
