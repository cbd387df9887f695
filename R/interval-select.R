#' Intervals for the effects that get reported
#'
#' Picks the most significant rows, and gives them regions that allow for the
#' picking. Ordinary intervals do not: an estimate tends to reach the top of a
#' list when its error has pushed it away from 0, so the intervals there miss
#' far more often than they should. This is the winner's curse.
#'
#' Use `adjust = "hybrid"` for a table that is to be published, if you have all
#' the rows.
#'
#' Each rule looks at the classical two-sided p-values for `null`. An intercept,
#' or a threshold of an ordinal model, is neither counted nor chosen. Nor is a
#' row with an `NA`, as in [p.adjust()].
#'
#' # The three adjustments
#'
#' | `adjust` | At the 95% level |
#' | --- | --- |
#' | `"hybrid"`, `"fcr"` | on average, at most 5% of the list's regions miss |
#' | `"conditional"` | a region covers 95% of the times that its row is chosen |
#'
#' **`"conditional"`** makes the strongest promise, and is the default. When a
#' true effect of 0 is chosen, its estimate is nearly always just past the
#' cutoff. So such an estimate, given that it was chosen, is no evidence against
#' 0, and its region says so. With `top` the cutoff is the best row left out, so
#' that can happen to an estimate of 20 standard errors. Well past the cutoff,
#' the region is the one that it would be without selection.
#'
#' **`"fcr"`** is Benjamini and Yekutieli's method: the ordinary regions at the
#' level `1 - (1 - level) * chosen / rows`. It controls the false coverage rate,
#' the expected share of the chosen regions that miss. It is the widest. With
#' normal estimates, a prior that is symmetric about `null`, `fdr = 1 - level`
#' and no `size`, no region holds `null`. It is the only one for counts, which
#' are chosen by their classical exact p-values: twice the smaller tail.
#'
#' **`"hybrid"`** spends 90% of the error on the conditional region, and cuts
#' that to Benjamini and Yekutieli's classical interval with the other 10%,
#' after Andrews, Kitagawa and McCloskey (2024). It is about as narrow as the
#' conditional region, and never lets an overwhelming effect reach `null`. For
#' an estimate that only just passes the cutoff, the two parts can have little
#' in common, so that the region is short and lies to one side of the estimate.
#' If they have nothing in common, `pieces` is 0, printing says so, and the ends
#' are those of the classical interval.
#'
#' # A least size
#'
#' `size` is a fold-change rule. The rule `fdr`, `p` or `top` is applied to all
#' the rows first. Of those that it picks, the ones whose estimate is more than
#' `size` from `null` are kept, so `top = 20` may give fewer than 20. The
#' regions allow for both steps. This is not a test that the true effect exceeds
#' `size`, as that of `limma::treat()` is: for that, see whether the region
#' does.
#'
#' # When the claim holds
#'
#' With the rule `p` and `"conditional"`, or with `top`, `"fcr"` and no `size`,
#' coverage is as exact as that of `object`. Otherwise it also needs the rows to
#' be independent. Coefficients of one model, or means that share a variance,
#' are not, and printing then says that coverage is approximate.
#'
#' The result says where more is wrong:
#'
#' * Rows were removed from `object`, as by `[`, `subset()` or `head()`. That is
#'   harmless only if their estimates played no part. To drop small effects, use
#'   `size`. To look at some coefficients, use `parm` in [fab_coef()]. Rows that
#'   were removed before fabcr saw them cannot be noticed.
#' * `top` ranks estimates with a correlation above 0.3, or coefficients whose
#'   correlation was not recorded. The cutoff then moves with the winner, and
#'   coverage can be far too low. Use `"fcr"`.
#' * The model tested a threshold, as with `limma::treat()` or DESeq2's
#'   `lfcThreshold`. That test is not repeated here, so give `size`.
#'
#' # If you hold only the hits
#'
#' Give them to [fab_interval()], and give the threshold by which they were
#' picked as `p`, with any `size`. The other rows are not needed. They are
#' needed for `fdr`, `top`, `"hybrid"`, `"fcr"` and the column `p.adjusted`. Use
#' a fixed prior, as one that is learnt from hits alone expects large effects.
#'
#' @param object A `fab_interval` or a `fab_lm`.
#' @param fdr A number between 0 and 1: choose by Benjamini and Hochberg's rule,
#'   at this false discovery rate. With no rule given, it is 0.05.
#' @param p A number above 0 and at most 1: choose the p-values below it.
#' @param top A positive whole number: choose that many, by smallest p-value.
#' @param adjust A string: `"hybrid"`, `"conditional"` or `"fcr"`.
#' @param size A number, at least 0, in the units of `estimate`: keep only the
#'   rows that are further than this from `null`. For ratios of counts it is a
#'   distance in natural logarithms, so `log(2)` keeps those above 2 and those
#'   below 1/2.
#' @param null Numeric: the value that the rows are tested against, or one for
#'   each row of `object`, [matched by name][fab_interval()]. `NULL` stands for
#'   the default of [fab_pvalue()]. It does not move the prior.
#' @return A [`fab_interval`][fab_interval-methods] of the chosen rows, the most
#'   significant first, with their priors and any further columns. It has two
#'   more: `p.value`, the classical one, and `p.adjusted`, Benjamini and
#'   Hochberg's over all the rows.
#'
#'   Every method allows for the selection, at any level, and so does
#'   [fab_pvalue()], which tests `null` by default. Widths are compared with
#'   those of the flat prior under the same selection. In `tidy()`, `p.value` is
#'   that of `fab_pvalue()`, and the classical one is in `classical.p.value`.
#'
#'   With a prior that describes the effects well, `focal` is free of the
#'   winner's curse, and `estimate` is not. With `"hybrid"` it is moved towards
#'   the estimate where the classical interval would leave it out.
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
#' fab_select(effects, fdr = 0.05, adjust = "hybrid", size = 4)
#' plot(fab_select(effects, top = 12, adjust = "hybrid"))
#'
#' # Hospitals whose deaths differ from the number expected
#' deaths <- fab_poisson(c(a = 40, b = 18, c = 23, d = 7), exposure = 20)
#' fab_select(deaths, adjust = "fcr", null = 1)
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
  adjust = "conditional",
  size = 0,
  null = NULL
) {
  check_given("object")
  x <- selectable(object)
  rule <- as_rule(list(fdr = fdr, p = p, top = top))
  adjust <- check_adjust(adjust, record_of(x))
  size <- as_one_number(size, "size")
  refuse_rows(size < 0 | size == Inf, "size", "finite and at least 0")
  record <- record_of(x)
  record$null <- checked_null(null, x) %||% record[["null"]]
  intercept <- intercept_rows(x)
  tests <- classical_tests(x, record, intercept)
  picked <- selection_rules[[names(rule)]](tests, rule[[1]])
  rows <- picked$rows
  if (size > 0) {
    rows <- rows[which(tests$distance[rows] > size)]
  }
  record$procedure <- adjust
  record$selection <- list(
    rule = names(rule),
    value = rule[[1]],
    chosen = length(rows),
    rows = tests$count,
    cutoff = if (procedure_of(record)$conditions) picked$cutoff,
    size = size,
    intercepts = sum(intercept)
  )
  if (inherits(object, "fab_lm") && depends_on_runner_up(record)) {
    root <- object$root[!intercept[object$kept], , drop = FALSE]
    record$correlation <- largest_correlation(tcrossprod(root))
  }
  record$coverage <- selected_coverage(record)
  record$removed <- NULL
  own <- list(p.value = tests$p[rows], p.adjusted = tests$adjusted[rows])
  solved_again(x[rows, ], record_rows(record, rows), own)
}

# The regions that the same rows had before they were chosen.
unselected <- function(x) {
  record <- record_of(x)
  record$procedure <- record$selection <- NULL
  solved_again(x, record)
}

selectable <- function(object) {
  if (inherits(object, "fab_region")) {
    abort("`object` is one joint region, which has no rows to choose from.")
  }
  x <- intervals_of(object)
  if (is_monitored(x)) {
    abort(
      "`object` is monitored, and no selection allows for that. `[` picks its ",
      "rows, each of which holds by itself."
    )
  }
  if (is_selected(x)) {
    abort(
      "`object` is already selected. Select once, from the result that has ",
      "all the rows."
    )
  }
  x
}

check_adjust <- function(adjust, record) {
  selecting <- Filter(function(procedure) procedure$selects, procedures)
  adjust <- check_choice(adjust, names(selecting), "adjust")
  if (!record$model %in% (procedures[[adjust]]$takes %||% record$model)) {
    abort(
      paste0("`adjust = \"", adjust, "\"` is for normal estimates, and "),
      "`object` holds counts. Use `adjust = \"fcr\"`."
    )
  }
  adjust
}

# `null` in the order of the rows, or NULL where the default stands.
checked_null <- function(null, x) {
  likelihood <- likelihood_of(record_of(x))
  if (is.null(null)) {
    if (is.null(likelihood$null)) {
      refuse_no_null()
    }
    return(NULL)
  }
  null <- one_or_each(null, "null", result_rows(x), "row")
  refuse_rows(!is.finite(null), "null", "finite and not NA")
  likelihood$check_null(null)
  null
}

# Whether each row is an intercept. Where the record does not state that, as in
# older formats, its term or its name may.
intercept_rows <- function(x) {
  rows <- result_rows(x)
  stated <- recycle(record_of(x)$intercept %||% NA, rows$n)
  if (!anyNA(stated)) {
    return(stated)
  }
  named <- find_intercepts(rows$term %||% NA, rows$names, rows$n)
  replace(stated, is.na(stated), named[is.na(stated)] & !of_counts(x))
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

# The two-sided tests of all rows but those `left_out`, with `ranked` the rows
# that have one, in order. For counts, `statistic` only breaks ties.
classical_tests <- function(x, record, left_out) {
  null <- default_null(record)
  df <- record$df
  measure <- measure_of(x)
  distance <- abs(measure(x$estimate) - measure(null))
  statistic <- if (has_se(x)) distance / x$se else distance
  p <- replace(classical_p_values(x, null), left_out | is.na(x$pieces), NA)
  # Far in the tail a p-value is 0, and only its log can rank it.
  log_p <- log(p)
  if (has_se(x)) {
    tiny <- which(p < .Machine$double.xmin)
    tail <- stats::pt(-statistic[tiny], take(df, tiny), log.p = TRUE)
    log_p[tiny] <- log(2) + tail
  }
  ranked <- order(log_p, -statistic)[seq_len(sum(!is.na(p)))]
  list(
    distance = distance,
    statistic = statistic,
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
      cutoff = c(tests$statistic[[next_best]], take(tests$df, next_best))
    )
  }
)

cutoff_at <- function(p) c(-stats::qnorm(log(p) - log(2), log.p = TRUE), Inf)
