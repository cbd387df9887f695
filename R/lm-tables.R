# A fit in the tables of other packages. modelsummary and sjPlot read it through
# parameters and performance.

# The table of the `lm`, for its labels and its layout, with the FAB numbers.
# The first arguments are in the order that they have for an `lm`.
#' @rawNamespace S3method(parameters::model_parameters, fab_lm, table_of_fit)
table_of_fit <- function(
  model,
  ci = model$level,
  ci_method = NULL,
  bootstrap = FALSE,
  iterations = 1000,
  standardize = NULL,
  exponentiate = FALSE,
  p_adjust = NULL,
  ...,
  vcov = NULL,
  vcov_args = NULL
) {
  request <- all_arguments()[-1]
  dots <- list(...)
  classical <- function(request) {
    # The table records the name of its model.
    arguments <- c(quote(as_lm(model)), request, dots)
    do.call(parameters::model_parameters, arguments)
  }
  beyond <- beyond_fab(model, request)
  if (length(beyond) > 0) {
    table <- classical(request)
    warn_of_classical(paste0("With this `", beyond[[1]], "`, the table"))
    return(table)
  }
  intervals <- requested_intervals(model, request, dots)
  own <- function(...) {
    arguments <- list(intervals, ci, exponentiate = isTRUE(exponentiate), ...)
    for_tidy <- names(dots) %in% names(formals(tidy.fab_interval))
    do.call(parameter_table, c(arguments, dots[for_tidy]))
  }
  if (has_lm_table(model)) {
    request$vcov <- request$vcov_args <- NULL
    with_fab_columns(classical(request), own(), p_adjust)
  } else {
    own(p_adjust = p_adjust, keep = dots[["keep"]], drop = dots[["drop"]])
  }
}

# insight names the coefficients without their backticks.
bare_terms <- function(terms) gsub("`", "", terms, fixed = TRUE)

has_lm_table <- function(fit) {
  inherits(fit, "lm") && !anyDuplicated(bare_terms(names(fit$coefficients)))
}

# The arguments in `request` that ask for what has no FAB counterpart. A known
# `sigma` is not that of standardised data.
beyond_fab <- function(fit, request) {
  standardizes <- has_lm_table(fit) &&
    fit$noise == "estimated" &&
    !isTRUE(request$exponentiate)
  names(which(c(
    bootstrap = isTRUE(request$bootstrap),
    ci_method = identical(request$ci_method, "boot"),
    standardize = is.character(request$standardize) && !standardizes,
    p_adjust = !all(request$p_adjust %in% stats::p.adjust.methods)
  )))
}

warn_of_classical <- function(table) {
  warn(
    table,
    " has the classical intervals and p-values, and not the FAB ones. ",
    "See ?`fab-tables`."
  )
}

# The intervals that the fit's prior gives for the data, the covariance and the
# test that are asked for.
requested_intervals <- function(fit, request, dots) {
  df <- if (identical(request$ci_method, "normal")) Inf else dots[["dof"]]
  model <- fit
  if (identical(request$standardize, "refit")) {
    dots$robust <- NULL
    dots$verbose <- FALSE
    model <- do.call(datawizard::standardize, c(list(as_lm(fit)), dots))
    df <- df %||% fit$df
  }
  vcov <- requested_covariance(model, request[["vcov"]], request$vcov_args)
  if (is.null(vcov) && is.null(df)) {
    return(intervals_of(fit))
  }
  fab_coef(model, prior = fit$prior, level = fit$level, vcov = vcov, df = df)
}

# A matrix with the names of the coefficients, or NULL for the model's own.
requested_covariance <- function(model, vcov, vcov_args) {
  if (is.character(vcov) || is.function(vcov)) {
    plain <- if (inherits(model, "fab_lm")) as_lm(model) else model
    vcov <- insight::get_varcov(plain, vcov = vcov, vcov_args = vcov_args)
  }
  terms <- names(model$coefficients)
  bare <- !all(rownames(vcov) %in% terms)
  if (bare && all(rownames(vcov) %in% bare_terms(terms))) {
    names <- terms[match(rownames(vcov), bare_terms(terms))]
    dimnames(vcov) <- list(names, names)
  }
  vcov
}

# The `table` of an `lm` with the numbers of our `own`. A row with no standard
# error, such as a factor's reference level, has none.
with_fab_columns <- function(table, own, p_adjust) {
  rows <- match(table$Parameter, bare_terms(own$Parameter))
  rows[is.na(table$SE)] <- NA
  tidied <- attr(own, "tidied")[rows, ]
  tidied$term <- table$Parameter
  level <- own[["CI"]][1]
  own <- lapply(c(own), `[`, rows)
  own$CI <- rep(level, length(rows))
  own$p <- stats::p.adjust(own$p, p_adjust %||% "none")
  # Standardising without a refit multiplies each coefficient by a constant.
  if ("Std_Coefficient" %in% names(table)) {
    factor <- table$Std_Coefficient / own$Coefficient
    scaled <- grep("^(SE$|CI_)", names(own))
    own[scaled] <- lapply(own[scaled], `*`, factor)
    tidied <- NULL
  }
  for (name in grep("^(SE|CI.*|t|z|df_error|p)$", names(table), value = TRUE)) {
    table[[name]] <- NULL
  }
  own$Parameter <- own$Coefficient <- NULL
  table[names(own)] <- own
  as_fab_parameters(table, tidied)
}

#' @rawNamespace S3method(parameters::ci, fab_lm, ends_of_fit)
ends_of_fit <- function(x, ci = x$level, ..., method = NULL) {
  ends <- function(level) {
    table <- table_of_fit(x, level, method, ...)
    list2DF(c(table)[c("Parameter", "CI", "CI_low", "CI_high")])
  }
  do.call(rbind, lapply(ci, ends))
}

#' @rawNamespace S3method(parameters::p_value, fab_lm, tests_of_fit)
tests_of_fit <- function(model, ..., method = NULL) {
  table <- table_of_fit(model, ci_method = method, ...)
  list2DF(c(table)[c("Parameter", "p")])
}

# modelsummary would print the log-likelihood as a raw figure from here, and
# gets it from `glance_custom()`.
#' @rawNamespace S3method(performance::model_performance, fab_lm,
#'   performance_of_fit)
performance_of_fit <- function(model, metrics = "all", ...) {
  if (inherits(model, "lm")) {
    return(NextMethod())
  }
  table <- performance_table(model, metrics, ...)
  table$logLik <- NULL
  table
}

#' @rawNamespace S3method(modelsummary::glance_custom, fab_lm, figures_of_fit)
figures_of_fit <- function(x, ...) {
  if (!inherits(x, "lm")) data.frame(logLik = as.double(logLik(x)))
}

# insight's own formula for an `lm` takes the residual sd to be estimated.
#' @rawNamespace S3method(insight::get_loglikelihood, fab_lm, likelihood_of_fit)
likelihood_of_fit <- function(x, ...) {
  if (x$noise == "estimated") NextMethod() else logLik(x)
}

# jtools works out the intervals itself, from the standard errors.
#' @rawNamespace S3method(jtools::summ, fab_lm, summ_of_fit)
summ_of_fit <- function(model, ...) {
  warn_of_classical("The table of `jtools::summ()`")
  jtools::summ(as_lm(model), ...)
}
