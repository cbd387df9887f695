#' Plot FAB intervals beside the classical ones
#'
#' `plot()` draws with base graphics. `ggplot2::autoplot()` takes the same
#' arguments and returns a ggplot. Gaps in a region are drawn as gaps.
#'
#' * `"intervals"` shows each region and its focal point beside the classical
#'   interval and estimate: a forest plot. After [fab_select()], it shows the
#'   adjusted region above the unadjusted ones.
#' * `"width"` shows every row's width, relative to the classical interval,
#'   against its estimate: where the prior gains, and where it costs.
#' * `"pvalue"` shows one row's p-value function. The region at any level is
#'   where the curve lies above `1 - level`.
#'
#' Up to 100 named rows are labelled, or more on a tall device. They are set in
#' panels side by side where one would make the names too small. Long names are
#' wrapped, or shortened so that they stay distinct. Many rows without labels
#' are sorted by their estimate, and 60 are shown, at evenly spaced ranks.
#'
#' @param x A `fab_interval` or a `fab_lm`.
#' @param type A string: `"intervals"`, `"width"` or `"pvalue"`.
#' @param parm A character or numeric vector: the names or positions of the
#'   rows to show. All of them by default.
#' @param units A string. `"se"` divides each row by its standard error, which
#'   helps where the rows have different units; `"data"` does not. The default
#'   is `"se"` for widths, and where standard errors differ more than 50-fold.
#' @param exponentiate `TRUE` or `FALSE`: whether to show ratios, for estimates
#'   on the scale of natural logarithms. The axis is then logarithmic.
#' @param reference Numeric: where to draw a line, on the scale that is shown,
#'   or `NA` for none. The default is 0 for normal estimates, and 1 for ratios.
#' @param labels For `"intervals"`: `TRUE` to label the rows however many they
#'   are, `FALSE` to show ranks, or a character vector with a label for each row
#'   that is shown.
#' @param sort `TRUE` or `FALSE`: whether labelled rows are sorted by their
#'   estimate, from the lowest at the top. By default, more than 40 are.
#' @param which For a `fab_lm`, a numeric vector: draws these diagnostic plots
#'   of [plot.lm()] instead.
#' @param ... Any of `main`, `sub`, `xlab`, `ylab`, `xlim`, `ylim` and `col`.
#' @return `x`, invisibly.
#' @examples
#' fit <- fab_lm(Fertility ~ ., swiss)
#' plot(fit, units = "se")
#' plot(fit, type = "pvalue", parm = "Examination")
#'
#' logistic <- fab_coef(glm(case ~ induced + spontaneous, binomial, infert))
#' plot(logistic, parm = -1, exponentiate = TRUE, xlab = "Odds ratio")
#'
#' set.seed(1)
#' many <- fab_interval(rt(2000, df = 4), se = 1)
#' plot(many)
#' plot(many, type = "width")
#' @export
plot.fab_interval <- function(
  x,
  type = "intervals",
  parm = NULL,
  units = NULL,
  ...,
  exponentiate = FALSE,
  reference = NULL,
  labels = NULL,
  sort = NULL
) {
  draw_figure(interval_figure(
    x,
    type,
    parm,
    units,
    ...,
    exponentiate = exponentiate,
    reference = reference,
    labels = labels,
    sort = sort
  ))
  invisible(x)
}

#' @rdname plot.fab_interval
#' @export
plot.fab_lm <- function(x, type = "intervals", ..., which = NULL) {
  # `plot(fit, 1)` asks for a diagnostic, as it does of an `lm`.
  which <- which %||% if (is.numeric(type)) type
  if (is.null(which)) {
    plot(intervals_of(x), type, ...)
  } else {
    plot(as_lm(x), which = which, ...)
  }
  invisible(x)
}

# Standard errors that differ by more than this cannot share an axis legibly.
legible_spread <- 50

interval_figure <- function(
  x,
  type = "intervals",
  parm = NULL,
  units = NULL,
  ...,
  exponentiate = FALSE,
  reference = NULL,
  labels = NULL,
  sort = NULL
) {
  type <- check_choice(type, c("intervals", "width", "pvalue"), "type")
  x <- if (is.null(parm)) x else pick_rows(x, parm)
  method <- method_of(x)
  axis <- value_axis(x, type, units, check_ratios(x, exponentiate), reference)
  subtitle <- list(sub = shorten(capitalise(format(method$prior)), 80))
  options <- c(subtitle[!"sub" %in% ...names()], list(...))
  level <- percent(method$level)
  if (type != "intervals") {
    build <- if (type == "width") width_figure else pvalue_figure
    return(build(x, axis, options, level))
  }
  labels <- plotted_labels(x, labels)
  sort <- check_flag(sort %||% (nrow(x) > most_unsorted_rows), "sort")
  if (is.null(labels)) {
    return(ranked_figure(x, axis, options, level))
  }
  if (sort) {
    rows <- order(x$estimate / axis$unit)
    x <- x[rows, ]
    labels <- labels[rows]
    axis$unit <- take(axis$unit, rows)
  }
  rows_figure(x, axis, options, level, labels)
}

# The axis of the parameter. Its `rule`, and the values that it `holds` whatever
# the data, are on the scale of the estimates.
value_axis <- function(x, type, units, ratios, reference) {
  method <- method_of(x)
  marked <- ratios || !is.null(reference)
  in_se <- uses_se_units(x, units %||% if (marked) "data", type)
  if (in_se && ratios) {
    abort("Ratios have no `units = \"se\"`. Leave out that or `exponentiate`.")
  }
  rule <- if (method$model == "normal") 0
  if (!is.null(reference)) {
    rule <- as_numbers(reference, "reference")
    refuse_rows(is.infinite(rule), "reference", "finite")
    rule <- rule[!is.na(rule)]
    rule <- if (ratios) log(check_positive(rule, "reference")) else rule
  }
  names <- c(normal = "Value", binomial = "Probability", poisson = "Rate")
  name <- if (ratios) "Ratio" else names[[method$model]]
  list(
    unit = if (in_se) x$se else 1,
    rule = rule,
    holds = if (marked) rule,
    ratios = ratios,
    label = paste0(
      paste(c(name, per_unit(method)), collapse = " "),
      if (in_se) ", in standard errors"
    )
  )
}

# `new_figure()`, with the parameter along "x" or "y".
figure_along <- function(along, axis, ...) {
  frame <- list(axis$rule, axis$holds, if (axis$ratios) along)
  names(frame) <- c(paste0(along, c("_rule", "_holds")), "log")
  do.call(new_figure, c(list(...), frame), quote = TRUE)
}

uses_se_units <- function(x, units, type) {
  normal <- method_of(x)$model == "normal"
  if (!is.null(units)) {
    return(check_choice(units, c("data", if (normal) "se"), "units") == "se")
  }
  se <- if (normal) rust_range(x$se[which(x$se > 0 & x$se < Inf)])
  normal && (type == "width" || se[[2]] > legible_spread * se[[1]])
}
