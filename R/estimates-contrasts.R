# Linear functions of a model's coefficients, from emmeans and multcomp.

unadjusted_note <- function(adjustment, rows) {
  if (rows > 1 && !is.null(adjustment) && adjustment != "none") {
    what <- paste("The", adjustment, "adjustment for multiplicity")
    why <- "is not applied: each interval has its level on its own."
    c(multiplicity = paste(what, why))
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
    null = unname(model[["rhs"]]),
    coverage = glht_coverage(model, df),
    combinations = if (!is.null(attempt(stats::terms(model$model)))) {
      model$linfct
    },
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
  # A factor may be called `df` or `SE`, and comes before the column so named.
  table <- summary(model, infer = FALSE, type = "lp", by = NULL, calc = NULL)
  headings <- c(attr(table, "estName"), "SE", "df")
  own <- length(table) + 1 - match(headings, rev(names(table)))
  table <- unclass(table)
  factors <- table[-own][intersect(names(model@levels), names(table[-own]))]
  estimate <- table[[own[[1]]]]
  df <- table[[own[[3]]]]
  covariance <- unname(stats::vcov(model))
  # A nested grid has rows for the combinations that do not occur.
  shown <- if (nrow(covariance) > length(df)) model@misc$display else TRUE
  design <- model@model.info[["model.matrix"]]
  list(
    estimate = stats::setNames(estimate, paste_columns(factors, " ")),
    vcov = covariance[shown, shown, drop = FALSE],
    df = replace(df, is.na(df) & !is.na(estimate), Inf),
    intercept = FALSE,
    keys = new_frame(factors, length(df)),
    null = grid_setting(model, "null", length(df)),
    threshold = grid_setting(model, "delta", length(df)),
    log_base = grid_base(model@misc),
    coverage = grid_coverage(model, df[!is.na(estimate)]),
    combinations = if (identical(ncol(design), length(model@bhat))) {
      model@linfct[shown, !is.na(model@bhat), drop = FALSE]
    },
    notes = unadjusted_note(adjustment_name(model@misc$adjust), length(df))
  )
}

# A setting of a grid's tests, which emmeans recycles over its `n` rows.
grid_setting <- function(grid, name, n) {
  if (is.numeric(grid@misc[[name]])) rep_len(grid@misc[[name]], n)
}

# The base of a grid's logarithms, or NULL. emmeans names the scale as in
# "log10", "10*log10", "log2(mu + 1)" or "log(mu + 1) (base 10)".
grid_base <- function(misc) {
  scale <- misc[["tran"]] %||% misc[["orig.tran"]]
  scale <- if (is.list(scale)) scale[["name"]] else scale
  # Contrasts may keep the factor only in the name of the original scale.
  original <- unlist(Filter(is.character, misc["orig.tran"]))
  if (isTRUE(sub(".*[*]", "", original) == scale)) {
    scale <- original
  }
  pattern <- paste0(
    "^(([0-9.]+)\\*)?log(2|10)?",
    "(\\(mu[^)]*\\))?( \\(base ([0-9.]+)\\))?$"
  )
  parts <- if (is.character(scale)) regmatches(scale, regexec(pattern, scale))
  numbers <- as.double(unlist(parts)[c(3, 4, 7)])
  if (length(numbers) > 0) {
    first <- function(...) stats::na.omit(c(...))[[1]]
    factor <- first(misc[["tran.mult"]], numbers[[1]], 1)
    first(numbers[-1], exp(1))^(1 / factor)
  }
}

adjustment_name <- function(adjust) {
  people <- c("tukey", "bonferroni", "sidak", "scheffe", "holm", "hochberg")
  if (identical(adjust, "dunnettx")) {
    return("Dunnett")
  }
  if (isTRUE(adjust %in% people)) capitalise(adjust) else adjust
}

# Whether a call is to a function that fits by least squares.
is_least_squares_call <- function(call) {
  fitters <- c("lm", "aov", "glm", "ols")
  f <- if (is.call(call)) call[[1]]
  named <- is.language(f) && sub("^[a-z]+::", "", deparse1(f)) %in% fitters
  (named || identical(f, stats::lm)) && is.null(call[["family"]])
}

# A grid does not keep its model, but it keeps the call and the triangle of the
# design. It is exact if its covariance is still that of least squares on that
# design. The residual sd settles the factor, but contrasts do not keep it.
grid_coverage <- function(grid, df) {
  if (!is_least_squares_call(grid@model.info[["call"]])) {
    return("asymptotic")
  }
  unscaled <- attempt({
    design <- grid@model.info$model.matrix[, !is.na(grid@bhat), drop = FALSE]
    chol2inv(qr.R(qr(design, tol = 0)))
  })
  altered <- c(grid@misc$estHook, grid@misc$vcovHook)
  own_df <- all(is.finite(df) & df %in% as.list(grid@dfargs)[["df"]])
  if (is.null(unscaled) || length(altered) > 0 || !own_df) {
    return("asymptotic")
  }
  sigma <- grid@misc[["sigma"]]
  variance <- if (is.null(sigma)) grid@V[[1]] / unscaled[[1]] else sigma[1]^2
  if (!is_same_covariance(grid@V, variance * unscaled)) {
    return("asymptotic")
  }
  new_coverage(
    "exact",
    if (is.null(sigma)) "if the variance is the model's own",
    "known"
  )
}
