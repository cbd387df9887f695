#' Methods for FAB intervals
#'
#' Use `print()` to read a result, `confint()` for its ends, `tidy()` for a
#' table with p-values, and `summary()` or `glance()` for what it gained.
#'
#' # Sorting, filtering and joining
#'
#' A result is a data frame that remembers each row's prior, so it can be
#' plotted and tested after you have rearranged it.
#'
#' * Pick or sort rows with `[`, `subset()` or `head()`, or with dplyr's
#'   `filter()`, `arrange()`, `slice()` and its kin, `semi_join()` or
#'   `anti_join()`.
#' * Add columns with `$<-`, `mutate()`, `left_join()` or `inner_join()`.
#' * Move, rename or drop the columns that are not the result's own with `[`,
#'   `select()`, `relocate()` or `rename()`.
#' * Stack results of one kind and level with `rbind()` or `bind_rows()`.
#'
#' Whatever cannot keep that link gives a plain data frame: changing or dropping
#' one of the result's own columns, `merge()`, `group_by()`, and the other
#' joins. If other code binds or overwrites the rows and keeps the class, as
#' `rbind.data.frame()` does, the methods refuse the result. Rows that were only
#' sorted, as by `data.table::setorder()`, keep their own priors if there are at
#' most 65,536 of them. Sort more with `[`.
#'
#' # What is printed
#'
#' `print()` adds the column `vs classical`: the region's width, from end to
#' end, over that of the classical interval. That is the z or t interval,
#' Clopper and Pearson's for a proportion, Garwood's for a rate, the exact one
#' with equal tails for an odds or rate ratio, or the flat prior's for a risk
#' difference or ratio. The widths of a ratio are of its logarithm. After
#' [fab_select()] or [fab_monitor()] it is `vs flat`, against the flat prior's
#' region under the same selection or monitoring. The columns `p.value` and
#' `p.adjusted` of a selection are printed as `classical p` and `BH p`. Further
#' columns are printed as far as they fit beside the interval, and the others
#' are named below.
#'
#' # Keys
#'
#' The *keys* of a result are the variables that tell its rows apart: the groups
#' of [fab_means()], the dimensions of a [table()], or the factors of an emmeans
#' grid. They are not among its columns, which so stay numeric. `tidy()` and
#' `tibble::as_tibble()` add them, with their own types, and name the rows in
#' `term`. [Plots][plot.fab_interval] can name them too.
#'
#' # The p-values of `tidy()`
#'
#' `p.value` is that of [fab_pvalue()], which agrees with the interval beside
#' it. `statistic` is the classical z or t, and its p-value is
#' `classical.p.value`. The two p-values are equal where `null` is the centre of
#' a symmetric prior. Otherwise, as under a learnt prior, they can be far apart:
#' an estimate on the other side of `null` from the prior gets a large
#' `p.value`, even with a fair `statistic`. Choose which to report before you
#' see them.
#'
#' After [fab_select()], `p.value` also allows for the selection, and
#' `classical.p.value` does not. Unless `adjust` is given, `p.adjusted` is then
#' the classical one, adjusted over all the rows that could have been chosen.
#'
#' @param x,object A `fab_interval`.
#' @param digits A whole number: the significant digits to show.
#' @param n A whole number, or `Inf`: the most rows to show. By default, up to
#'   30 rows are shown whole, and of more only the first 10.
#' @param parm A character or numeric vector: the names or positions of the
#'   rows wanted. All of them by default.
#' @param level,conf.level A number between 0 and 1. The default is the level
#'   of the result; another is computed afresh, with the same priors.
#' @param conf.int `TRUE` or `FALSE`: whether to include the ends.
#' @param exponentiate `TRUE` or `FALSE`: whether to undo the logarithm in the
#'   estimate, the focal point and the ends, as for odds ratios. Its base is e,
#'   unless the model states another: 2 for the fold changes of limma and
#'   DESeq2, or that of an emmeans grid. The standard error and the relative
#'   width stay on the log scale.
#' @param per A positive number, for rates, proportions and risk differences:
#'   show them per so many trials or units of exposure, such as 1000. It
#'   multiplies the estimate, the focal point and the ends, and nothing else.
#' @param classical `TRUE` or `FALSE`: whether to add the ends of the classical
#'   interval, as `classical.low` and `classical.high`, and with a `null` the
#'   classical test, as `classical.p.value`.
#' @param adjust `NULL`, or a string: a method of [p.adjust()], such as `"BH"`.
#'   It adds `p.adjusted`, the FAB p-values adjusted over the rows of `x`. The
#'   intervals are not adjusted.
#' @param null Numeric: the null value for the column `p.value`, on the scale of
#'   `x` even with `exponentiate` or `per`. The default is that of
#'   [fab_pvalue()]. For proportions and rates there is no such column without
#'   it.
#' @param row.names `TRUE` or `FALSE`: whether to show the row names.
#' @param width A number: the characters in a line, for choosing which further
#'   columns to print. `Inf` prints them all.
#' @param ... For `tidy()` and `glance()`, what [other packages][fab-tables]
#'   pass. Otherwise it must be empty.
#' @return `confint()` returns a matrix, labelled as [confint.lm()] labels it,
#'   although the two tails of a FAB interval are not equal.
#'
#'   `tidy()` returns a data frame with broom's column names, plus `focal`,
#'   `pieces`, any further columns of `x`, such as gene symbols, for counts the
#'   counts and their sizes, and the keys. A column whose name is taken gets the
#'   suffix `.data`, unless it holds the same values.
#'
#'   `summary()` returns a list of class `summary.fab_interval`. Its
#'   `mean_ratio` is the figure to quote: the mean of `vs classical`, over the
#'   rows whose classical interval has a finite width above 0; `unbounded` and
#'   `no_width` count the others. Its `ratio` holds
#'   each row's relative width without its gaps. `total_ratio` is that of their
#'   sums, which means little unless the rows have the same units. `glance()`
#'   returns one row with the main figures, such as `mean.ratio`, and for a
#'   model or group means the number of observations, `nobs`.
#' @examples
#' result <- fab_interval(c(a = 0.2, b = -1, c = 4, d = 25), se = 1)
#' summary(result)
#' confint(result, c("c", "a"), level = 0.8)
#' tidy(result[result$lower > 0, ])
#'
#' logistic <- fab_coef(glm(case ~ induced + spontaneous, binomial, infert))
#' print(logistic, exponentiate = TRUE)
#' tidy(logistic, exponentiate = TRUE, classical = TRUE, adjust = "holm")
#'
#' print(fab_poisson(c(north = 12, south = 3), c(8100, 5200)), per = 1000)
#' @name fab_interval-methods
NULL

#' @rdname fab_interval-methods
#' @export
confint.fab_interval <- function(
  object,
  parm,
  level = NULL,
  exponentiate = FALSE,
  ...,
  per = 1
) {
  check_dots(...)
  record <- record_of(object)
  object <- checked_once(object, record)
  ratios <- check_ratios(object, exponentiate)
  per <- check_per(per, record)
  if (!missing(parm)) {
    object <- pick_rows(object, parm)
  }
  if (!missing(parm) || !is.null(level)) {
    object <- at_level(object, level)
    record <- record_of(object)
  }
  back <- shown_scale(record, ratios, per)
  matrix(
    back(c(object$lower, object$upper)),
    ncol = 2,
    dimnames = list(row_labels(object), tail_labels(record$level))
  )
}

tidy_columns <- c(
  "term",
  "std.error",
  "statistic",
  "p.value",
  "conf.low",
  "conf.high",
  "classical.low",
  "classical.high",
  "p.adjusted",
  "classical.p.value"
)

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @rdname fab_interval-methods
#' @export
tidy.fab_interval <- function(
  x,
  conf.int = TRUE,
  conf.level = NULL,
  exponentiate = FALSE,
  null = NULL,
  classical = FALSE,
  adjust = NULL,
  ...,
  per = 1
) {
  tolerate_dots(list(...), tidy.fab_interval)
  x <- checked_once(at_level(checked_once(x), conf.level, "conf.level"))
  null <- null %||% default_null(record_of(x))
  if (!is.null(null)) {
    null <- one_or_each(null, "null", result_rows(x), "row")
    null[is.nan(null)] <- NA
  }
  record <- record_of(x)
  per <- check_per(per, record)
  back <- shown_scale(record, check_ratios(x, exponentiate), per)
  columns <- c(
    list(term = row_labels(x) %||% row.names(x), estimate = back(x$estimate)),
    if (has_se(x)) {
      list(std.error = x$se, statistic = (x$estimate - null) / x$se)
    },
    if (!is.null(null)) list(p.value = unname(fab_pvalue(x, null))),
    if (check_flag(conf.int, "conf.int")) {
      list(conf.low = back(x$lower), conf.high = back(x$upper))
    },
    list(focal = back(x$focal), pieces = x$pieces)
  )
  if (check_flag(classical, "classical")) {
    columns[c("classical.low", "classical.high")] <- lapply(
      classical_ends(x)[c("lower", "upper")],
      back
    )
  }
  if (!is.null(adjust)) {
    columns$p.adjusted <- adjusted_p_values(columns$p.value, adjust)
  }
  if ("p.value" %in% names(procedure_of(record)$headings)) {
    columns$classical.p.value <- classical_p_values(x, null)
  }
  further <- setdiff(names(x), c(core_columns(record), names(columns)))
  inputs <- setdiff(likelihood_of(record)$columns, c("estimate", "se"))
  columns <- c(columns, .subset(x, c(further, inputs)))
  if (classical && !is.null(null)) {
    columns$classical.p.value <- classical_p_values(x, null)
  }
  columns <- with_columns(columns, record[["keys"]], tidy_columns)
  own <- c(core_columns(record), names(procedure_of(record)$headings))
  new_frame(with_columns(columns, .subset(x, setdiff(names(x), own))), nrow(x))
}

adjusted_p_values <- function(p, adjust, arg = "adjust") {
  if (is.null(p)) {
    abort("`", arg, "` needs p-values, and counts have none without `null`.")
  }
  stats::p.adjust(p, check_choice(adjust, stats::p.adjust.methods, arg))
}

#' @rdname fab_interval-methods
#' @export
glance.fab_interval <- function(x, ...) {
  tolerate_dots(list(...), glance.fab_interval)
  summary <- summary(x)
  row <- data.frame(
    rows = summary$rows,
    conf.level = summary$method$level,
    prior = format(summary$method$prior),
    narrower = summary$narrower,
    total.ratio = summary$total_ratio,
    with.gaps = summary$with_gaps,
    mean.ratio = summary$mean_ratio
  )
  nobs <- unique(summary$method[["nobs"]])
  row$nobs <- if (length(nobs) > 1) NA else nobs
  row
}
