#' FAB regions for risk differences and risk ratios
#'
#' Use these to compare the share of events in group 1 with that in group 2, row
#' by row: the adverse events of a trial's safety table, the metrics of an A/B
#' test, or the trials of a review. Where most true differences are near 0, the
#' regions are narrower than the classical ones at the same coverage. These are
#' regions for each comparison, not for a pooled effect.
#'
#' Zeros need no correction. For a ratio, a group with no events gives an end of
#' 0 or `Inf`. A row that says nothing gets the whole range and an estimate of
#' `NA`: one with an empty group or, for a ratio, with no events at all. A row
#' with an `NA` gives an `NA` row.
#'
#' # Score or exact
#'
#' By default each value is tested by its score. With the flat prior, that gives
#' Miettinen and Nurminen's interval for a difference, which trial reports use.
#' For a ratio the score is corrected for its skewness. Coverage is then
#' approximate. With 30 to 120 in each group, a 95% horseshoe region covers 95%
#' of the time on average over the true risks. For risks from 0.02 to 0.98, and
#' ratios from 0.14 to 7.4, it covers at least 92%. It can cover less where a
#' group expects less than one event, or less than one trial without.
#'
#' With `exact = TRUE`, coverage is at least `level` whatever the two risks are.
#' The score then only ranks the possible tables. The p-value is the largest
#' chance, over the risks that the tested value allows, of a table that ranks as
#' low as yours. With the flat prior, that is Agresti and Min's test of a
#' difference. The regions are a little wider, and often have small gaps, which
#' [fab_pieces()] lists. `lower` and `upper` are the outermost values that are
#' accepted. Each group may have up to 2,000 trials, at which size a row takes
#' some seconds. A [guard][prior_guarded] limits the ranking, but no longer
#' promises that the region lies inside a classical one.
#'
#' The classical interval and p-value, in printing, [tidy()] and plots, are
#' those of the flat prior with the same `exact`.
#'
#' # The prior
#'
#' The prior is for the difference, or for the natural logarithm of the ratio,
#' so a `location` of 0 stands for no difference. In `"se"` units its scale is
#' multiplied by the standard error under the value that is being tested.
#'
#' With `"adaptive"`, each row's prior is [learnt][prior_adaptive] from the
#' estimates and standard errors of the other rows, and never from its own
#' counts. That keeps the coverage if the rows are independent. They are not if
#' they share a control group, or if one patient can count in several rows and
#' those events go together.
#'
#' @param x1,x2 Numeric: the numbers of events in each group, as whole numbers
#'   up to 1e9. The names of `x1` name the rows, and other arguments are
#'   [matched to those names][fab_interval()].
#'
#'   `x1` alone may be a 2 by 2 table, or a 2 by 2 by K table with one
#'   comparison in each layer. Its rows are then the groups and its first column
#'   is the event. Printing says what is compared with what.
#' @param n1,n2 Numeric: the numbers of trials in each group, as whole numbers
#'   up to 1e9, or one for all.
#' @param prior A [`fab_prior`][priors], the name of one, or a list of them: any
#'   that [fab_interval()] takes.
#' @param exact `TRUE` or `FALSE`: whether to guarantee the coverage, at a cost
#'   in width and time.
#' @inheritParams fab_interval
#' @inheritSection fab_interval One-sided bounds and non-inferiority
#' @return A [`fab_interval`][fab_interval-methods] with the four inputs as
#'   columns, and then `estimate`, `focal`, `lower`, `upper` and `pieces`. These
#'   are differences or ratios, as is `null` in [fab_pvalue()], where the
#'   default is 0 or 1.
#'
#'   `estimate` is `x1 / n1 - x2 / n2`, or `(x1 / n1) / (x2 / n2)`. `focal` is a
#'   value with the largest p-value. Plots and widths of ratios use the
#'   logarithm, so a row with an end of 0 or `Inf` has no relative width.
#' @seealso [fab_odds_ratio()], and `vignette("method", "fabcr")` for the
#'   formulas.
#' @examples
#' events <- data.frame(
#'   term = c("headache", "nausea", "rash", "dizziness"),
#'   treated = c(9, 14, 0, 3),
#'   control = c(8, 4, 0, 5)
#' )
#' fab_risk_difference(treated, 84, control, 86, data = events, label = term) |>
#'   print(per = 100)
#' fab_risk_difference(3, 20, 9, 22, exact = TRUE)
#' fab_risk_ratio(3, 20, 9, 22, exact = TRUE)
#'
#' # The lift in an A/B test, where lifts beyond 10% are thought rare
#' small <- prior_student_t(4, scale = 0.05, units = "data")
#' fab_risk_ratio(1130, 20000, 1050, 20000, small)
#'
#' # The chance of admission for men over that for women, in each department
#' admissions <- aperm(UCBAdmissions, c("Gender", "Admit", "Dept"))
#' departments <- fab_risk_ratio(admissions, prior = "adaptive")
#' departments
#' plot(departments)
#' @export
fab_risk_difference <- function(
  x1,
  n1,
  x2,
  n2,
  prior = "horseshoe",
  level = 0.95,
  exact = FALSE,
  data = NULL,
  label = NULL
) {
  given <- arm_arguments(data, "The risk of %s in %s minus that in %s.")
  risk_intervals(given, "risk_difference", level, exact)
}

#' @rdname fab_risk_difference
#' @export
fab_risk_ratio <- function(
  x1,
  n1,
  x2,
  n2,
  prior = "horseshoe",
  level = 0.95,
  exact = FALSE,
  data = NULL,
  label = NULL
) {
  given <- arm_arguments(data, "The risk of %s in %s over that in %s.")
  risk_intervals(given, "risk_ratio", level, exact)
}

# An exact region takes time in proportion to the size of the arms to the power
# 1.5. At this size that is some seconds, and the score covers well.
largest_exact_arm <- 2000

risk_intervals <- function(given, model, level, exact) {
  exact <- check_flag(exact, "exact")
  data <- arm_data(given, model)
  large <- if (exact) which(pmax(data$n1, data$n2) > largest_exact_arm)
  if (length(large) > 0) {
    abort(
      paste("`exact = TRUE` takes at most", plural(largest_exact_arm, "trial")),
      " in each group, but there are more in ",
      name_rows(large, data$rows$names),
      ". Use the score interval, with `exact = FALSE`."
    )
  }
  count_intervals(data, level, notes = given$notes, exact = exact)
}
