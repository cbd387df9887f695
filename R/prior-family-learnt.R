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
#' With few degrees of freedom that interval is very wide, so each row's guard
#' is `max(0.05, 2^-(df + 1))`: 0.25 with 1 df, 0.125 with 2 and 0.0625 with 3.
#' That holds each end to about twice its classical distance from the estimate.
#' A `least` given through [prior_guarded()] is used for every row as it stands.
#'
#' No family depends on the sign of the estimates: negating them all mirrors
#' every interval, as does swapping the successes and failures of a binomial.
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
#' than the default, and fewer with many covariates). More rows are cut into
#' folds, and at most 50,000 are used for each fit. If the rows are not
#' independent, as with genes on one array, or if they share one variance
#' estimate, coverage is approximate.
#'
#' Named rows get the same folds in any order. Rows without names, or with the
#' same name, get theirs by position, so **their order must not depend on the
#' estimates**. Name the rows, or sort them only afterwards. Names must not
#' depend on the estimates either, as ranks do.
#'
#' # Regression coefficients
#'
#' [fab_lm()], [fab_coef()] and [fab_contrast()] allow for the correlation
#' between estimates: each learns from what is left of the others once their
#' dependence on it is removed. The intercept is left out and gets the flat
#' prior, and a list given as `prior` takes out any others. `parm` only picks
#' the rows to show: to learn among the coefficients of one term, give
#' `prior = list("flat", term = "adaptive")`.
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
#' prior that fits the other rows with a vague one, and has the same guard: see
#' [fab_binomial()]. For two groups, see [fab_risk_difference()] and
#' [fab_odds_ratio()].
#'
#' # Neighbours
#'
#' Results along age, time, dose or a map are seldom alike, but each is close to
#' those around it. Give their positions as `near`. Each row's prior is then
#' centred on what its 20 nearest neighbours predict, together with any
#' covariates. It is Student's t with 4 df, or the blend for counts, with the
#' default guard. The curve need not be smooth for coverage to be exact: a jump
#' or a wild row only costs some width around it. Where the positions do not
#' help to predict the other rows, a row gets the prior that it has without
#' them. Coefficients with positions, such as the lags of one variable, are
#' compared as they stand.
#'
#' * **The rows' errors must be independent**, unless their covariance is known,
#'   as that of a model's coefficients is. So do not use the values of an
#'   autocorrelated series, or the means of the same subjects at each time.
#' * **Do not build positions or covariates from the estimates.** A mean of the
#'   neighbours' estimates, used as a covariate, brings each row's own error
#'   back into its fit. In a simulation, such 95% intervals covered 93%.
#' * **Project longitude and latitude first**, and give all coordinates one
#'   unit. Distance is measured in a straight line, and does not wrap around as
#'   months or angles do: for those, give a sine and a cosine.
#'
#' # Separate groups
#'
#' Where one table holds effects that have nothing to do with each other, such
#' as several metrics in different units, give `within = ~metric`. Each row then
#' learns only from its own group, and gets exactly what a call with that group
#' alone would give it. For groups that differ only in their typical effect, a
#' covariate is better, since all the rows still inform the spread.
#'
#' # Earlier rows
#'
#' A single new trial has no others beside it, and a [monitored][fab_monitor]
#' one may not learn from those that it has. Give an earlier result of the same
#' kind as `from`. The prior is fitted to all its rows and to none of the new
#' ones, so a row gets the same interval alone as among others. That pays where
#' the effects are not centred on 0, or where covariates predict them.
#'
#' * **The earlier rows must be independent of the new ones.** Rows that are
#'   plainly the same are refused, but an earlier look at the same experiment
#'   cannot be noticed. Give one row for each finished experiment.
#' * `covariates`, `near` and `within` must be formulas. They are read in the
#'   columns and [keys][fab_interval-methods] of `from`, and in `data`. Terms
#'   such as `poly()` and `scale()` keep what they found in `from`, as for
#'   `predict()`. Others that depend on all the rows, such as `rank()`, are
#'   refused.
#' * A row gets the flat prior if `from` lacks its level or its group, or if its
#'   covariates are 100 times as far out as any there.
#' * Coefficients are compared as they stand, and without the intercept.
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
#'   model. It is `NULL`, a vector of numbers or labels, a factor, a matrix, a
#'   data frame, or a one-sided formula. A formula's variables are looked up in
#'   `data` first. For [fab_means()] each must be constant within a group, and
#'   elsewhere they have one value for each estimate.
#'
#'   If the covariates have row names that include those of the estimates, they
#'   are matched by name, and otherwise by position. The intercept gets a flat
#'   prior, so it needs no row of covariates. A row with a missing covariate
#'   gets a missing interval.
#'
#'   There can be at most 200, where a factor counts once for each level after
#'   its first. Their coding does not matter: not their units, a reference level
#'   or a redundant column. If the other rows say nothing of where an estimate
#'   lies, as when it is alone in its level, it gets the flat prior, and a count
#'   gets a very wide one.
#' @param near The position of each row in one to three dimensions, for the
#'   default family. It is `NULL`, a vector of numbers, dates or times, a
#'   matrix, a data frame, or a one-sided formula with a term for each
#'   coordinate. It is looked up and matched to the rows as `covariates` is, and
#'   a row with a missing position gets a missing interval. Positions may be
#'   tied or uneven, and their origin and unit do not matter. With one
#'   dimension, [plot()][plot.fab_interval] draws the intervals along it.
#' @param within The group of each row: `NULL`, a vector, a data frame, or a
#'   one-sided formula whose variables are crossed. It is looked up and matched
#'   to the rows as `covariates` is, and `NA` is a group like any other. Where
#'   [fab_interval()] or a function for counts has a grouped tibble as `data`,
#'   its groups are the default, and `~1` overrides them.
#' @param from `NULL`, or a `fab_interval` or a `fab_lm`: the earlier rows to
#'   learn from. Their own prior does not matter.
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
#'
#' # Each speed learns from the speeds around it.
#' by_speed <- prior_adaptive(near = ~speed)
#' stopping <- fab_means(dist ~ speed, cars, by_speed, var.equal = TRUE)
#' summary(stopping)
#' plot(stopping)
#'
#' # One new ward, with a prior learnt from last year's wards.
#' wards <- data.frame(age = runif(40, 40, 80), patients = 200)
#' wards$falls <- rbinom(40, 200, plogis(wards$age / 20 - 6))
#' last_year <- fab_binomial(falls, patients, data = wards)
#' by_age <- prior_adaptive(covariates = ~age, from = last_year)
#' fab_binomial(14, 150, by_age, data = data.frame(age = 72))
#' @export
prior_adaptive <- function(
  family = "robust",
  covariates = NULL,
  near = NULL,
  within = NULL,
  from = NULL
) {
  sites <- list(covariates = covariates, near = near, within = within)
  earlier <- if (!is.null(from)) as_earlier(from, sites)
  prior <- new_prior(
    "adaptive",
    learn = check_choice(family, names(learnable_families), "family"),
    covariates = if (!is.null(covariates)) as_covariates(covariates)
  )
  if (!is.null(near) && prior$learn != "robust") {
    abort("`near` is for the default `family`, not for \"", family, "\".")
  }
  prior$near <- if (!is.null(near)) as_positions(near)
  prior$within <- if (!is.null(within)) as_within(within)
  prior$from <- earlier
  with_guard(prior, if (prior$learn == "robust") default_guard else 0)
}

default_guard <- 0.05

# Whether the guard was left to the default. `prior_guarded()` marks its own.
has_default_guard <- function(prior) {
  identical(prior[["learn"]], "robust") &&
    identical(guard_of(prior), default_guard) &&
    is.null(prior[["guard_given"]])
}

# The guard of rows with these df: one for all, or one for each. A t quantile
# grows like (1 / guard)^(1 / df), so a guard of 2^-(df + 1) holds each end to
# about twice the classical distance.
guard_for_df <- function(prior, df) {
  least <- guard_of(prior)
  by_df <- function(df) pmax(least, 2^-(df + 1), na.rm = TRUE)
  raised <- has_default_guard(prior) && by_df(rust_range(df)[[1]]) > least
  if (raised) by_df(df) else least
}

# The family that each learner gives.
learnable_families <- c(
  robust = "mixture",
  gaussian = "gaussian",
  laplace = "laplace",
  horseshoe = "horseshoe",
  mixture = "mixture"
)

families$adaptive <- normal_family(
  function(prior) {
    near <- !is.null(prior[["near"]])
    family <- if (near) "student_t" else learnable_families[[prior$learn]]
    families[[family]]$label
  },
  proper = TRUE,
  # A learnt Laplace prior can have a scale of 0.
  tails = function(prior) {
    if (prior$learn %in% c("gaussian", "laplace")) "unbounded" else "vanishing"
  },
  tail_df = 1,
  details = function(prior, show) NULL,
  per_row = NULL,
  uses = c("normal", "binomial", "poisson", "ratio"),
  named = list(adaptive = prior_adaptive)
)
