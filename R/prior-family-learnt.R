#' A prior learnt from the other estimates
#'
#' Use this when you have many related estimates, such as schools, trials or
#' genes, and no prior of your own. Each row takes its prior from the others,
#' and never from its own error. So if the rows are independent, each interval
#' keeps its coverage, however unusual its row is. The string `"adaptive"`
#' stands for `prior_adaptive()`.
#'
#' It pays where the rows are alike, or can be predicted. Where a few rows
#' differ by far more than their standard errors there is nothing to learn, and
#' the intervals are a little wider than the classical ones.
#' `vignette("many-effects")` has worked examples, and `vignette("method")` says
#' how the prior is fitted.
#'
#' # What to give it
#'
#' | You expect that | Give |
#' | --- | --- |
#' | the rows are all much alike | nothing |
#' | they rise with size, or differ by region | `covariates = ~ size + region` |
#' | they follow some curve in age, time or space | `near = ~age` |
#' | the table holds unrelated sets of effects | `within = ~metric` |
#' | the new rows are like earlier ones | `from = last_year` |
#'
#' These can be combined. Choose before you see the intervals. A poor choice
#' costs width, but trying several and keeping the narrowest costs coverage.
#'
#' **`covariates`** centre each prior on a linear regression over the other
#' rows. Use them for a straight trend, or for groups that differ only in their
#' typical effect.
#'
#' **`near`** centres it on what the row's neighbours predict. Use it where the
#' shape of the curve is not known. A jump or a wild row only costs some width
#' around it, and positions that predict nothing are not used. Distance is
#' measured in a straight line, so project longitude and latitude, and give all
#' coordinates one unit. For months or angles, give a sine and a cosine.
#'
#' **`within`** gives each group what a call with that group alone would. Use it
#' where the groups differ in units or in spread, as metrics do. Otherwise a
#' covariate is better, since all the rows still inform the spread.
#'
#' **`from`** learns from an earlier result, and from none of the new rows. Use
#' it for a single new row, or for a [monitored][fab_monitor] experiment, which
#' may not learn from the rows beside it. It pays where the effects are not
#' centred on 0, or where covariates predict them.
#'
#' # What you must vouch for
#'
#' * **The rows' errors are independent**, standard errors included. They are
#'   not for genes on one array, arms with one control group, rows that share a
#'   variance estimate, an autocorrelated series, or the same subjects at each
#'   time. Coverage is then approximate. [fab_lm()], [fab_coef()] and
#'   [fab_contrast()] allow for the covariance that a model states, and they and
#'   [fab_means()] for a shared variance.
#' * **Nothing else that you give depends on the estimates.** A mean of the
#'   neighbours' estimates, used as a covariate, brings each row's own error
#'   back: in a simulation, such 95% intervals covered 93%. Nor may names be
#'   ranks. Rows without distinct names must not be sorted by their estimates
#'   until afterwards.
#' * **The rows of `from` are independent of the new ones.** Rows that are
#'   plainly the same are refused, but an earlier look at the same experiment
#'   cannot be noticed. Give one row for each finished experiment.
#'
#' # What it can cost
#'
#' The default is [guarded][prior_guarded], so it cannot bury a clear result: a
#' 95% region never leaves the classical 99.5% interval, and a p-value is at
#' most 10 times the classical one. With 3 degrees of freedom or fewer the guard
#' is stronger, and holds each end to about twice its classical distance.
#'
#' A learnt prior is seldom centred on 0, so it can change which rows are
#' significant. It asks less of an estimate on the side of 0 that it expects,
#' and more of one on the other side.
#'
#' # Coefficients of a model
#'
#' The intercept is left out and gets the flat prior. `parm` only picks the rows
#' to show: to learn among the coefficients of one term, give
#' `prior = list("flat", term = "adaptive")`.
#'
#' The default family does not depend on the units of the predictors, wherever
#' the model has a design matrix. With another family, `near` or `from`, the
#' coefficients are compared as they stand, so give the predictors one scale.
#'
#' # Rows that learn nothing
#'
#' Learning takes at least four rows with a finite estimate and a positive,
#' finite standard error, and one more for each covariate. The 15 differences
#' between 6 means count as 5. With fewer, the flat prior is used, with a
#' warning.
#'
#' A row also gets the flat prior if the others say nothing of where it lies, as
#' when it is alone in its level. A count then gets a very vague prior. With
#' `from`, a row gets the flat prior if the earlier rows lack its level or its
#' group, or if its covariates are 100 times as far out as any of theirs. A row
#' with a missing covariate or position gets a missing interval.
#'
#' @param family A string. Keep the default, `"robust"`, unless you have a
#'   reason: it follows skewness and clusters, and allows for outliers. The
#'   others are `"gaussian"`, `"laplace"`, `"horseshoe"` and `"mixture"`. They
#'   have no guard unless you add one, and the first two can give an outlier a
#'   very long interval and a large p-value. `near` needs the default, and so do
#'   [proportions, rates][fab_binomial] and [their ratios][fab_odds_ratio].
#' @param covariates `NULL`, a one-sided formula, a vector of numbers or labels,
#'   a factor, a matrix or a data frame: what else is known of each row. A
#'   formula's variables are looked up in `data` first. For [fab_means()] each
#'   must be constant within a group. Elsewhere they have one value for each
#'   estimate, [matched to the rows][fab_interval()], and an intercept needs
#'   none. There can be at most 200, where a factor counts once for each level
#'   after its first. Their units and coding do not matter.
#' @param near `NULL`, a one-sided formula with a term for each coordinate, a
#'   vector of numbers, dates or times, a matrix or a data frame: the position
#'   of each row in one to three dimensions, matched as `covariates` is.
#'   Positions may be tied or uneven, and their origin and unit do not matter.
#'   With one dimension, [plot()][plot.fab_interval] draws the intervals along
#'   it.
#' @param within `NULL`, a one-sided formula whose variables are crossed, a
#'   vector or a data frame: the group of each row, matched as `covariates` is.
#'   `NA` is a group like any other. Where [fab_interval()] or a function for
#'   counts has a grouped tibble as `data`, its groups are the default, and `~1`
#'   overrides them.
#' @param from `NULL`, or a `fab_interval` or a `fab_lm` of the same kind as the
#'   new rows. Its own prior does not matter. `covariates`, `near` and `within`
#'   must then be formulas, which are read in the columns and
#'   [keys][fab_interval-methods] of `from`, and in `data`. Terms such as
#'   `poly()` and `scale()` keep what they found in `from`, as for `predict()`.
#'   Others that depend on all the rows, such as `rank()`, are refused.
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
#' # Each age group learns from its own rows alone.
#' apart <- prior_adaptive(within = ~agegp)
#' summary(fab_binomial(ncases, ncases + ncontrols, apart, data = esoph))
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
