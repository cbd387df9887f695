# Estimates from the survey package.

#' @export
fab_estimates.svyglm <- function(model, ...) {
  df <- model[["df.coef"]] %||% model$df.residual
  found <- list(
    estimate = coef(model),
    vcov = vcov(model),
    df = df,
    notes = if (all(df <= 0)) {
      c(df = "The design leaves the model no degrees of freedom. Give `df`.")
    }
  )
  with_terms(found, recorded_terms(model, names(found$estimate)))
}

# `confint()` of these is z.
#' @export
fab_estimates.svynls <- function(model, ...) {
  list(estimate = coef(model), vcov = vcov(model), df = Inf)
}

# Means, totals and the like. Their covariance matrices are not always named as
# they are, and some hold only the variances.
#' @export
fab_estimates.svystat <- function(model, ...) {
  estimate <- coef(model)
  covariance <- attempt(vcov(model))
  square <- identical(dim(covariance), rep(length(estimate), 2))
  se <- if (square) sqrt(diag(covariance)) else survey::SE(model)
  list(
    estimate = stats::setNames(as.vector(estimate), names_of(estimate)),
    se = as_numbers(as.vector(se), "se"),
    vcov = if (square && !anyNA(covariance)) unname(covariance),
    df = Inf,
    intercept = FALSE
  )
}

#' @export
fab_estimates.svrepstat <- fab_estimates.svystat

#' @export
fab_estimates.svyvar <- fab_estimates.svystat

#' @export
fab_estimates.svrepvar <- fab_estimates.svystat

#' @export
fab_estimates.svyby <- function(model, ...) {
  about <- attr(model, "svyby")
  if (is.null(about)) {
    return(NextMethod())
  }
  if (!isTRUE(about$vars > 0) || identical(about$vartype, "ci")) {
    abort(
      "This table has no standard errors. Make it again with `keep.var = ",
      "TRUE`, and with \"se\" among its `vartype`."
    )
  }
  estimate <- coef(model)
  se <- as_numbers(unlist(survey::SE(model)), "se")
  covariance <- attr(model, "var")
  groups <- unclass(model)[about$margins]
  limit <- function(side) {
    columns <- unclass(model)[startsWith(names(model), side)]
    if (length(columns) == about$nstats) unlist(columns, use.names = FALSE)
  }
  own <- list(estimate = estimate, se = se)
  own[c("lower", "upper")] <- list(limit("ci_l"), limit("ci_u"))
  list(
    estimate = estimate,
    se = se,
    vcov = if (gives_errors(covariance, se)) unname(covariance),
    df = Inf,
    intercept = FALSE,
    notes = other_limits_note(own, Inf),
    annotation = list2DF(lapply(groups, recycle, length(estimate)))
  )
}

# The test keeps no standard error, but it is always of 0.
#' @export
fab_estimates.svyttest <- function(model, ...) {
  estimate <- c(model$estimate)
  df <- unname(model$parameter)
  limits <- model$conf.int
  se <- if (isTRUE(estimate == 0)) {
    limits[[2]] / stats::qt((1 + attr(limits, "conf.level")) / 2, df)
  } else {
    estimate / c(model$statistic)
  }
  list(estimate = estimate, se = unname(se), df = df)
}
