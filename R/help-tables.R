#' FAB intervals in other packages' tables
#'
#' For a paper's table, give a [fab_lm()] fit, a result or a region to
#' modelsummary, parameters or broom, or a fit to gtsummary or sjPlot. The table
#' has the intervals and p-values of [tidy()][fab_interval-methods], with no
#' option to set. For any other model, give them [fab_coef()] of it.
#'
#' # modelsummary
#'
#' Ask for the intervals, since by default it shows standard errors:
#'
#' ```r
#' fit <- fab_lm(mpg ~ wt + qsec, mtcars)
#' logistic <- fab_coef(glm(am ~ wt, binomial, mtcars))
#' modelsummary::modelsummary(list(fit, logistic), statistic = "conf.int")
#' modelsummary::modelplot(fit)
#' ```
#'
#' * The level is 95% unless you give `conf_level`, whatever that of the result.
#' * Stars follow the FAB p-values. Proportions and rates have none without
#'   `null`.
#' * It passes on the arguments of `tidy()`, such as `null` and `per`, and can
#'   show its columns, as in `statistic = "{focal}"`.
#' * `vcov` gives a fit the FAB intervals for that covariance, under the fit's
#'   prior. For a result it is an error: give `vcov` to [fab_coef()].
#' * Below the estimates, a fit has the rows of an `lm`. A result has the number
#'   of observations, if it came from a model or from [fab_means()]. For a Cox
#'   model that counts the rows of data, where `glance()` has [nobs()], which
#'   counts the events. Name any other column of `glance()`, such as
#'   `mean.ratio`, in `gof_map`.
#' * `coef_rename = TRUE` shows the value labels of groups, and keeps the colon
#'   in a subgroup's name, which is otherwise taken for an interaction.
#'
#' # parameters and sjPlot
#'
#' `parameters::model_parameters()` takes `ci`, which by default is the level of
#' the object, `exponentiate`, `p_adjust`, `keep` and `drop`. For a fit it also
#' takes `vcov` and `standardize`. With `standardize = "refit"` the prior is
#' applied to the standardised coefficients as it stands, so mind its units.
#' `parameters::ci()`, `parameters::p_value()`, `sjPlot::tab_model()` and
#' `sjPlot::plot_model()` give the FAB numbers of a fit too.
#'
#' # gtsummary
#'
#' A fit works as it is. For another model, name a function that tidies it:
#'
#' ```r
#' gtsummary::tbl_regression(fit)
#'
#' gtsummary::tbl_regression(
#'   glm(am ~ wt, binomial, mtcars),
#'   exponentiate = TRUE,
#'   tidy_fun = function(x, ...) tidy(fab_coef(x), ...)
#' )
#' ```
#'
#' # Limits
#'
#' * A table shows only the outer ends of a region that has gaps.
#' * modelsummary's `exponentiate` applies [exp()] to any numbers, even to
#'   proportions, ratios and logarithms to base 2. A vector of standard errors
#'   given as its `vcov` changes no interval. With
#'   `options(modelsummary_get = "broom")` it prints every column of `glance()`.
#' * In modelsummary and parameters, a fit gets its classical table and a
#'   warning with a bootstrap, with a `p_adjust` that is not a method of
#'   [p.adjust()], or with `standardize` beside a known `sigma` or the
#'   `exponentiate` of parameters. Results and regions ignore `bootstrap` and
#'   `standardize`.
#' * texreg shows the FAB p-values, but its `ci.force` makes z intervals from
#'   the standard errors, without a warning. Give it the columns of `confint()`
#'   as `override.ci.low` and `override.ci.up`.
#' * `jtools::summ()` and `jtools::plot_summs()` give the classical intervals,
#'   with a warning. `jtools::plot_coefs()` draws the FAB ones.
#' * stargazer does not know a fit, and takes a result for raw data.
#'   `sjPlot::tab_model()` and `parameters::compare_parameters()` take fits, but
#'   not results.
#'
#' # Arguments from other packages
#'
#' Packages pass arguments of their own to `tidy()`, `glance()` and `predict()`.
#' Those of modelsummary, marginaleffects and mice, and `verbose`, are ignored.
#' An argument that asks for other numbers, such as `vcov`, is refused unless
#' the method takes it. So is a name that looks like a slip for one of the
#' method's own. Any other is ignored with a warning.
#'
#' @name fab-tables
NULL
