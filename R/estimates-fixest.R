# Fits from fixest.

#' @export
fab_estimates.fixest <- function(model, ...) {
  if (length(model[["coefficients"]]) == 0) {
    abort(
      "`model` has only fixed effects, which have no standard errors. Put ",
      "those that are wanted before the `|` of its formula."
    )
  }
  model <- summary(model)
  found <- if (isTRUE(model[["is_agg"]])) {
    aggregated_estimates(model)
  } else {
    list(estimate = coef(model), vcov = vcov(model))
  }
  found$df <- fixest_df(model)
  with_terms(found, fixest_terms(model, names(found$estimate)))
}

# fixest states a df for every fit, and its intervals show whether it uses it.
fixest_df <- function(model) {
  df <- c(fixest::degrees_freedom(model, "t"), Inf)
  ends <- attempt(confint(model))
  half <- (ends[[2]] - ends[[1]]) / 2
  se <- attempt(as.double(model$coeftable[, "Std. Error"]))
  if (any(is.finite(half + se))) {
    missed <- abs(half - outer(se, stats::qt(0.975, df)))
    df[[which.min(colSums(missed, na.rm = TRUE))]]
  }
}

# An aggregate states its standard errors, but `vcov()` is still that of the
# coefficients behind it. It is carried over where their weights are known.
aggregated_estimates <- function(model) {
  table <- model$coeftable
  found <- list(
    estimate = stats::setNames(table[, "Estimate"], rownames(table)),
    se = unname(table[, "Std. Error"])
  )
  weights <- attempt(cohort_weights(model, rownames(table)))
  covariance <- attempt(combined_covariance(vcov(model), weights, NULL))
  again <- attempt(c(weights %*% model$coefficients))
  same <- all.equal(again, unname(found$estimate), same_covariance)
  if (isTRUE(same) && gives_errors(covariance, found$se)) {
    found[c("vcov", "combinations")] <- list(covariance, weights)
  }
  found
}

# `sunab()` has a coefficient for each period and cohort, as in
# "year::2:cohort::5". A period, a cohort or the ATT is their mean, weighted by
# their shares of the observations. The last two leave out the periods before 0.
cohort_weights <- function(model, names) {
  inner <- names(model$coefficients)
  period <- sub(":cohort::.*", "", inner)
  cohort <- sub(".*:(cohort::)", "\\1", inner)
  treated <- grepl("::[0-9]+:cohort::", inner)
  x <- model.matrix(model)[, inner, drop = FALSE]
  sizes <- colSums((x != 0) * model[["weights"]] %||% 1)
  weights <- do.call(
    rbind,
    lapply(names, function(name) {
      held <- period == name |
        inner == name |
        treated & (cohort == name | name == "ATT")
      held * sizes / sum(sizes[held])
    })
  )
  structure(weights, dimnames = list(names, inner))
}

fixest_factors <- "^(fixest::)?(i|sunab)\\("

# fixest lists the coefficients of each `i()` and `sunab()`. The others are
# named as in a design matrix, with "fit_" before those that are instrumented.
fixest_terms <- function(model, names) {
  parts <- model[["fml_all"]]
  labels <- attempt(c(
    if (!is.null(parts[["iv"]])) labels(stats::terms(parts$iv[1:2])),
    labels(stats::terms(parts$linear))
  ))
  fitted <- match(names, model[["iv_endo_names_fit"]], 0)
  columns <- replace(names, fitted > 0, model[["iv_endo_names"]][fitted])
  term <- replace(columns, !columns %in% c(labels, intercept_term), NA)
  own <- grepl(fixest_factors, labels)
  listed <- model[["model_matrix_info"]]
  listed <- listed[!nzchar(all_names(listed))]
  for (k in seq_len(sum(own) * (sum(own) == length(listed)))) {
    term[names %in% listed[[k]]$coef_names_full] <- labels[own][[k]]
  }
  if (anyNA(term) && !all(own)) {
    designed <- attempt(designed_terms(model, labels[!own], columns))
    term[is.na(term)] <- designed[is.na(term)] %||% NA
  }
  term
}

designed_terms <- function(model, labels, columns) {
  formula <- stats::reformulate(labels, env = model[["call_env"]])
  terms <- stats::terms(formula)
  frame <- model.frame(terms, fixest::fixest_data(model))
  frame[] <- lapply(frame, function(x) if (is.character(x)) factor(x) else x)
  x <- model.matrix(terms, frame[0, , drop = FALSE])
  assigned_terms(attr(x, "assign"), terms)[match_columns(columns, colnames(x))]
}

# The rows are named as in "0:wt", by whatever tells the fits apart.
#' @export
fab_estimates.fixest_multi <- function(model, ...) {
  fits <- fixest::models(model)
  fits <- fits[setdiff(names(fits), c("id", "sample.var"))]
  has_any <- function(k) length(model[[k]][["coefficients"]]) > 0
  kept <- Filter(has_any, seq_len(nrow(fits)))
  parts <- lapply(if (length(kept) > 0) kept else 1, function(k) {
    found <- checked_estimates(model[[k]])
    n <- found$rows$n
    list(
      estimate = found$estimate,
      se = found$se,
      df = recycle(found$df, n),
      term = found$rows$names,
      intercept = seq_len(n) %in% found$intercepts,
      fit = rep(k, n)
    )
  })
  found <- join_columns(parts)
  found$annotation <- list2DF(lapply(fits, `[`, found$fit))
  varying <- Filter(function(x) length(unique(x)) > 1, c(found$annotation))
  names(found$estimate) <- paste_columns(c(varying, list(found$term)), ":")
  found
}
