#' A prior learnt from the other estimates
#'
#' With many related estimates, each can take its prior from the others.
#' Coverage stays exact for every row, outliers included, because nothing that
#' depends on a row's own error is used for its prior. The string `"adaptive"`
#' stands for `prior_adaptive()`.
#'
#' # Families
#'
#' The default, `"robust"`, is a mixture of normals that can follow skewness and
#' clusters, with a horseshoe component for outliers. It is
#' [guarded][prior_guarded] at 0.05, so it cannot bury a clear result: a p-value
#' is never more than 10 times the classical one, and a 95% region never leaves
#' the classical 99.5% interval. Use it unless you have a reason not to.
#'
#' The other families have no guard, unless you add one with [prior_guarded()].
#' `"mixture"` is a mixture like the default. `"gaussian"`, `"laplace"` and
#' `"horseshoe"` get a location and a scale by marginal likelihood. Where the
#' other rows differ by no more than their noise, the first two get a scale of
#' 0. The horseshoe keeps its tails, with a scale of at least the typical
#' standard error over the number of rows. A Gaussian or Laplace prior can give
#' an outlier a very long interval, and a large p-value.
#'
#' # Independent rows
#'
#' [fab_interval()] takes its rows to be independent, standard errors included.
#' Up to 100 rows, each is left out in turn (up to 500 for the families other
#' than the default). More rows are cut into folds by their position, and at
#' most 50,000 are used for each fit. If the rows are not independent, as with
#' genes on one array, or if they share one variance estimate, coverage is
#' approximate.
#'
#' # Regression coefficients
#'
#' [fab_lm()], [fab_coef()] and [fab_contrast()] allow for the correlation
#' between estimates: each learns from what is left of the others once their
#' dependence on it is removed. The intercept is left out and gets the flat
#' prior, and a list given as `prior` takes out any others.
#'
#' The default family does not depend on the units of the predictors, wherever
#' the model has a design matrix. It compares the effects of a typical change in
#' each: from one value to the other for a two-valued column, and otherwise of
#' two standard deviations. Where the model does not keep its design, the
#' standard deviations are read from its covariance matrix. Any covariates
#' predict those effects. The other families compare the coefficients as they
#' stand, so standardise the predictors first.
#'
#' A residual variance that all rows share is part of every t statistic, so it
#' is not used for learning, here or in `fab_means(var.equal = TRUE)`. The
#' noise is then estimated from the other rows along with the scale. Where the
#' two are hard to tell apart, the largest plausible scale is taken.
#'
#' # Counts
#'
#' For [fab_binomial()] and [fab_poisson()] use the default family, with or
#' without covariates. It is then a [blend][prior_blend] of a beta or gamma
#' prior that fits the other rows with a vague one, and has no guard: see
#' [fab_binomial()].
#'
#' # Too few rows
#'
#' Learning takes at least four rows with a finite estimate and a positive,
#' finite standard error, and one more for each covariate. Rows that are
#' combinations of one another count only by their rank: the 15 differences
#' between 6 means count as 5. With fewer, the flat prior is used, with a
#' warning.
#'
#' @param family A string: `"robust"`, `"gaussian"`, `"laplace"`, `"horseshoe"`
#'   or `"mixture"`.
#' @param covariates What else is known of each row, to place its prior: the
#'   location is then a linear function of the covariates, as in a Fay-Herriot
#'   model. It is `NULL`, a numeric vector, a matrix, a data frame, or a
#'   one-sided formula. [fab_means()] looks for a formula's variables in its
#'   `data`, where each must be constant within a group. Elsewhere they have one
#'   value for each estimate.
#'
#'   If the covariates have row names that include those of the estimates, they
#'   are matched by name, and otherwise by position. The intercept gets a flat
#'   prior, so it needs no row of covariates. A row with a missing covariate
#'   gets a missing interval.
#' @inherit priors return
#' @seealso [fab_prior()] returns what was learnt for a row.
#' @examples
#' set.seed(1)
#' effects <- rnorm(200, mean = rep(c(-4, 4), 100))
#' result <- fab_interval(effects, se = 1, prior = "adaptive")
#' summary(result)
#' fab_prior(result, 1)
#'
#' # Chicks on the same diet are expected to be alike.
#' by_diet <- prior_adaptive(covariates = ~Diet)
#' summary(fab_means(weight ~ Chick, ChickWeight, by_diet))
#' @export
prior_adaptive <- function(family = "robust", covariates = NULL) {
  families <- c("robust", "gaussian", "laplace", "horseshoe", "mixture")
  prior <- new_prior(
    "adaptive",
    learn = check_choice(family, families, "family"),
    covariates = if (!is.null(covariates)) as_covariates(covariates)
  )
  if (prior$learn == "robust") prior_guarded(prior) else prior
}
