#' FAB intervals for linear combinations of coefficients
#'
#' Use this for a difference between two levels of a factor, or any other
#' weighted sum of a model's coefficients.
#'
#' The prior is for each combination itself, and not for the coefficients in
#' it. A combination that involves aliased coefficients is accepted only if the
#' data determine it.
#'
#' @param fit A `fab_lm`, or any other model that [fab_coef()] takes and that
#'   has a covariance matrix.
#' @param L A numeric matrix with one combination in each row, or a vector for
#'   one combination. It has a column for each coefficient, or names the
#'   coefficients that it uses. Its row names name the result.
#' @param prior A prior in any form that [fab_interval()] takes. The default is
#'   the prior of a `fab_lm`, or the unnamed element of its list, and for other
#'   models the horseshoe. A prior that was learnt, or that has a value for each
#'   coefficient, cannot be carried over to a combination. The flat prior is
#'   then used, with a warning.
#' @param level A number between 0 and 1. By default that of a `fab_lm`, and
#'   otherwise 0.95.
#' @param df `NULL` for the model's own degrees of freedom, or a positive
#'   number, or one for each combination. It is needed for a combination of
#'   coefficients whose own differ.
#' @inheritParams fab_coef
#' @return A [`fab_interval`][fab_interval-methods] with a row for each row of
#'   `L`.
#' @examples
#' fit <- fab_lm(weight ~ group, PlantGrowth)
#' fab_contrast(fit, rbind("trt2 - trt1" = c(0, -1, 1)))
#' fab_contrast(fit, c(grouptrt2 = 1, grouptrt1 = -1), prior = "laplace")
#'
#' rates <- glm(breaks ~ tension, poisson, warpbreaks)
#' fab_contrast(rates, rbind("H - M" = c(0, -1, 1)))
#' @export
fab_contrast <- function(
  fit,
  L, # nolint: object_name_linter.
  prior = NULL,
  level = NULL,
  vcov = NULL,
  df = NULL
) {
  check_given("fit", "L")
  if (inherits(fit, "fab_lm")) {
    check_fit(fit)
    if (is.null(vcov) && is.null(df)) {
      combined <- combine(fit, estimable_combinations(L, fit))
      return(combination_intervals(fit, combined, prior, level))
    }
    prior <- prior %||% combination_prior(fit)
    level <- level %||% fit$level
  }
  model_contrasts(fit, L, prior %||% "horseshoe", level %||% 0.95, vcov, df)
}

# `fit` is a `fab_lm`, or has the parts of one that `is_estimable()` reads.
estimable_combinations <- function(given, fit) {
  combinations <- as_combinations(given, names(fit$coefficients))
  refuse_rows(
    !is_estimable(fit, combinations),
    "L",
    "estimable, but it depends on aliased coefficients",
    rownames(combinations)
  )
  combinations
}

model_contrasts <- function(model, given, prior, level, vcov, df) {
  found <- checked_estimates(model, vcov, parm = integer())
  check_covariance(found)
  parts <- aliasing_of(model, found)
  weights <- estimable_combinations(given, parts)[, parts$kept, drop = FALSE]
  rows <- new_rows(nrow(weights), rownames(weights))
  covariance <- found$vcov[parts$kept, parts$kept, drop = FALSE]
  covariance <- unname(weights %*% tcrossprod(covariance, weights))
  own_df <- apply(weights != 0, 1, function(used) {
    each <- take(found$df, parts$kept[used %in% TRUE])
    if (length(each) > 0 && are_same_df(each)) min(each) else NA_real_
  })
  if (is.null(df)) {
    unknown <- is.na(own_df) & rowSums(abs(weights)) > 0
    rule <- "given, since the coefficients in a combination have different ones"
    refuse_rows(unknown, "df", rule, rows$names)
  } else {
    df <- one_or_each(df, "df", rows, "combination")
  }
  coverage <- combined_coverage(with_given_df(found$coverage, df, own_df))
  df <- df %||% unname(own_df)
  errors <- list(
    coverage = coverage,
    covariance = function(i) covariance[i, i, drop = FALSE],
    shared_noise = any(df < Inf, na.rm = TRUE),
    stated = combined_fields(found, weights, parts$kept)
  )
  estimate <- as.vector(weights %*% found$estimate[parts$kept])
  se <- sqrt(pmax(diag(covariance), 0))
  normal_intervals(estimate, se, df, rows, prior, level, errors)
}

# What the model states that holds for combinations of its `kept` coefficients.
combined_fields <- function(found, weights, kept) {
  stated <- found$stated
  null <- recycle(stated[["null"]] %||% 0, found$rows$n)
  null <- as.vector(weights %*% null[kept])
  null[is.na(null)] <- 0
  fields <- list(
    null = if (any(null != 0)) one_if_same(null),
    log_base = if (length(stated[["log_base"]]) == 1) stated$log_base,
    nobs = stated[["nobs"]],
    rows_used = stated[["rows_used"]]
  )
  Filter(Negate(is.null), fields)
}

# Which coefficients are `kept`, and each of the others as a combination of
# those. Without a decomposition to say, the others may not be used at all.
aliasing_of <- function(model, found) {
  kept <- which(!is.na(found$estimate + found$se))
  aliases <- matrix(0, length(kept), found$rows$n - length(kept))
  qr <- if (inherits(model, "lm") && length(aliases) > 0) model[["qr"]]
  if (identical(qr$pivot, c(kept, seq_len(found$rows$n)[-kept]))) {
    triangle <- qr.R(qr)[seq_along(kept), , drop = FALSE]
    aliases[] <- backsolve(triangle, triangle[, -seq_along(kept)], length(kept))
  }
  names <- found$rows$names %||% character(found$rows$n)
  list(
    coefficients = stats::setNames(found$estimate + found$se, names),
    kept = kept,
    aliases = if (length(aliases) > 0) aliases,
    unit_errors = found$se
  )
}
