#' Intervals for an experiment that you look at every day
#'
#' Use this when you watch an A/B test or a trial as its data come in, and may
#' stop whenever you like. Ordinary intervals are for one look: checked daily
#' for two weeks, a 95% interval is wrong on some day in 22% of experiments.
#' `fab_monitor()` widens the regions so that they hold at every look together,
#' however many looks there are. See `vignette("monitoring")`.
#'
#' If you will look once, at a size that you have fixed, do not use it. Even the
#' z interval is then about a fifth narrower.
#'
#' * **Each row must hold all the data so far** on its effect, and not only
#'   those of the latest day. Rows need nothing from each other, so today's can
#'   be passed alone, and one table can hold many metrics.
#' * **Fix the plan and the prior before the first look**, and keep them. The
#'   prior may be learnt from finished experiments, with
#'   [`prior_adaptive(from = )`][prior_adaptive], but not from these rows. A
#'   scale in standard errors, such as the default's, is in planned ones.
#' * **The claim is asymptotic**, unless the data are normal with a known
#'   variance. For a mean, give `df`, and prefer `fraction` if the first looks
#'   have under 10 observations. With a look at every normal observation from
#'   the second, and plans of 20 to 200, simulated 95% regions were ever wrong
#'   in about 4% of experiments with `fraction`, and up to 6% with `planned_se`.
#' * Nothing allows for the number of metrics.
#'
#' # The plan
#'
#' The regions are best at the planned size. A wrong plan costs width, and never
#' coverage, and you may go on past it. This is the mean width at some size,
#' over what it would be had that size been the plan, for the default prior, a
#' known variance and a true effect of 0:
#'
#' | The sample so far, over the plan | 1/10 | 1/2 | 1 | 2 | 10 |
#' | --- | --- | --- | --- | --- | --- |
#' | Width | 1.84 | 1.07 | 1 | 1.06 | 1.74 |
#'
#' A `planned_se` that is off by a factor of 2 is a sample that is off by 4,
#' which costs about a quarter more width. Off by 10, it makes the regions five
#' times as wide.
#'
#' # Rows with little data
#'
#' A row with a missing number or a missing plan is missing. A row is unbounded
#' if its `fraction` is 0, if an arm is empty, or if its standard error is 0, as
#' it is before the data have varied.
#'
#' @param object A `fab_interval` or a `fab_lm`, with a row for each look at
#'   each effect. It holds estimates with standard errors, or
#'   [risk differences or ratios][fab_risk_difference] with `exact = FALSE`.
#' @param planned_se Numeric: the standard error that the experiment is planned
#'   to reach, as in a power calculation. For a risk ratio it is that of the
#'   logarithm.
#' @param fraction Numeric: the share of the planned sample so far. Give this or
#'   `planned_se`. Each has one value or one for each row, and is looked up in
#'   the columns of `object` first.
#' @return A [`fab_interval`][fab_interval-methods] with the same rows and
#'   columns. Its [p-values][fab_pvalue] are valid whenever you stop. Its
#'   classical intervals and p-values are those of the flat prior under the same
#'   monitoring. `focal` is not shrunk: it is the estimate, or close to it for a
#'   risk ratio. [plot()][plot.fab_interval] draws the looks at one effect along
#'   time. It cannot be passed to [fab_select()].
#' @examples
#' set.seed(1)
#' days <- data.frame(day = 1:14, seen = 5000 * 1:14)
#' days$bought <- cumsum(rbinom(14, 5000, 0.055))
#' days$bought0 <- cumsum(rbinom(14, 5000, 0.05))
#'
#' looks <- fab_risk_ratio(bought, seen, bought0, seen, data = days) |>
#'   fab_monitor(fraction = seen / 70000)
#' looks[c(1, 7, 14), ]
#' plot(looks, along = day)
#'
#' # Today's estimate alone
#' fab_monitor(fab_interval(0.031, se = 0.012), planned_se = 0.01)
#' @export
fab_monitor <- function(object, planned_se = NULL, fraction = NULL) {
  check_given("object")
  x <- monitorable(object)
  record <- record_of(x)
  plan <- plan_of(x, record, environment())
  record[names(plan)] <- plan
  record$procedure <- "monitored"
  record$coverage <- at_best(record$coverage, "asymptotic")
  solved_again(x, record)
}

monitorable <- function(object) {
  if (inherits(object, "fab_region")) {
    abort("`object` is one joint region, which cannot be monitored.")
  }
  x <- checked_once(intervals_of(object))
  record <- record_of(x)
  if (procedure_of(record)$looks) {
    abort("`object` is already monitored. Give the plan once.")
  }
  if (procedure_of(record)$selects) {
    abort(
      "`object` is selected, and monitoring does not allow for that. Monitor ",
      "the result that has all the rows."
    )
  }
  if (!record$model %in% procedures$monitored$takes) {
    abort(
      "`object` must hold estimates with standard errors, or risk differences ",
      "or ratios. For other counts, give an estimate and its standard error ",
      "to `fab_interval()`."
    )
  }
  if (isTRUE(record[["exact"]])) {
    abort("An exact test is for one look. To monitor, use `exact = FALSE`.")
  }
  check_fixed_prior(record)
  x
}

# The test needs one spending function for all the looks.
check_fixed_prior <- function(record) {
  priors <- row_priors(record$prior)
  moves <- if (any(vapply(priors, was_learnt_here, NA))) {
    "was learnt from these rows"
  } else if (!is.null(record[["overall"]])) {
    if (!all(vapply(priors, is_flat, NA))) "is centred on the other patients"
  }
  if (!is.null(moves)) {
    abort(
      paste0("The prior ", moves, ", so it would change from look to look. "),
      "Use a fixed prior, or learn one from finished experiments with ",
      "`prior_adaptive(from = )`."
    )
  }
}

# The one argument of the plan that was given in `frame`, as a named list of its
# checked values.
plan_of <- function(x, record, frame) {
  args <- stats::setNames(nm = c("planned_se", "fraction"))
  plan <- lapply(args, column_value, frame, keyed_columns(x, record))
  plan <- Filter(Negate(is.null), plan)
  if (length(plan) != 1) {
    abort(
      "Give one of `planned_se`, the standard error that the experiment is to ",
      "reach, and `fraction`, the share of the planned sample so far",
      if (length(plan) == 2) ", but not both",
      "."
    )
  }
  arg <- names(plan)
  rows <- result_rows(x, record)
  values <- one_or_each(plan[[1]], arg, rows, "row")
  names <- if (length(values) == rows$n) rows$names
  if (arg == "fraction") {
    refuse_rows(values < 0 | values == Inf, arg, "finite and at least 0", names)
  } else {
    refuse_rows(values <= 0 | values == Inf, arg, "positive and finite", names)
  }
  stats::setNames(list(values), arg)
}
