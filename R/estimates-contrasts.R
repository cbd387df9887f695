# Linear functions of a model's coefficients, from emmeans and multcomp.

unadjusted_note <- function(adjustment, rows) {
  if (rows > 1 && !is.null(adjustment) && adjustment != "none") {
    paste0(
      "The ",
      adjustment,
      " adjustment for multiplicity is not applied: each interval has its ",
      "level on its own."
    )
  }
}

#' @export
fab_estimates.glht <- function(model, ...) {
  estimate <- coef(model)
  df <- if (isTRUE(model$df > 0)) model$df else Inf
  list(
    estimate = estimate,
    vcov = unname(vcov(model)),
    df = df,
    coverage = glht_coverage(model, df),
    notes = c(
      unadjusted_note(model$test$type %||% "single-step", length(estimate)),
      sides_note(model)
    )
  )
}

# That of the model, if its estimates, covariance and df were left as they were.
glht_coverage <- function(test, df) {
  own <- attempt(checked_estimates(test$model))
  kept <- which(!is.na(own$estimate))
  same <- !is.null(own$vcov) &&
    all(own$df %in% df) &&
    isTRUE(all.equal(own$estimate[kept], as.vector(test$coef))) &&
    is_same_covariance(test$vcov, own$vcov[kept, kept, drop = FALSE])
  if (same) replace(own$coverage, "notes", list(NULL)) else "asymptotic"
}

#' @export
fab_estimates.emmGrid <- function(model, ...) {
  if (!is.na(model@post.beta[[1]])) {
    refuse_posterior()
  }
  table <- summary(model, infer = FALSE, type = "lp", by = NULL)
  factors <- as.data.frame(table)[intersect(names(model@levels), names(table))]
  covariance <- unname(stats::vcov(model))
  # A nested grid has rows for the combinations that do not occur.
  if (nrow(covariance) > nrow(table)) {
    shown <- model@misc$display
    covariance <- covariance[shown, shown, drop = FALSE]
  }
  estimate <- table[[attr(table, "estName")]]
  list(
    estimate = stats::setNames(estimate, paste_columns(factors, " ")),
    vcov = covariance,
    df = replace(table$df, is.na(table$df) & !is.na(estimate), Inf),
    coverage = grid_coverage(model, table$df[!is.na(estimate)]),
    notes = unadjusted_note(adjustment_name(model@misc$adjust), nrow(table))
  )
}

adjustment_name <- function(adjust) {
  people <- c("tukey", "bonferroni", "sidak", "scheffe", "holm", "hochberg")
  if (identical(adjust, "dunnettx")) {
    return("Dunnett")
  }
  if (isTRUE(adjust %in% people)) capitalise(adjust) else adjust
}

# A grid does not keep its model, but it keeps the triangle of the design. It is
# exact if its covariance is that of least squares on that design. The residual
# sd settles the factor, but contrasts do not keep it.
grid_coverage <- function(grid, df) {
  unscaled <- attempt({
    design <- grid@model.info$model.matrix[, !is.na(grid@bhat), drop = FALSE]
    chol2inv(qr.R(qr(design, tol = 0)))
  })
  altered <- c(
    attempt(grid@model.info$call$family),
    grid@misc$estHook,
    grid@misc$vcovHook
  )
  own_df <- all(is.finite(df) & df %in% grid@dfargs[["df"]])
  if (is.null(unscaled) || length(altered) > 0 || !own_df) {
    return("asymptotic")
  }
  sigma <- grid@misc[["sigma"]]
  variance <- if (is.null(sigma)) grid@V[[1]] / unscaled[[1]] else sigma[[1]]^2
  if (!is_same_covariance(grid@V, variance * unscaled)) {
    return("asymptotic")
  }
  new_coverage(
    "exact",
    if (is.null(sigma)) "if the variance is the model's own",
    "known"
  )
}

#' @export
fab_estimates.emm_list <- function(model, ...) {
  abort("`model` holds several grids. Pick one, as in `model$contrasts`.")
}

#' @export
fab_estimates.summary_emm <- function(model, ...) {
  abort(
    "`model` is the summary of an emmeans grid, which may be back-transformed ",
    "or adjusted. Give the grid itself."
  )
}
