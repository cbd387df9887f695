# Regression models.

#' @export
fab_estimates.lm <- function(model, ...) {
  # Not every heir of `lm` is a least squares fit.
  if (!all(class(model) %in% c("lm", "aov", "mlm", "maov", "manova"))) {
    found <- NextMethod()
    if (is_least_squares(model, found$vcov)) {
      found$coverage <- "exact"
    }
    # Where its summary is silent, it inherits the t of `confint.lm()`.
    if (!inherits(model, "glm") && isTRUE(model[["df.residual"]] > 0)) {
      found$df <- found$df %||% model[["df.residual"]]
    }
    return(found)
  }
  several <- inherits(model, "mlm")
  if (several) {
    class(model) <- c("mlm", "lm")
  }
  list(
    estimate = coef(model),
    vcov = vcov(model),
    df = model$df.residual,
    coverage = new_coverage(
      "exact",
      dependence = if (several) "estimated" else "known"
    )
  )
}

# Two ways of computing one covariance matrix agree to this, as correlations.
same_covariance <- 1e-6

is_same_covariance <- function(a, b) {
  sds <- sqrt(abs(diag(b)))
  identical(dim(a), dim(b)) &&
    isTRUE(all(abs(a - b) <= same_covariance * outer(sds, sds)))
}

# Whether the model is normal and linear, with residuals that are orthogonal to
# its design, and `covariance` is what least squares gives.
is_least_squares <- function(model, covariance) {
  family <- model[["family"]]
  normal <- is.null(family) ||
    identical(c(family$family, family$link), c("gaussian", "identity"))
  normal &&
    isTRUE(attempt({
      qr <- model[["qr"]]
      kept <- seq_len(qr$rank)
      weights <- model[["weights"]] %||% 1
      residuals <- (sqrt(weights) * model[["residuals"]])[weights > 0]
      df <- length(residuals) - qr$rank
      squares <- sum(residuals^2)
      own <- squares / df * chol2inv(qr$qr[kept, kept, drop = FALSE])
      rows <- which(!is.na(diag(covariance)))
      df == model[["df.residual"]] &&
        sum(qr.qty(qr, residuals)[kept]^2) <= same_covariance^2 * squares &&
        is_same_covariance(covariance[rows, rows, drop = FALSE], own)
    }))
}

#' @export
fab_estimates.fab_lm <- function(model, ...) {
  list(
    estimate = coef(model),
    vcov = vcov(model),
    df = model$df,
    coverage = method_of(intervals_of(model))$coverage
  )
}

#' @export
fab_estimates.aovlist <- function(model, ...) {
  abort(
    "`model` has several error strata, with no one covariance matrix. Give ",
    "contrasts of it from emmeans, or fit it with `nlme::lme()`."
  )
}

#' @export
fab_estimates.gls <- function(model, ...) {
  list(
    estimate = coef(model),
    vcov = vcov(model),
    df = model$dims$N - model$dims$p
  )
}

#' @export
fab_estimates.lme <- function(model, ...) {
  list(estimate = nlme::fixef(model), vcov = vcov(model), df = model$fixDF$X)
}

#' @export
fab_estimates.merMod <- function(model, ...) {
  found <- list(estimate = nlme::fixef(model), vcov = stats4::vcov(model))
  found$df <- summary_df(model, summary_table(model), found)
  found
}

# The parts beside the conditional model are named as in the full `vcov()`.
#' @export
fab_estimates.glmmTMB <- function(model, ...) {
  tables <- Filter(Negate(is.null), coef(summary(model)))
  parts <- nlme::fixef(model)[names(tables)]
  estimate <- unlist(parts, use.names = FALSE)
  # The full matrix starts with the same parts, in this order.
  rows <- seq_along(estimate)
  covariance <- vcov(model, full = TRUE)[rows, rows, drop = FALSE]
  prefix <- c(cond = "", zi = "zi~", disp = "disp~")[names(parts)]
  names <- paste0(rep(prefix, lengths(parts)), unlist(lapply(parts, names)))
  list(
    estimate = stats::setNames(estimate, names),
    vcov = unname(covariance),
    df = Inf
  )
}

#' @export
fab_estimates.rma <- function(model, ...) {
  df <- model[["ddf"]] %||% model[["dfs"]] %||% NA
  list(
    estimate = model$beta,
    vcov = model$vb,
    df = unname(replace(df, is.na(df), Inf))
  )
}

# In small samples the summary inverts a rank test unless asked otherwise.
#' @export
fab_estimates.rq <- function(model, ...) {
  fab_estimates(summary(model, se = "nid", covariance = TRUE))
}

#' @export
fab_estimates.rqs <- fab_estimates.rq

# The summaries of the rms package are of effects, and have no such table.
#' @export
fab_estimates.Rq <- function(model, ...) {
  list(
    estimate = coef(model),
    vcov = vcov(model),
    df = model$stats[["n"]] - model$stats[["p"]]
  )
}

#' @export
fab_estimates.summary.rq <- function(model, ...) {
  found <- table_estimates(model$coefficients)
  if (is.null(found)) {
    abort(
      "This summary has no standard errors. Give the fit itself, or ask for ",
      "them, as in `summary(fit, se = \"boot\")`."
    )
  }
  found$df <- model$rdf
  found$vcov <- model[["cov"]]
  found
}

#' @export
fab_estimates.summary.rqs <- function(model, ...) {
  parts <- lapply(unclass(model), function(one) {
    found <- fab_estimates(one)
    names <- paste0("tau=", signif(one$tau, 6), ":", names(found$estimate))
    list(estimate = unname(found$estimate), se = found$se, names = names)
  })
  found <- join_columns(parts)
  list(
    estimate = stats::setNames(found$estimate, found$names),
    se = found$se,
    df = model[[1]]$rdf
  )
}
