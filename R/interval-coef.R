#' FAB intervals for a fitted model
#'
#' Takes the estimates and standard errors from a model that is already fitted,
#' and treats them as normal, or as t where the model itself does. With
#' `prior = "flat"` the result is the model's Wald or t intervals.
#' `vignette("reporting")` works through odds ratios, marginal effects and an
#' event study.
#'
#' | Model | Rows | Degrees of freedom |
#' | --- | --- | --- |
#' | `lm`, `aov`, `manova`, `nls`, `nlme::gls` | coefficients | residual |
#' | `glm` | coefficients | residual if the dispersion is estimated |
#' | `nlme::lme` | fixed effects | those of its summary |
#' | lme4 | fixed effects | infinite, or those of lmerTest |
#' | glmmTMB | fixed effects of each part | infinite |
#' | `quantreg::rq`, or its summary | coefficients | residual |
#' | `t.test()`, `survey::svyttest()` | the mean or difference | the test's |
#' | `lmtest::coeftest()` | coefficients | the test's |
#' | `multcomp::glht()` | the hypotheses | the test's |
#' | emmeans | the grid, on the link scale | those of its summary |
#' | `mice::pool()`, `mitools::MIcombine()` | coefficients | the pooled ones |
#' | a metafor fit | coefficients | those of its `test` |
#' | `metafor::escalc()` | studies | infinite |
#' | limma | genes | residual, or total after `eBayes()` |
#' | `DESeq2::results()` | genes | infinite, or those of `useT` |
#' | `estimatr::lm_robust()` | coefficients | its own |
#' | `survey::svyglm()` | coefficients | the design's, or each one's own |
#' | `survey::svyby()`, `svymean()` | groups or variables | infinite |
#' | fixest | coefficients or aggregates of each fit | those of `confint()` |
#' | marginaleffects | its rows | its column `df`, or infinite |
#' | a data frame | its rows | its column `df` or `df_error` |
#' | survival, rms, any other | `coef()` | those of its summary |
#'
#' [fab_estimates()] reads the model, and another package can give it a method.
#' Degrees of freedom that are not stated must be confirmed by the p-values, as
#' z or as one whole number that all rows agree on. Otherwise z is used, and
#' printing says so. The intervals are never adjusted for multiplicity.
#'
#' A model may state a null other than 0, as `t.test(mu = 1)` does. That is then
#' the centre of a prior that is given by name, and the value that p-values
#' test. A prior that you make, even by [prior_guarded()], keeps its own
#' location. A standard error of 0 is a warning.
#'
#' # What printing says of the coverage
#'
#' * **Exact**: the t or z statistic has exactly that distribution under the
#'   model, as in a linear model with normal errors.
#' * **Approximate**: it nearly has, even in small samples, as in Welch's test.
#' * **Asymptotic**: it has in large samples, as in a logistic regression, or
#'   the object does not show that it has any more.
#'
#' Any condition that you must vouch for comes next. A prior that is learnt
#' without a covariance matrix needs independent rows, which genes rarely are.
#' Contrasts from emmeans do not show whether their covariance matrix was
#' multiplied by a constant, so they are exact if the variance is the model's
#' own.
#'
#' # Particular models
#'
#' A data frame needs the columns `estimate` and `std.error`, as `broom::tidy()`
#' names them. `term` names the rows. Columns that are not statistics are kept,
#' and `tidy()` has the others too, as in `conf.low.data`.
#'
#' Where a model's parts repeat a term, the rows are named as in `"4:wt"`,
#' and `"wt"` picks them all. A table is refused if it is exponentiated, or if
#' its statistics or limits contradict its estimates and standard errors by more
#' than rounding does. If its limits are simultaneous, profiled or resampled,
#' printing says that the intervals are not those. A column `null` gives the
#' null.
#'
#' The rows of an `escalc()` table are named by its `slab`, which dplyr's verbs
#' do not sort or filter along with the rows. After those the names are wrong,
#' so read the table's own columns, which `tidy()` keeps.
#'
#' The rows of several fixest fits are named as in `"0:wt"`. The periods of
#' `sunab()` come with their covariance, and `vcov` may be that of the cohorts.
#'
#' From marginaleffects, rows are named as in `"wt, cyl = 4"`. A ratio's null is
#' 1 unless `hypothesis` gives another. The covariance is used for up to 2000
#' rows, and only until they are sorted or removed, so do that to the result.
#'
#' An `lme` that was fitted by ML gets the intervals of `nlme::intervals()`.
#' Its `summary()` shows slightly larger standard errors. An `rq` fit gets the
#' standard errors of `summary(fit, se = "nid")`; for others, pass the summary.
#' An `rms::orm()` fit with several thresholds gives its slopes.
#'
#' For a limma fit, `parm` picks coefficients, and each gets a row for every
#' gene. With several, the rows are named `gene:coefficient`. After `eBayes()`
#' the pivot is the moderated t, which under limma's model is independent of
#' the moderated standard error. An adaptive prior is learnt for each
#' coefficient from the other genes. The columns of `fit$genes` are kept. With
#' weights or missing values, `contrasts.fit()` only approximates the standard
#' errors, unless each coefficient is the mean of a group.
#'
#' DESeq2's fold changes must not be shrunken. A gene whose p-value DESeq2
#' withholds gets a missing row. Columns that you added to the table are kept.
#'
#' @param model A fitted model, a test or a table, as listed below.
#' @param parm A character or numeric vector: the names or positions of the
#'   coefficients wanted. All of them by default. The name of a term, such as a
#'   factor, stands for its coefficients, unless a coefficient has that name.
#' @param vcov `NULL` for the model's own covariance matrix, or a matrix, or a
#'   function of the model that returns one, such as `sandwich::vcovHC`. A
#'   matrix that states its degrees of freedom brings them along: fixest's do
#'   for a model with t tests, and any other can as its attribute `df`.
#' @param df `NULL` for the model's own degrees of freedom, or a positive
#'   number, or one for each of the model's coefficients (for limma, genes).
#'   Give one for every coefficient even when `parm` picks only some. The same
#'   holds for a prior with several locations or scales. Named values are
#'   [matched by name][fab_interval()].
#' @inheritParams fab_interval
#' @return A [`fab_interval`][fab_interval-methods].
#' @examples
#' fab_coef(glm(am ~ wt, binomial, mtcars))
#' fab_coef(t.test(len ~ supp, ToothGrowth))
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
  if (inherits(model, "MArrayLM")) {
    return(limma_intervals(model, parm, prior, level, df))
  }
  found <- checked_estimates(model, vcov, df, parm)
  result <- estimate_intervals(found, model, prior, level)
  shown <- seq_len(nrow(result))
  parm <- parm %||% found[["parm"]]
  if (!is.null(parm)) {
    shown <- parm_rows(result, parm)
    result <- result[shown, ]
    # They were named in advance, which is no selection on the data.
    attr(result, "fab")$removed <- NULL
  }
  warn_of_no_error(result)
  if (!is.null(found$vcov)) {
    slopes <- setdiff(shown, found$intercepts)
    covariance <- found$vcov[slopes, slopes, drop = FALSE]
    attr(result, "fab")$correlation <- largest_correlation(covariance)
  }
  result
}

# A standard error below this share of its estimate is a rounding error.
no_error <- 1e-13

warn_of_no_error <- function(result) {
  rows <- which(result$se <= no_error * abs(result$estimate))
  if (length(rows) > 0) {
    warn(
      "The standard error is 0 in ",
      name_rows(rows, row_labels(result)),
      ", so the interval has no width. Unless the value is fixed, there are ",
      "too few observations or clusters to measure its error."
    )
  }
}

# `found` is what `checked_estimates()` gave for `model`.
estimate_intervals <- function(found, model, prior, level) {
  errors <- list(
    coverage = found$coverage,
    moderated = found$moderated,
    unlearnt = found$intercepts,
    stated = c(
      list(intercept = seq_along(found$estimate) %in% found$intercepts),
      found$stated
    )
  )
  rows <- found$rows
  rows$keys <- found$keys
  columns <- if (is.data.frame(model)) c(model) else found$annotation
  rows$variables <- column_finder(columns)
  if (!is.null(found$vcov)) {
    errors$covariance <- function(rows) found$vcov[rows, rows, drop = FALSE]
    errors$shared_noise <- any(found$df < Inf, na.rm = TRUE)
    errors$unit <- function(rows) model_units(model, found, rows)
  }
  result <- normal_intervals(
    found$estimate,
    found$se,
    found$df,
    rows,
    prior,
    level,
    errors
  )
  annotate(result, found$annotation)
}

# `result` with a model's further columns, renamed where they would hide its own
# or those of `tidy()`.
annotate <- function(result, columns) {
  if (length(columns) == 0) {
    return(result)
  }
  taken <- union(names(result), tidy_columns)
  names(columns) <- make.unique(c(taken, names(columns)))[-seq_along(taken)]
  new_fab_interval(c(result, columns), row_labels(result), record_of(result))
}
