#' FAB intervals for a fitted model
#'
#' Takes the estimates and standard errors from a model that is already fitted,
#' and treats them as normal, or as t where the model's own summary does. With
#' `prior = "flat"` the result is the model's Wald or t intervals. Printing
#' says whether the coverage is exact or asymptotic.
#'
#' | Model | Rows | Degrees of freedom |
#' | --- | --- | --- |
#' | `lm`, `aov`, `nls`, `nlme::gls` | coefficients | residual |
#' | `glm` | coefficients | residual if the dispersion is estimated |
#' | `nlme::lme` | fixed effects | those of its summary |
#' | lme4 | fixed effects | infinite, or those of lmerTest |
#' | metafor | coefficients | those of its `test` |
#' | survival, MASS, any other | `coef()` | those of its summary, or infinite |
#' | limma | genes | residual, or total after `eBayes()` |
#' | `DESeq2::results()` | genes | infinite |
#' | emmeans | the grid, on the link scale | those of its summary |
#'
#' Coefficients are matched to the rows of the covariance matrix by name. The
#' intervals are not adjusted for multiplicity.
#'
#' For a limma fit, `parm` picks coefficients, and each gets a row for every
#' gene. With several, the rows are named `gene:coefficient`. After `eBayes()`
#' the pivot is the moderated t, which under limma's model is independent of
#' the moderated standard error. An adaptive prior is learnt for each
#' coefficient from the other genes. Genes are rarely independent, so its
#' coverage is approximate.
#'
#' @param model A fitted model with `coef()` and `vcov()` methods, a limma
#'   `MArrayLM`, a `DESeqResults` or an `emmGrid`.
#' @param parm A character or numeric vector: the names or positions of the
#'   coefficients wanted. All of them by default.
#' @param vcov `NULL` for the model's own covariance matrix, or a matrix, or a
#'   function of the model that returns one, such as `sandwich::vcovHC`.
#' @param df `NULL` for the model's own degrees of freedom, or a positive
#'   number, or one for each of the model's coefficients (for limma, genes).
#'   A prior's vectors run over the same, whatever `parm` picks.
#' @inheritParams fab_interval
#' @return A [`fab_interval`][fab_interval-methods].
#' @examples
#' fab_coef(glm(am ~ wt, binomial, mtcars))
#'
#' fit <- lm(mpg ~ wt + qsec + drat, mtcars)
#' fab_coef(fit, prior = list("horseshoe", "(Intercept)" = "flat"))
#' if (requireNamespace("sandwich", quietly = TRUE)) {
#'   fab_coef(fit, "drat", vcov = sandwich::vcovHC)
#' }
#' @export
fab_coef <- function(
  model,
  parm,
  prior = "horseshoe",
  level = 0.95,
  vcov = NULL,
  df = NULL
) {
  check_given("model")
  parm <- if (!missing(parm)) parm
  if (inherits(model, c("MArrayLM", "DESeqResults")) && !is.null(vcov)) {
    abort("`vcov` does not apply to a table of genes.")
  }
  if (inherits(model, "emm_list")) {
    abort("`model` holds several grids. Pick one, as in `model$contrasts`.")
  }
  if (inherits(model, "MArrayLM")) {
    return(limma_intervals(model, parm, prior, level, df))
  }
  effects <- if (inherits(model, "DESeqResults")) {
    deseq_effects(model)
  } else {
    model_effects(model, vcov, parm)
  }
  result <- effect_intervals(effects, prior, level, df)
  if (is.null(parm)) result else pick_rows(result, parm)
}

# `effects` holds `estimate`, `se`, `df`, `names`, and `errors` as
# `normal_intervals()` reads it.
effect_intervals <- function(effects, prior, level, df) {
  if (!is.null(df)) {
    df <- as_numbers(df, "df")
    if (!length(df) %in% c(1, length(effects$estimate))) {
      abort(
        "`df` must have one value, or one for each of the ",
        plural(length(effects$estimate), "estimate"),
        "."
      )
    }
    if (!isTRUE(all(df == effects$df))) {
      exact <- effects$errors$coverage != "asymptotic" && any(df < Inf)
      effects$errors$coverage <- if (isTRUE(exact)) {
        "approximate"
      } else {
        "asymptotic"
      }
    }
  }
  df <- df %||% effects$df
  errors <- effects$errors
  if (!is.null(errors$covariance)) {
    errors$shared_noise <- any(df < Inf, na.rm = TRUE)
  }
  result <- normal_intervals(
    effects$estimate,
    effects$se,
    df,
    effects$names,
    prior,
    level,
    errors
  )
  learnt <- !is.null(describe_learnt(method_of(result)$prior))
  if (learnt && is.null(errors$covariance)) {
    attr(result, "fab")$coverage <- "approximate, unless genes are independent"
  } else if (learnt && isTRUE(errors$estimated_correlations)) {
    attr(result, "fab")$coverage <- "approximate"
  }
  result
}

model_effects <- function(model, vcov, parm) {
  parts <- rethrow(
    model_parts(model, own_vcov = is.null(vcov)),
    "`model` must be a fitted model with `coef()` and `vcov()` methods: "
  )
  covariance <- parts$vcov
  if (!is.null(vcov)) {
    covariance <- if (is.function(vcov)) {
      rethrow(vcov(model), "`vcov` failed: ")
    } else {
      vcov
    }
  }
  estimate <- flatten_coefficients(parts$coef, rownames(covariance))
  names <- names(estimate)
  estimate <- as_numbers(estimate, "coef(model)")
  covariance <- align_covariance(covariance, estimate, names, parm)
  variance <- diag(covariance)
  refuse_rows(variance < 0, "vcov", "free of negative variances", names)
  df <- parts$df
  if (length(df) > 1 && !is.null(names(df))) {
    df <- df[names]
  }
  list(
    estimate = estimate,
    se = sqrt(variance),
    names = names,
    df = replace(as.vector(as.double(df)), which(df <= 0), NA),
    errors = list(
      covariance = function(rows) covariance[rows, rows, drop = FALSE],
      coverage = if (parts$exact && is.null(vcov)) "exact" else "asymptotic",
      estimated_correlations = inherits(model, "mlm"),
      unit = function(rows) {
        model_units(model, names[rows], covariance[rows, rows, drop = FALSE])
      },
      unlearnt = grep("(^|:)(\\(Intercept\\)|Intercept|intrcpt)$", names)
    )
  )
}

# A typical change in the predictor of each of these coefficients. A prefix such
# as "response:" is passed over.
model_units <- function(model, names, covariance) {
  attempt <- function(f) tryCatch(f(model), error = function(problem) NULL)
  x <- attempt(stats::model.matrix)
  columns <- match(names, colnames(x))
  prefixed <- is.na(columns)
  columns[prefixed] <- match(sub("^[^:]*:", "", names[prefixed]), colnames(x))
  if (length(columns) > 0 && !anyNA(columns)) {
    design_units(x)[columns]
  } else if (!is.null(x) || !is.null(attempt(stats::terms))) {
    covariance_units(covariance)
  } else {
    rep(1, length(names))
  }
}

# A matrix of coefficients, as a vector in the order and with the names of the
# covariance matrix: "response:term" for `lm()`, "level:term" for `multinom()`.
flatten_coefficients <- function(coefficients, wanted) {
  if (!is.matrix(coefficients) || ncol(coefficients) == 1) {
    return(stats::setNames(c(coefficients), names_of(coefficients)))
  }
  for (values in list(coefficients, t(coefficients))) {
    outer <- colnames(values) %||% character(ncol(values))
    names <- paste(outer[col(values)], rownames(values)[row(values)], sep = ":")
    if (all(names[!is.na(values)] %in% wanted)) {
      return(stats::setNames(c(values), names))
    }
  }
  abort("The matrix `coef(model)` cannot be matched to the names of `vcov`.")
}

# The covariance matrix with a row for each estimate, NA where it has none.
align_covariance <- function(covariance, estimate, names, parm) {
  size <- dim(covariance)
  if (length(size) != 2 || size[[1]] != size[[2]]) {
    abort("`vcov` must be a square matrix, or a function that returns one.")
  }
  labels <- rownames(covariance) %||% colnames(covariance)
  covariance <- matrix(as_numbers(as.matrix(covariance), "vcov"), size[[1]])
  if (is.null(labels) || is.null(names) || identical(labels, names)) {
    known <- !is.na(estimate) | size[[1]] == length(estimate)
    if (sum(known) != size[[1]]) {
      abort(
        "`vcov` has ",
        plural(size[[1]], "row"),
        " and no names to match ",
        "them by, but there are ",
        length(estimate),
        " coefficients."
      )
    }
    rows <- ifelse(known, cumsum(known), NA_integer_)
  } else {
    rows <- match_coefficients(names, labels, !is.na(estimate), parm)
  }
  covariance[rows, rows, drop = FALSE]
}

match_coefficients <- function(names, labels, estimated, parm) {
  if (anyDuplicated(names) || anyDuplicated(labels[labels %in% names])) {
    abort("Coefficients with the same name cannot be matched to `vcov`.")
  }
  rows <- match(names, labels)
  asked <- if (is.null(parm)) seq_along(names) else select_rows(parm, names)
  absent <- intersect(asked, which(is.na(rows) & estimated))
  if (length(absent) > 0) {
    abort(
      "`vcov` has no row for ",
      enumerate(dQuote(names[absent], FALSE)),
      ". Use `parm` to leave out coefficients that have no variance."
    )
  }
  rows
}
