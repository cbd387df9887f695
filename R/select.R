#' Intervals for the effects that get reported
#'
#' Picks the most significant rows, and gives them regions that allow for the
#' picking. Ordinary intervals do not: an estimate tends to reach the top of a
#' list when its error has pushed it away from 0, so the intervals there miss
#' far more often than they should. This is the winner's curse.
#'
#' Each rule looks at the classical two-sided p-values for 0. A row with an `NA`
#' is neither counted nor chosen, as in [p.adjust()].
#'
#' # Why a discovery's region can hold 0
#'
#' By default each region covers at its level *among the occasions on which its
#' row is chosen*. When a true effect of 0 is chosen, its estimate is nearly
#' always just past the cutoff. So such an estimate, given that it was chosen,
#' is no evidence against 0, and its region says so. The row is still a
#' discovery; it is the size of its effect that is poorly known. Well past the
#' cutoff, the region is the one that it would be without selection.
#'
#' If each discovery's interval must exclude 0, use `adjust = "fcr"`. That is
#' Benjamini and Yekutieli's method: the ordinary regions at the level
#' `1 - (1 - level) * chosen / rows`. They are wider, and promise only that the
#' expected share of the chosen intervals that miss is at most `1 - level`. With
#' a prior that is symmetric about 0 and `fdr = 1 - level`, none holds 0.
#'
#' # When coverage is exact
#'
#' With the rule `p`, it is as exact as that of `object`. The other rules, and
#' `adjust = "fcr"`, look at all the rows, so they also need the rows to be
#' independent. Coefficients of one model, or means that share a variance, are
#' not, and printing then says that coverage is approximate.
#'
#' # If you hold only the hits
#'
#' Give them to [fab_interval()], and give the threshold by which they were
#' picked as `p`. The other rows are not needed. They are needed for `fdr`,
#' `top`, `adjust = "fcr"` and the column `p.adjusted`. Use a fixed prior, as
#' one that is learnt from hits alone expects large effects.
#'
#' @param object A `fab_interval` of normal estimates, or a `fab_lm`.
#' @param fdr A number between 0 and 1: choose by Benjamini and Hochberg's rule,
#'   at this false discovery rate. With no rule given, it is 0.05.
#' @param p A number above 0 and at most 1: choose the p-values below it.
#' @param top A positive whole number: choose that many, by smallest p-value.
#' @param adjust A string: `"conditional"` or `"fcr"`.
#' @return A [`fab_interval`][fab_interval-methods] of the chosen rows, the most
#'   significant first, with their priors and any further columns. It has two
#'   more: `p.value`, the classical one, and `p.adjusted`, Benjamini and
#'   Hochberg's over all the rows.
#'
#'   Every method allows for the selection, at any level, and so does
#'   [fab_pvalue()]. Widths are compared with those of the flat prior under the
#'   same selection. In `tidy()`, `p.value` is that of `fab_pvalue()`, and the
#'   classical one is in `classical.p.value`.
#'
#'   With a prior that describes the effects well, `focal` is
#'   free of the winner's curse, and `estimate` is not.
#' @references Woody, S., Padilla, O. H. M. and Scott, J. G. (2022). Optimal
#'   post-selection inference for sparse signals: a nonparametric empirical
#'   Bayes approach. *Biometrika* 109, 1-16.
#'
#'   Benjamini, Y. and Yekutieli, D. (2005). False discovery rate-adjusted
#'   multiple confidence intervals for selected parameters. *Journal of the
#'   American Statistical Association* 100, 71-81.
#' @examples
#' set.seed(1)
#' truth <- c(rnorm(100, sd = 3), numeric(900))
#' effects <- fab_interval(rnorm(1000, truth), se = 1)
#' fab_select(effects, fdr = 0.05)
#' plot(fab_select(effects, top = 12))
#' confint(fab_select(effects, top = 3, adjust = "fcr"))
#'
#' # Published hits, all below a genome-wide threshold
#' hits <- fab_interval(c(rs1 = 0.112, rs2 = -0.31), se = c(0.02, 0.035))
#' fab_select(hits, p = 5e-8)
#' @export
fab_select <- function(
  object,
  fdr = NULL,
  p = NULL,
  top = NULL,
  adjust = "conditional"
) {
  check_given("object")
  x <- selectable(object)
  rule <- as_rule(list(fdr = fdr, p = p, top = top))
  adjust <- check_choice(adjust, c("conditional", "fcr"), "adjust")
  tests <- classical_tests(x)
  picked <- selection_rules[[names(rule)]](tests, rule[[1]])
  rows <- picked$rows
  selection <- list(
    rule = names(rule),
    value = rule[[1]],
    adjust = adjust,
    chosen = length(rows),
    rows = tests$count,
    cutoff = if (adjust == "conditional") picked$cutoff
  )
  if (adjust == "fcr" && selection$rule == "p" && length(rows) == tests$count) {
    warn(
      "Every row is chosen, so `adjust = \"fcr\"` changes nothing. If these ",
      "are only the hits, use `adjust = \"conditional\"`."
    )
  }
  chosen <- x[rows, ]
  chosen$p.value <- tests$p[rows]
  chosen$p.adjusted <- tests$adjusted[rows]
  method <- method_of(chosen)
  method$selection <- selection
  method$coverage <- selected_coverage(method$coverage, selection)
  solved_again(chosen, method)
}

# The regions that the same rows had before they were chosen.
unselected <- function(x) {
  method <- method_of(x)
  method$selection <- NULL
  solved_again(x, method)
}

selectable <- function(object) {
  if (inherits(object, "fab_region")) {
    abort("`object` is one joint region, which has no rows to choose from.")
  }
  x <- intervals_of(object)
  method <- method_of(x)
  if (method$model != "normal") {
    abort("Selection is for normal estimates, and `object` holds counts.")
  }
  if (!is.null(method$selection)) {
    abort(
      "`object` is already selected. Select once, from the result that has ",
      "all the rows."
    )
  }
  x
}

# The one rule that was given, as a named list of its checked value.
as_rule <- function(rules) {
  rule <- Filter(Negate(is.null), rules)
  if (length(rule) == 0) {
    return(list(fdr = 0.05))
  }
  if (length(rule) > 1) {
    abort("Give one rule, not ", enumerate(paste0("`", names(rule), "`")), ".")
  }
  name <- names(rule)
  value <- as_one_number(rule[[1]], name)
  switch(
    name,
    fdr = check_level(value, name),
    p = refuse_rows(value <= 0 | value > 1, name, "above 0 and at most 1"),
    top = refuse_rows(
      value < 1 | value != round(value) | value == Inf,
      name,
      "a positive whole number"
    )
  )
  stats::setNames(list(value), name)
}

# The two-sided tests of 0, with `ranked` the rows that have one, in order.
classical_tests <- function(x) {
  df <- method_of(x)$df
  size <- replace(abs(x$estimate / x$se), is.na(x$pieces), NA)
  p <- 2 * stats::pt(-size, df)
  # Far in the tail a p-value is 0, and only its log can rank it.
  log_p <- log(p)
  tiny <- which(p < .Machine$double.xmin)
  log_p[tiny] <- log(2) + stats::pt(-size[tiny], take(df, tiny), log.p = TRUE)
  ranked <- order(log_p, -size, na.last = NA)
  list(
    size = size,
    df = df,
    p = p,
    log_p = log_p,
    adjusted = stats::p.adjust(p, "BH"),
    ranked = ranked,
    count = length(ranked)
  )
}

# Each rule gives the chosen `rows` in order, and a `cutoff`: the t statistic,
# and its df, whose p-value a row had to beat, given the other rows.
selection_rules <- list(
  fdr = function(tests, fdr) {
    chosen <- sum(tests$adjusted <= fdr, na.rm = TRUE)
    list(
      rows = tests$ranked[seq_len(chosen)],
      cutoff = cutoff_at(fdr * max(chosen, 1) / max(tests$count, 1))
    )
  },
  p = function(tests, p) {
    below <- if (p < .Machine$double.xmin) tests$log_p < log(p) else tests$p < p
    list(
      rows = tests$ranked[seq_len(sum(below, na.rm = TRUE))],
      cutoff = cutoff_at(p)
    )
  },
  top = function(tests, top) {
    if (top >= tests$count) {
      return(list(rows = tests$ranked, cutoff = cutoff_at(1)))
    }
    next_best <- tests$ranked[[top + 1]]
    list(
      rows = tests$ranked[seq_len(top)],
      cutoff = c(tests$size[[next_best]], take(tests$df, next_best))
    )
  }
)

cutoff_at <- function(p) c(-stats::qnorm(log(p) - log(2), log.p = TRUE), Inf)
