#' Linear regression with FAB intervals
#'
#' Use this in place of [lm()] where you expect most effects to be small. It
#' fits by least squares, and gives each coefficient a FAB interval. The
#' formula, the names, aliased columns, weights and missing values all behave as
#' in `lm()`.
#'
#' By default the residual sd is estimated, and the intervals are exact t
#' intervals. With `sigma` or `error_cov` they are exact z intervals. With
#' `df = Inf` the estimated sd is treated as known, which covers too rarely
#' unless there are many residual degrees of freedom.
#'
#' The prior applies to every coefficient, the intercept too. A list overrides
#' it for the coefficients or terms that it names:
#' `prior = list("horseshoe", "(Intercept)" = "flat")`. With
#' [`prior = "adaptive"`][prior_adaptive] each coefficient learns its prior
#' from the others, and the intervals do not depend on the predictors' units.
#'
#' @param formula A formula with one numeric or logical response.
#' @param data A data frame, a list or an environment. By default, the
#'   environment of `formula`.
#' @param subset An optional logical, numeric or character vector that picks the
#'   observations to use.
#' @param weights Optional numeric weights, at least 0, inversely proportional
#'   to the variances. An observation of weight 0 does not count.
#' @param na.action A function, or its name, that deals with missing values.
#' @param offset An optional numeric vector: a known part of the predictor.
#' @param contrasts An optional list, as for [model.matrix()].
#' @param sigma `NULL`, or a positive number: the known residual sd.
#' @param error_cov `NULL`, or a symmetric, positive definite matrix: the known
#'   covariance of the errors, with a row and a column for each row of the
#'   data, in order or with their names. Rows that are dropped from the data are
#'   dropped from it. The fit is then by generalised least squares.
#' @param df `NULL`, or a positive number: the degrees of freedom to use in
#'   place of the residual ones.
#' @inheritParams fab_interval
#' @return A list of class `fab_lm`, with these [methods][fab_lm-methods].
#'   Unless `error_cov` is given it is also an `lm`, which
#'   [other packages can use][fab_lm-diagnostics]. As
#'   in an `lm`, it has `coefficients`, `residuals`, `fitted.values`, `rank`,
#'   `df.residual`, `call`, `terms` and `model`. `intervals` is the
#'   [`fab_interval`][fab_interval()] of the coefficients.
#' @seealso [fab_contrast()], [predict.fab_lm()], and [fab_coef()] for other
#'   models.
#' @examples
#' fit <- fab_lm(Fertility ~ ., swiss, prior = "horseshoe")
#' fit
#' confint(fit, level = 0.9)
#' summary(fit)
#' @export
fab_lm <- function(
  formula,
  data,
  prior = "horseshoe",
  level = 0.95,
  subset,
  weights,
  na.action,
  offset,
  contrasts = NULL,
  sigma = NULL,
  error_cov = NULL,
  df = NULL
) {
  call <- match.call()
  env <- parent.frame()
  level <- check_level(level)
  prior <- if (is_prior_list(prior)) prior else as_prior(prior)
  noise <- check_noise(sigma, error_cov, df)
  # As for `lm()`, a data frame alone stands for its first column on the rest.
  data <- if (!missing(data)) {
    data
  } else if (!missing(formula) && is.data.frame(formula)) {
    formula
  }
  formula <- rethrow(as_model_formula(formula, data, env))
  frame <- rethrow(model_frame(call, formula, data, env, !is.null(error_cov)))
  y <- response_of(frame)
  x <- rethrow(design_of(frame, contrasts))
  weights <- weights_of(frame)
  offset <- offset_of(frame)

  target <- if (is.null(offset)) y else y - offset
  fit <- if (is.null(error_cov)) {
    weighted_fit(x, target, weights)
  } else {
    generalised_fit(x, target, error_factor(error_cov, frame, weights))
  }
  names(fit$residuals) <- dimnames(x)[[1]]
  if (!is.null(error_cov)) {
    frame[["(row)"]] <- attr(frame, "data_rows") <- NULL
  }
  terms <- attr(frame, "terms")
  fit <- c(
    fit,
    estimate_noise(fit, noise),
    list(
      fitted.values = y - fit$residuals,
      weights = weights,
      offset = offset,
      assign = attr(x, "assign"),
      contrasts = attr(x, "contrasts"),
      xlevels = factor_levels(terms, frame),
      na.action = attr(frame, "na.action"),
      call = call,
      terms = terms,
      model = frame,
      prior = prior,
      level = level,
      version = format_version
    )
  )
  fit$intervals <- coefficient_intervals(fit, prior, level)
  class(fit) <- c("fab_lm", if (is.null(error_cov)) "lm")
  fit
}

check_fit <- function(fit) {
  if (!inherits(fit, "fab_lm")) {
    abort("`fit` must be made by `fab_lm()`, not ", describe_type(fit), ".")
  }
  check_version(fit$version)
}

as_model_formula <- function(formula, data, env) {
  if (missing(formula) && is.data.frame(data)) {
    formula <- data
  }
  formula <- stats::as.formula(formula, env)
  if (length(formula) != 3) {
    abort("`formula` must have a response on its left, as in `y ~ x`.")
  }
  formula
}

check_noise <- function(sigma, error_cov, df) {
  if (is.null(sigma) && is.null(error_cov) && is.null(df)) {
    return(list(source = "estimated"))
  }
  given <- c(
    sigma = !is.null(sigma),
    error_cov = !is.null(error_cov),
    df = !is.null(df)
  )
  if (given[["df"]]) {
    df <- check_df(as_one_number(df, "df"))
    given[["df"]] <- df < Inf || !any(given[1:2])
  }
  if (sum(given) > 1) {
    abort(
      "Give only one of ",
      enumerate(paste0("`", names(which(given)), "`")),
      ": each settles how the error variance is treated."
    )
  }
  if (given[["sigma"]]) {
    sigma <- check_positive(as_one_number(sigma, "sigma"), "sigma")
  }
  list(
    source = c(names(which(given[1:2])), "estimated")[[1]],
    sigma = if (given[["error_cov"]]) 1 else sigma,
    df = df
  )
}

# Residuals this small, relative to the response, are rounding error.
perfect_fit <- 1e-13

# The residual sd, where it comes from, and the df of the intervals.
estimate_noise <- function(fit, noise) {
  n <- fit$rank + fit$df.residual
  p <- length(fit$coefficients)
  shape <- function() {
    paste(plural(n, "observation"), "for", plural(p, "column"))
  }
  if (noise$source == "estimated" && fit$df.residual == 0) {
    abort(
      "There are no residual degrees of freedom: ",
      shape(),
      ". Use fewer ",
      "columns than rows, or give a known `sigma`."
    )
  }
  if (p > n) {
    warn("There are more columns than rows (", shape(), "), so some are NA.")
  }
  if (noise$source != "estimated") {
    return(list(noise = noise$source, sigma = noise$sigma, df = Inf))
  }
  if (fit$residual_norm <= perfect_fit * fit$response_norm) {
    warn(
      "The fit is essentially perfect, so the standard errors and the ",
      "intervals are rounding error."
    )
  }
  list(
    noise = noise$source,
    sigma = fit$residual_norm / sqrt(fit$df.residual),
    df = noise$df %||% as.double(fit$df.residual)
  )
}

# What `normal_intervals()` needs to know of estimates with errors `root %*% z`.
fit_errors <- function(fit, root) {
  estimated <- fit$noise == "estimated"
  grade <- if (!estimated || fit$df == fit$df.residual) {
    "exact"
  } else if (fit$df == Inf) {
    "asymptotic"
  } else {
    "approximate"
  }
  list(
    covariance = function(rows) tcrossprod(fit$sigma * root(rows)),
    shared_noise = estimated && fit$df < Inf,
    coverage = new_coverage(grade, dependence = "known")
  )
}

coefficient_intervals <- function(fit, prior, level) {
  errors <- fit_errors(fit, function(rows) {
    fit$root[match(rows, fit$kept), , drop = FALSE]
  })
  errors$unlearnt <- which(fit$assign == 0)
  errors$stated <- list(intercept = fit$assign == 0, nobs = nobs.fab_lm(fit))
  errors$unit <- function(rows) {
    design_units(stats::model.matrix(fit$terms, fit$model, fit$contrasts))[rows]
  }
  normal_intervals(
    unname(fit$coefficients),
    fit$sigma * fit$unit_errors,
    fit$df,
    coefficient_rows(fit),
    prior,
    level,
    errors
  )
}

coefficient_rows <- function(fit) {
  term <- assigned_terms(fit$assign, fit$terms)
  new_rows(length(term), names(fit$coefficients), term)
}
