#' A prior learnt from the other estimates
#'
#' With many related estimates, each can take its prior from the others.
#' Coverage stays exact for every row, outliers included, because nothing that
#' depends on a row's own error is used for its prior. The string `"adaptive"`
#' stands for `prior_adaptive()`.
#'
#' The Gaussian, Laplace and horseshoe families get a location and a scale by
#' marginal likelihood. A scale of 0 is a valid answer: it says that the other
#' rows differ by no more than their noise. The mixture puts normal components
#' at the quantiles of the other estimates and fits their weights, so it can
#' follow skewness and clusters. It keeps a horseshoe component, so an
#' outlier's interval stays bounded. Only the Gaussian family, or a scale of 0,
#' can give an outlier a very long interval.
#'
#' # Independent rows
#'
#' [fab_interval()] takes its rows to be independent, standard errors included.
#' Up to 500 rows, each is left out in turn. Beyond that they are cut into 10
#' folds by their position, and at most 50,000 are used for each fit. If the
#' rows are not independent, as with genes on one array, or if they share one
#' variance estimate, coverage is approximate.
#'
#' # Regression coefficients
#'
#' [fab_lm()], [fab_coef()] and [fab_contrast()] allow for the correlation
#' between estimates: each learns from what is left of the others once their
#' dependence on it is removed. The intercept is left out and gets the flat
#' prior, and a list given as `prior` takes out any others. **The predictors
#' must be on comparable scales**, so standardise them first. Otherwise
#' coverage is still exact, but nothing is gained.
#'
#' A residual variance that all rows share is part of every t statistic, so it
#' is not used for learning, here or in `fab_means(var.equal = TRUE)`. The
#' noise is then estimated from the other rows along with the scale. Where the
#' two are hard to tell apart, the largest plausible scale is taken.
#'
#' # Too few rows
#'
#' Learning takes at least four rows with a finite estimate and a positive,
#' finite standard error, and one more for each covariate. With fewer, the flat
#' prior is used, with a warning.
#'
#' @param family A string: `"gaussian"`, `"laplace"`, `"horseshoe"` or
#'   `"mixture"`.
#' @param covariates `NULL`, or a numeric vector, a matrix or a data frame with
#'   a row for each estimate, in order; rows that do not learn, such as an
#'   intercept, may be left out. The location is then a linear function of
#'   them, with a constant, as in a Fay-Herriot model. A row with a missing
#'   covariate gets a missing interval.
#' @inherit priors return
#' @seealso [fab_prior()] returns what was learnt for a row.
#' @examples
#' set.seed(1)
#' effects <- rnorm(200, mean = rep(c(-4, 4), 100))
#' result <- fab_interval(effects, se = 1, prior = prior_adaptive("mixture"))
#' summary(result)
#' fab_prior(result, 1)
#' @export
prior_adaptive <- function(family = "gaussian", covariates = NULL) {
  families <- c("gaussian", "laplace", "horseshoe", "mixture")
  new_prior(
    "adaptive",
    learn = check_choice(family, families, "family"),
    covariates = if (!is.null(covariates)) as_covariates(covariates)
  )
}

# A numeric matrix, with factors coded as `lm()` codes them and no intercept.
as_covariates <- function(covariates) {
  if (is.data.frame(covariates) && ncol(covariates) > 0) {
    covariates <- rethrow(context = "`covariates` cannot be used: ", {
      data <- stats::setNames(covariates, paste0("x", seq_along(covariates)))
      frame <- stats::model.frame(~., plain_columns(data), na.action = NULL)
      stats::model.matrix(attr(frame, "terms"), frame)[, -1, drop = FALSE]
    })
  }
  rows <- NROW(covariates)
  covariates <- matrix(as_numbers(covariates, "covariates"), rows)
  refuse_rows(rowSums(is.infinite(covariates)) > 0, "covariates", "finite")
  covariates
}
