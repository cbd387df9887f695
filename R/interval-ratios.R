#' Exact FAB regions for odds ratios and rate ratios
#'
#' Each row compares group 1 with group 2, as in one trial, one A/B test or one
#' adverse event. Like [fisher.test()] and [poisson.test()], the test holds the
#' total count of the two groups fixed. So coverage is at least `level` for
#' every true ratio and baseline, however small the counts, and a zero needs no
#' correction. These are regions for each comparison, not for a pooled effect.
#'
#' A group with no events gives an end of 0 or `Inf`. If the totals allow only
#' one outcome, as with no events at all or an empty group, the region is 0 to
#' `Inf` and the estimate is `NA`. A row with an `NA` gives an `NA` row. Regions
#' can have small gaps, which [fab_pieces()] lists.
#'
#' # The prior
#'
#' The prior is for the natural logarithm of the ratio, so a `location` of 0
#' stands for no difference. In `"se"` units its scale is multiplied by the
#' standard error that the log ratio would have at that location, which depends
#' on the totals alone.
#'
#' `"flat"` ranks outcomes by their probability. Its p-value at 1 is that of
#' `fisher.test()` or `poisson.test()`, and unlike theirs its region agrees with
#' it. Their intervals have equal tails, and are those of
#' `prior_guarded("flat", 0.5)`.
#'
#' With `"adaptive"`, each row's prior is [learnt][prior_adaptive] from the
#' other rows, and is guarded. Coverage stays exact if the rows are independent,
#' which they are not if they share a control group.
#'
#' # Where the default is dear
#'
#' The default horseshoe has no guard. It costs most where the groups are very
#' unequal in size, and the small one has far more events than its share. This
#' is the widest 95% region over the classical one, among all the ways that 100
#' events can fall into two groups:
#'
#' | One exposure over the other | 1 | 10 | 1,000 | 1,000,000 |
#' | --- | --- | --- | --- | --- |
#' | `"horseshoe"` | 1.16 | 1.21 | 1.34 | 1.45 |
#' | `prior_guarded("horseshoe")` | 1.16 | 1.19 | 1.25 | 1.26 |
#' | `prior_guarded("horseshoe", 0.25)` | 1.12 | 1.07 | 1.07 | 1.11 |
#'
#' Odds ratios behave alike. So for a small cohort against a whole population,
#' use [prior_guarded()]. The stronger guard gains less where the ratio is near
#' 1: at best 9%, against 15%.
#'
#' @param x1,x2 Numeric: the numbers of events in each group, as whole numbers
#'   up to 1e9. The names of `x1` name the rows, and other arguments are
#'   [matched to those names][fab_interval()].
#'
#'   For `fab_odds_ratio()`, `x1` alone may be a 2 by 2 table, or a 2 by 2 by K
#'   table with one comparison in each layer. Its rows are then the groups and
#'   its first column is the event, which gives the odds ratio of
#'   `fisher.test()`. Printing says what is compared with what.
#' @param n1,n2 Numeric: the numbers of trials in each group, as whole numbers
#'   up to 1e9, or one for all.
#' @param exposure1,exposure2 Numeric and at least 0, or both a [difftime]: the
#'   time or size over which each count was taken, or one for all.
#' @param prior A [prior_horseshoe()], [prior_gaussian()], [prior_laplace()],
#'   [prior_student_t()], [prior_mixture()], [prior_flat()] or
#'   [prior_adaptive()]; the name of one; [prior_guarded()] of one; or a list of
#'   them, as in [fab_interval()].
#' @inheritParams fab_interval
#' @inheritSection fab_interval One-sided bounds and non-inferiority
#' @return A [`fab_interval`][fab_interval-methods] with the four inputs as
#'   columns, and then `estimate`, `focal`, `lower`, `upper` and `pieces`. These
#'   are ratios, as is `null` in [fab_pvalue()], where the default is 1.
#'
#'   `estimate` and the classical interval are those of `fisher.test()` and
#'   `poisson.test()`, although the former finds them to only about four digits.
#'   `focal` is the ratio whose logarithm is the posterior mean, kept among the
#'   values whose p-value is 1. Plots and widths use the logarithm, so a row
#'   with an end of 0 or `Inf` has no relative width.
#' @seealso [fab_risk_difference()] and [fab_risk_ratio()], for the measures
#'   that safety tables and A/B tests report.
#' @examples
#' fab_odds_ratio(c(a = 7, b = 0), 25, c(9, 10), c(27, 28))
#' fab_rate_ratio(11, 800, 23, 3011, prior_gaussian(0.5, units = "data"))
#'
#' # The odds of admission for men over those for women, in each department
#' admissions <- aperm(UCBAdmissions, c("Gender", "Admit", "Dept"))
#' departments <- fab_odds_ratio(admissions, prior = "adaptive")
#' departments
#' tidy(departments)
#' plot(departments)
#' @export
fab_odds_ratio <- function(
  x1,
  n1,
  x2,
  n2,
  prior = "horseshoe",
  level = 0.95,
  data = NULL,
  label = NULL
) {
  given <- arm_arguments(data, "The odds of %s in %s over those in %s.")
  count_intervals(arm_data(given, "odds_ratio"), level, notes = given$notes)
}

#' @rdname fab_odds_ratio
#' @export
fab_rate_ratio <- function(
  x1,
  exposure1,
  x2,
  exposure2,
  prior = "horseshoe",
  level = 0.95,
  data = NULL,
  label = NULL
) {
  check_given("x1")
  if (missing(x2) && length(dim(attempt(x1))) > 1) {
    abort(
      "A table of counts holds no exposures. Give `x1`, `exposure1`, `x2` and ",
      "`exposure2`, or use `fab_odds_ratio()`."
    )
  }
  check_given("exposure1", "x2", "exposure2")
  given <- row_arguments(likelihoods$rate_ratio$columns, data)
  exposures <- in_one_unit(given$exposure1, given$exposure2)
  given[names(exposures)] <- exposures
  data <- two_group_data(given, c("x1", "x2"), "rate_ratio")
  check_exposure(data$exposure1, data$x1, "exposure1", data$rows$names)
  check_exposure(data$exposure2, data$x2, "exposure2", data$rows$names)
  count_intervals(data, level)
}

in_one_unit <- function(exposure1, exposure2) {
  both <- list(exposure1 = exposure1, exposure2 = exposure2)
  timed <- vapply(both, inherits, NA, "difftime")
  if (!any(timed)) {
    return(both)
  }
  if (!all(timed)) {
    abort("`exposure1` and `exposure2` must both be a difftime, or neither.")
  }
  lapply(both, function(time) unclass(`units<-`(time, units(exposure1))))
}
