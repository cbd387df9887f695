#' FAB intervals for normal estimates
#'
#' Gives each estimate a confidence region that is narrower than the classical
#' interval near the prior's location, and wider some way off. Whatever the true
#' value is, the region covers it with probability `level`. Of all regions that
#' do, it is the narrowest on average if the prior is right.
#'
#' The prior must be chosen without looking at the estimate, or be
#' [learnt][prior_adaptive] from the other rows. The default is centred on 0,
#' and never changes which estimates are significant. A learnt prior can.
#'
#' Where the standard errors are estimated, give their `df`. Coverage is then as
#' exact as that of the t interval: `vignette("method", "fabcr")` shows why.
#'
#' # What to report
#'
#' Report `estimate`, with `lower` and `upper`, and name the prior. The estimate
#' is unbiased, and is the one that a meta-analysis needs. `focal` is pulled
#' towards the prior. It is the better guess where the prior fits, and may be
#' given as well. `vignette("fabcr")` has a sentence for a methods section. If
#' you report only the most significant rows, use [fab_select()].
#'
#' # One-sided bounds and non-inferiority
#'
#' An end of a 95% FAB region is **not** a one-sided 97.5% bound. The region can
#' spend nearly all of its 5% on one side, and which side depends on the truth.
#' With the horseshoe and a truth one standard error above 0, the upper end
#' falls short 4.7% of the time. Where a margin must be tested at 2.5%, as in a
#' non-inferiority trial, use `level = 0.975`. Or use the classical bound, which
#' `prior = "flat"` gives for normal estimates and for the score intervals of
#' risks. Exact regions for counts have unequal tails even with the flat prior.
#'
#' # From a data frame
#'
#' With `data`, name its columns, as in `fab_interval(y, se, data = d)`. Each
#' argument that has a value for each row is looked up there first, and then
#' where you wrote the call, as `weights` is in [lm()]. So are `label`, a
#' prior's vectors, and the formulas of [prior_adaptive()]. A string may name a
#' column too. In a pipe, write `d |> fab_interval(y, se, data = _)`.
#'
#' The result has the columns of `data` after its own. One whose name is taken
#' gets the suffix `.data`, unless it holds the same values. The result can be
#' [sorted, filtered and joined][fab_interval-methods] as it stands.
#'
#' # Matching values to rows
#'
#' Throughout the package, an argument with one value for each row follows one
#' rule: `se`, `df`, `n`, `exposure`, `null`, a prior's vectors, `covariates`,
#' `near` and `within`. If it has the rows' names, in any order, it is matched
#' by name, and may have further values. Otherwise it goes by position, with a
#' warning if only some of its names are the rows' own. A column of `data`
#' always goes by position. Tables are aligned by their dimnames, and their
#' cells are named as in `"north:female"`.
#'
#' # Accuracy and special values
#'
#' Ends and focal points are accurate to `1e-8 * se + 1e-12 * abs(value)`. They
#' are found as distances from the estimate, so where that is more than 10,000
#' standard errors out, read `abs(value)` as at least `abs(estimate)`.
#'
#' A row with an `NA` gives an `NA` row. So does an infinite estimate, with a
#' warning. `se = 0` gives the point `estimate`, and `se = Inf` the whole line.
#'
#' @param estimate Numeric: the classical estimates. Its names name the rows.
#' @param se Numeric, at least 0: their standard errors, or one for all.
#' @param prior A [`fab_prior`][priors], or the name of one: `"horseshoe"`,
#'   `"gaussian"`, `"normal"`, `"laplace"`, `"cauchy"`, `"flat"` or
#'   [`"adaptive"`][prior_adaptive]. To give some rows a prior of their own,
#'   use a list with the default first and the others named after those rows, or
#'   after a model's terms, as in `list("horseshoe", "(Intercept)" = "flat")`.
#'   A list without names may have a prior for each row.
#' @param level A number between 0 and 1: the confidence level.
#' @param df Numeric and positive: the degrees of freedom of each standard
#'   error, or one for all. `Inf` stands for a known standard error.
#' @param data `NULL`, or a data frame with a row for each result, in which the
#'   other arguments are [looked up first][fab_interval()].
#' @param label `NULL`, or a vector of any type that names the rows. By default
#'   they have the row names of `data`, unless those are only numbers, or else
#'   the names of the first argument.
#' @return A data frame of class `fab_interval`, with one row for each estimate
#'   and these [methods][fab_interval-methods]. Its columns are:
#'
#'   * `estimate` and `se`, as given.
#'   * `focal`, the estimate shrunk towards the prior. It lies in the region at
#'     every level. With `df = Inf` and no guard, it is the posterior mean.
#'   * `lower` and `upper`, the ends of the whole region. The two tails do not
#'     have equal probability.
#'   * `pieces`, the number of disjoint intervals in the region. It is nearly
#'     always 1; see [fab_pieces()].
#' @seealso [fab_pvalue()], [plot.fab_interval()], and [fab_coef()] for a
#'   fitted model.
#' @examples
#' fab_interval(c(small = 0.3, middling = 3, large = 30), se = 1)
#' fab_interval(1.2, se = 0.5, prior = "laplace", level = 0.9, df = 12)
#'
#' drugs <- data.frame(drug = c("A", "B"), change = c(0.7, 2.3), sd = c(1.8, 2))
#' fab_interval(change, sd / sqrt(10), df = 9, data = drugs, label = drug)
#' @export
fab_interval <- function(
  estimate,
  se,
  prior = "horseshoe",
  level = 0.95,
  df = Inf,
  data = NULL,
  label = NULL
) {
  if (missing(estimate) || missing(se)) {
    check_given("estimate", "se")
  }
  given <- row_arguments(c("estimate", "se", "df"), data)
  estimate <- as_numbers(given$estimate, "estimate")
  se <- per_row(given$se, "se", given$rows)
  df <- per_row(given$df, "df", given$rows)
  sizes <- c(estimate = length(estimate), se = length(se), df = length(df))
  given <- common_rows(given$rows, sizes, given$prior)
  estimate <- recycle(estimate, given$rows$n)
  normal_intervals(estimate, se, df, given$rows, given$prior, level)
}

# The common end of every route to normal intervals. The numbers are plain
# doubles. `errors` describes them further, with any of: `moderated`;
# `coverage`, a claim; `stated`, a list of further fields of the record; and
# what `resolve_prior()` reads.
normal_intervals <- function(
  estimate,
  se,
  df,
  rows,
  prior,
  level,
  errors = NULL
) {
  level <- check_level(level)
  names <- rows$names
  check_df(df, names)
  if (rust_range(se)[[1]] < 0) {
    refuse_rows(se < 0, "se", "at least 0", names)
  }
  n <- length(estimate)
  if (n > 0 && any(rust_range(estimate) == c(-Inf, Inf))) {
    where <- name_rows(which(is.infinite(estimate)), names)
    warn("`estimate` is infinite, so the result is NA, in ", where, ".")
  }
  if (!is.null(errors$stated[["null"]])) {
    prior <- centred_names(prior, errors$stated$null)
  }
  columns <- list(estimate = estimate, se = recycle(se, n))
  data <- c(columns, list(df = df))
  fields <- resolve_prior(prior, "normal", data, rows, errors)
  normal_result(columns, df, rows, fields, level, errors)
}

# The same, where the prior is among the record's `fields` already.
normal_result <- function(columns, df, rows, fields, level, errors) {
  record <- list(
    model = "normal",
    level = level,
    df = df,
    moderated = isTRUE(errors$moderated),
    coverage = errors$coverage %||% "exact"
  )
  record$term <- rows$term
  solved_result(columns, rows, c(record, fields, errors$stated))
}
