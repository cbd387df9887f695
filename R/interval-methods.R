#' Methods for FAB intervals
#'
#' A result is a data frame. Subsetting it with `[`, `head()` or `subset()`,
#' joining results of one level with `rbind()`, and adding columns all keep its
#' class, with each row's own prior. Whatever cannot keep that link gives a
#' plain data frame: changing or dropping its columns, `merge()`, and dplyr's
#' verbs. If other code binds or overwrites the rows and keeps the class, as
#' `rbind.data.frame()` does, the methods refuse the result. Rows that were only
#' sorted, as by `data.table::setorder()`, keep their own priors.
#'
#' `print()` adds the column `vs classical`: the region's width, without its
#' gaps, over that of the classical interval. That is the z or t interval,
#' Clopper and Pearson's for a proportion, or Garwood's for a rate. After
#' [fab_select()] it is the flat prior's region under the same selection.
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
#' @param exponentiate `TRUE` or `FALSE`: whether to apply [exp()] to the
#'   estimate, the focal point and the ends, as for odds ratios. The standard
#'   error and the relative width stay on the log scale. The fold changes of
#'   limma and DESeq2 are to base 2, so use `2^x` for those instead.
#' @param classical `TRUE` or `FALSE`: whether to add the ends of the classical
#'   interval, as `classical.low` and `classical.high`.
#' @param adjust `NULL`, or a string: a method of [p.adjust()], such as `"BH"`.
#'   It adds `p.adjusted`, the FAB p-values adjusted over the rows of `x`. The
#'   intervals are not adjusted.
#' @param null Numeric: the null value for the column `p.value`. The default is
#'   0 for normal estimates. For counts there is no such column without it.
#' @param row.names `TRUE` or `FALSE`: whether to show the row names.
#' @param ... Must be empty.
#' @return `confint()` returns a matrix, labelled as [confint.lm()] labels it,
#'   although the two tails of a FAB interval are not equal. `tidy()` returns a
#'   data frame with broom's column names, plus `focal`, `pieces` and any
#'   further columns of `x`, such as gene symbols; its
#'   p-values are those of [fab_pvalue()]. `summary()` returns a list of class
#'   `summary.fab_interval`, whose `ratio` holds each row's relative width and
#'   whose `total_ratio` is that of their sums. `glance()` returns one row with
#'   the main figures of the summary.
#' @examples
#' result <- fab_interval(c(a = 0.2, b = -1, c = 4, d = 25), se = 1)
#' summary(result)
#' confint(result, c("c", "a"), level = 0.8)
#' tidy(result[result$lower > 0, ])
#'
#' logistic <- fab_coef(glm(case ~ induced + spontaneous, binomial, infert))
#' print(logistic, exponentiate = TRUE)
#' tidy(logistic, exponentiate = TRUE, classical = TRUE, adjust = "holm")
#' @name fab_interval-methods
NULL

#' @rdname fab_interval-methods
#' @export
confint.fab_interval <- function(
  object,
  parm,
  level = NULL,
  exponentiate = FALSE,
  ...
) {
  check_dots(...)
  back <- if (check_ratios(object, exponentiate)) exp else identity
  if (!missing(parm)) {
    object <- pick_rows(object, parm)
  }
  object <- at_level(object, level)
  matrix(
    back(c(object$lower, object$upper)),
    ncol = 2,
    dimnames = list(row_labels(object), tail_labels(method_of(object)$level))
  )
}

# Whether to show ratios, which only estimates on a log scale can give.
check_ratios <- function(x, exponentiate) {
  ratios <- check_flag(exponentiate, "exponentiate")
  if (ratios && method_of(x)$model != "normal") {
    abort("`exponentiate` is for estimates on a log scale, and not for counts.")
  }
  ratios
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
  "p.adjusted"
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
  ...
) {
  check_dots(...)
  x <- at_level(x, conf.level, "conf.level")
  normal <- method_of(x)$model == "normal"
  null <- null %||% if (normal) 0
  if (!is.null(null)) {
    null <- one_or_each(null, "null", nrow(x), "row")
    null[is.nan(null)] <- NA
  }
  back <- if (check_flag(exponentiate, "exponentiate")) exp else identity
  columns <- c(
    list(term = row_labels(x) %||% row.names(x), estimate = back(x$estimate)),
    if (normal) list(std.error = x$se, statistic = (x$estimate - null) / x$se),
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
  if (!is.null(method_of(x)$selection)) {
    columns$classical.p.value <- x[["p.value"]]
  }
  further <- setdiff(names(x), c(core_columns(method_of(x)), names(columns)))
  structure(
    c(columns, .subset(x, further)),
    row.names = .set_row_names(nrow(x)),
    class = "data.frame"
  )
}

adjusted_p_values <- function(p, adjust) {
  if (is.null(p)) {
    abort("`adjust` needs p-values, and counts have none without `null`.")
  }
  stats::p.adjust(p, check_choice(adjust, stats::p.adjust.methods, "adjust"))
}

#' @rdname fab_interval-methods
#' @export
glance.fab_interval <- function(x, ...) {
  check_dots(...)
  summary <- summary(x)
  data.frame(
    rows = summary$rows,
    conf.level = summary$method$level,
    prior = format(summary$method$prior),
    narrower = summary$narrower,
    total.ratio = summary$total_ratio,
    with.gaps = summary$with_gaps
  )
}
