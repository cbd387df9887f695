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
  found <- list(
    estimate = coef(model),
    vcov = vcov(model),
    df = model$df.residual,
    coverage = new_coverage(
      "exact",
      dependence = if (several) "estimated" else "known"
    )
  )
  term <- assigned_terms(model$assign, model$terms)
  # `coef()` of an `aov` leaves out what is aliased.
  if (length(found$estimate) < length(term)) {
    term <- term[!is.na(model$coefficients)]
  }
  with_terms(flat_estimates(found, found$vcov), term)
}

# Each smooth is a term, after the parametric ones.
#' @export
fab_estimates.gam <- function(model, ...) {
  found <- NextMethod()
  if (!inherits(model[["pterms"]], "terms")) {
    return(found)
  }
  term <- assigned_terms(model$assign, model$pterms)
  for (smooth in model[["smooth"]]) {
    term[smooth$first.para:smooth$last.para] <- smooth$label
  }
  with_terms(found, term[seq_along(found$estimate)])
}

#' @export
fab_estimates.rms <- function(model, ...) {
  found <- with_rms_terms(NextMethod(), model)
  # Its summary is of effects. It prints z tests for all but these.
  if (!inherits(model, c("ols", "Gls", "Glm"))) {
    found$df <- Inf
  }
  found
}

# With many thresholds, `vcov()` keeps only the middle one.
#' @export
fab_estimates.orm <- function(model, ...) {
  found <- with_rms_terms(generic_estimates(model), model)
  found$df <- Inf
  if (!all(names(found$estimate) %in% rownames(found$vcov))) {
    found$parm <- -seq_len(model$non.slopes)
  }
  found
}

with_rms_terms <- function(found, model) {
  intercepts <- list(seq_len(model[["non.slopes"]] %||% 1))
  positions <- c(stats::setNames(intercepts, intercept_term), model[["assign"]])
  with_terms(found, listed_terms(positions, length(found$estimate)))
}

# The thresholds come first, repeated for each column of the nominal effects,
# then the coefficients of the location and those of the scale.
#' @export
fab_estimates.clm <- function(model, ...) {
  part_terms <- function(names, prefix) {
    part <- function(name) model[[paste0(prefix, name)]]
    if (length(names) > 0) {
      frame <- model[["model"]] %||% blank_frame(part("terms"), part("xlevels"))
      column_terms(names, part("terms"), frame, part("contrasts")) %||%
        rep(NA, length(names))
    }
  }
  nominal <- part_terms(rownames(model[["alpha.mat"]]), "nom.") %||%
    intercept_term
  found <- NextMethod()
  term <- c(
    rep(nominal, each = length(model[["alpha"]]) / length(nominal)),
    part_terms(names(model[["beta"]]), ""),
    part_terms(names(model[["zeta"]]), "S.")
  )
  with_terms(found, term[seq_along(found$estimate)])
}

#' @export
fab_estimates.clmm <- fab_estimates.clm

#' @export
fab_estimates.lm_robust <- function(model, ...) {
  estimate <- model$coefficients
  column <- rep_len(model$term, length(estimate))
  names <- if (NCOL(estimate) > 1) {
    paste(model$outcome[col(estimate)], column, sep = ":")
  }
  found <- list(
    estimate = stats::setNames(c(estimate), names %||% column),
    column = column,
    se = as.vector(model$std.error),
    vcov = unname(model[["vcov"]]),
    df = as.vector(model$df)
  )
  with_terms(found, recorded_terms(model, column))
}

#' @export
fab_estimates.iv_robust <- fab_estimates.lm_robust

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
  found <- list(
    estimate = coef(model),
    vcov = vcov(model),
    df = model$df,
    coverage = record_of(intervals_of(model))$coverage
  )
  with_terms(found, assigned_terms(model$assign, model$terms))
}

#' @export
fab_estimates.summary.survreg <- function(model, ...) {
  fab_estimates(model$table)
}

#' @export
fab_estimates.gls <- function(model, ...) {
  found <- list(
    estimate = model$coefficients,
    vcov = vcov(model),
    df = model$dims$N - model$dims$p
  )
  with_terms(found, listed_terms(model[["parAssign"]], length(found$estimate)))
}

#' @export
fab_estimates.lme <- function(model, ...) {
  df <- model$fixDF$X
  found <- list(estimate = nlme::fixef(model), vcov = vcov(model), df = df)
  with_terms(found, listed_terms(attr(model$fixDF, "assign"), length(df)))
}

#' @export
fab_estimates.merMod <- function(model, ...) {
  found <- list(estimate = nlme::fixef(model), vcov = stats4::vcov(model))
  found$df <- summary_df(model, summary_table(model), found)
  assign <- attr(model.matrix(model), "assign") %||% NA_real_
  with_terms(found, assigned_terms(assign, attempt(stats::terms(model))))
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
  term <- unlist(lapply(names(parts), function(part) {
    terms <- attempt(stats::terms(model, component = part))
    frame <- model[["frame"]]
    contrasts <- model$modelInfo$contrasts
    column_terms(names(parts[[part]]), terms, frame, contrasts) %||%
      rep(NA, length(parts[[part]]))
  }))
  labels <- paste0(rep(prefix, lengths(parts)), term)
  list(
    estimate = stats::setNames(estimate, names),
    vcov = unname(covariance),
    df = Inf,
    term = replace(labels, is.na(term), NA),
    intercept = find_intercepts(term, names, length(names))
  )
}

#' @export
fab_estimates.rma <- function(model, ...) {
  df <- model[["ddf"]] %||% model[["dfs"]] %||% NA
  # metafor renames the intercept, and keeps a formula with its data.
  intercept <- isTRUE(model[["int.incl"]]) & seq_along(model$beta) == 1
  columns <- replace(names_of(model$beta), intercept, intercept_term)
  moderators <- model[["formula.mods"]] %||% ~1
  frame <- attempt(model.frame(moderators, model[["data"]]))
  term <- column_terms(columns, attr(frame, "terms"), frame, NULL)
  list(
    estimate = model$beta,
    vcov = model$vb,
    df = unname(replace(df, is.na(df), Inf)),
    term = term %||% NA,
    intercept = intercept
  )
}

# In small samples the summary inverts a rank test unless asked otherwise.
#' @export
fab_estimates.rq <- function(model, ...) {
  found <- fab_estimates(summary(model, se = "nid", covariance = TRUE))
  found$nobs <- nrow(as.matrix(model$residuals))
  columns <- rownames(as.matrix(coef(model)))
  with_terms(found, recorded_terms(model, columns))
}

#' @export
fab_estimates.rqs <- fab_estimates.rq

# The summaries of the rms package are of effects, and have no such table.
#' @export
fab_estimates.Rq <- function(model, ...) {
  df <- model$stats[["n"]] - model$stats[["p"]]
  found <- list(estimate = coef(model), vcov = vcov(model), df = df)
  with_rms_terms(found, model)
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
