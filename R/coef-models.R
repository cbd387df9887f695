# What each kind of model holds: `coef`, `vcov`, `df`, and whether the pivot is
# `exact` under the model.

model_parts <- function(model, own_vcov) {
  if (inherits(model, "emmGrid")) {
    return(emmeans_parts(model))
  }
  coefficients <- model_coefficients(model)
  if (!is.numeric(coefficients) || length(coefficients) == 0) {
    stop("it has no numeric coefficients.")
  }
  list(
    coef = coefficients,
    vcov = if (own_vcov) model_vcov(model),
    df = model_df(model),
    exact = is_exact(model)
  )
}

# An S4 model may have only S4 methods, which the stats4 generics find.
model_coefficients <- function(model) {
  if (inherits(model, c("merMod", "lme"))) {
    nlme::fixef(model)
  } else if (inherits(model, "rma")) {
    model$beta
  } else if (isS4(model)) {
    stats4::coef(model)
  } else {
    coef(model)
  }
}

model_vcov <- function(model) {
  if (inherits(model, "rma")) {
    model$vb
  } else if (isS4(model)) {
    stats4::vcov(model)
  } else {
    vcov(model)
  }
}

is_exact <- function(model) {
  if (inherits(model, "fab_lm")) {
    return(method_of(intervals_of(model))$coverage == "exact")
  }
  if (identical(class(model), c("glm", "lm"))) {
    return(model$family$family == "gaussian" && model$family$link == "identity")
  }
  all(class(model) %in% c("lm", "aov", "mlm", "maov", "manova"))
}

model_df <- function(model) {
  if (inherits(model, "fab_lm")) {
    model$df
  } else if (is_exact(model)) {
    model$df.residual
  } else if (inherits(model, "lme")) {
    model$fixDF$X
  } else if (inherits(model, "gls")) {
    model$dims$N - model$dims$p
  } else if (inherits(model, "rma")) {
    df <- model[["ddf"]] %||% model[["dfs"]] %||% NA
    unname(replace(df, is.na(df), Inf))
  } else {
    summary_df(model)
  }
}

# The df behind the p-values of the model's summary; infinite if it shows none.
summary_df <- function(model) {
  table <- tryCatch(
    {
      summary <- suppressMessages(suppressWarnings(summary(model)))
      summary[["p.table"]] %||% stats::coef(summary)
    },
    error = function(problem) NULL
  )
  columns <- tolower(colnames(table))
  if (!"pr(>|t|)" %in% columns) {
    return(Inf)
  }
  if ("df" %in% columns) {
    return(stats::setNames(table[, match("df", columns)], rownames(table)))
  }
  stats::df.residual(model) %||% Inf
}

emmeans_parts <- function(grid) {
  table <- summary(grid, infer = FALSE, type = "lp", by = NULL)
  factors <- lapply(as.data.frame(table)[names(grid@levels)], as.character)
  names <- do.call(paste, unname(factors))
  fitted_by <- deparse(grid@model.info$call[[1]])[[1]]
  list(
    coef = stats::setNames(table[[attr(table, "estName")]], names),
    vcov = unname(stats::vcov(grid)),
    df = replace(table$df, is.na(table$df), Inf),
    exact = sub("^stats::", "", fitted_by) %in%
      c("lm", "aov") &&
      is.null(grid@misc$orig.tran)
  )
}
