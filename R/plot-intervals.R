#' Plot FAB intervals beside the classical ones
#'
#' `plot()` draws a result with base graphics. `ggplot2::autoplot()` takes the
#' same arguments and returns an ordinary ggplot, to which you can add themes
#' and scales, or other plots with patchwork.
#'
#' An interval that goes past the end of the axis has an arrow. By default the
#' axis makes no room for a row that is far wider than the others, such as that
#' of a level with no events. Set `xlim` or `ylim` to see more or less.
#'
#' `group`, `labels` and `along` may name a column or a
#' [key][fab_interval-methods] of `x`, as in `group = organ` or
#' `group = "organ"`. If you have a variable of that name too, the column is
#' used where `x` was made with `data`. Otherwise your variable is, if it fits
#' the rows.
#'
#' # Types
#'
#' **`"intervals"`** is a forest plot of each region, with any gaps, beside the
#' classical interval. After [fab_select()], the adjusted region is above the
#' unadjusted ones. Every row is shown, up to 500. Of more, 60 are shown, at
#' evenly spaced ranks of their estimates, unless you ask for `labels`,
#' `values`, `columns` or a `group`. More than 40 rows without names are drawn
#' by rank.
#'
#' A long forest plot needs a tall figure: about 0.15 inches for each row or
#' heading, and 1.5 more. On a shorter one the text is smaller, or `plot()`
#' draws panels side by side. With counts and values it needs a width of about 6
#' inches, or the columns are smaller. Names of over 40 characters take further
#' lines.
#'
#' **`"series"`** draws the intervals along their positions, as a band from
#' `lower` to `upper`. The band joins intervals that each hold for their own
#' row: it is not a band for the whole curve. Unbounded rows are drawn as bars,
#' and so are all the rows if any share a position.
#'
#' After [fab_monitor()] the band does hold as a whole. It has the flat prior's
#' beside it, and marks the first look that excludes the `reference`. The rows
#' must be looks at one effect, so filter a table that has several. Without
#' `along`, they stand at their `fraction`, or else in their order.
#'
#' **`"funnel"`**, for proportions and rates, draws each estimate against its
#' number of trials or its exposure. A row lies outside the 95% or 99.8% limits
#' when its classical exact interval at that level excludes `reference`. The
#' rows whose FAB region excludes it are marked. Neither allows for the number
#' of rows. The 15 with the smallest p-values are named: all of them in a ggplot
#' if ggrepel is installed, and otherwise those that have room.
#'
#' **`"width"`** shows every row's width, relative to the classical interval,
#' against its estimate: where the prior gains, and where it costs.
#'
#' **`"pvalue"`** shows one row's p-value function. The region at any level is
#' where the curve lies above `1 - level`.
#'
#' @param x A `fab_interval` or a `fab_lm`.
#' @param type A string: `"intervals"`, `"series"`, `"funnel"`, `"width"` or
#'   `"pvalue"`. The default is `"series"` where the rows shown have positions,
#'   from `along`, their [prior][prior_adaptive] or their [plan][fab_monitor],
#'   unless they were selected, or `labels`, `sort`, `values`, `columns` or
#'   `group` is given. Otherwise it is `"intervals"`.
#' @param parm A character or numeric vector: the names or positions of the
#'   rows to show. All of them by default.
#' @param units A string. `"se"` divides each row by its standard error, which
#'   helps where the rows have different units; `"data"` does not. The default
#'   is `"se"` for widths, and for a forest plot with no `reference` whose
#'   standard errors differ more than 50-fold.
#' @param exponentiate `TRUE` or `FALSE`: whether to show ratios, for estimates
#'   on the scale of natural logarithms. The axis is then logarithmic.
#' @param reference Numeric: where to draw a line, on the scale that is shown,
#'   or `NA` for none. The default is 0 for normal estimates, and 1 for ratios,
#'   or the `null` of [fab_select()]. A funnel needs one number, and by default
#'   takes the proportion or rate of all the rows shown together.
#' @param labels A vector with a label for each row that is shown,
#'   `TRUE` to label the rows however many they are, or `FALSE` for ranks in a
#'   forest plot and for no names in a funnel.
#' @param sort `TRUE` or `FALSE`: whether labelled rows are sorted by their
#'   estimate, from the lowest at the top. By default, more than 40 are,
#'   unless they are sorted from the highest already.
#' @param point A string: what the dot on each interval is. `"estimate"` is the
#'   one to report. `"focal"` is that estimate pulled towards the prior.
#' @param classical `TRUE` or `FALSE`: whether to draw the classical results,
#'   and after [fab_select()] the unadjusted ones.
#' @param values `TRUE` or `FALSE`: whether a forest plot has a column with each
#'   row's `point` and ends, such as "1.42 (1.10 to 1.85)". They are never in
#'   standard errors. Counts also show each group's events and size, as "3/84".
#'   [Subgroups][fab_subgroups] show those of each arm, and `p.interaction`.
#' @param columns A character vector: columns or keys of `x` to print beside a
#'   forest plot. Its names, if any, are their titles. Counts can be named too,
#'   as in `c(Drug = "x1/n1", Placebo = "x2/n2")`.
#' @param per A positive number, for rates, proportions and risk differences:
#'   show them per so many trials or units of exposure, such as 1000.
#'   `reference` and the axis's limits are then on that scale.
#' @param group A vector or a factor with the heading of each row of `x` in a
#'   forest plot, [matched to the rows][fab_interval()]. Text keeps the order in
#'   which it first appears, and anything else is sorted.
#'   [Subgroups][fab_subgroups] are headed by their variable, unless this is
#'   `FALSE`.
#' @param along Numbers, dates, times or time differences: the position of each
#'   row of `x` in a series, matched as `group` is. A row with `NA` is left out.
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
#' plot(logistic, parm = -1, exponentiate = TRUE, values = TRUE)
#'
#' plot(fab_means(breaks ~ wool + tension, warpbreaks), group = wool)
#'
#' by_size <- prior_adaptive(near = ~mag)
#' felt <- fab_means(stations ~ mag, subset(quakes, mag < 5.6), by_size)
#' plot(felt, xlab = "Magnitude", ylab = "Stations that reported")
#'
#' admitted <- margin.table(UCBAdmissions["Admitted", , ], "Dept")
#' applied <- margin.table(UCBAdmissions, "Dept")
#' rates <- fab_binomial(admitted, applied)
#' plot(rates, per = 100, values = TRUE, columns = c(Admitted = "x/n"))
#' plot(rates, type = "funnel", per = 100)
#'
#' set.seed(1)
#' many <- fab_interval(rt(2000, df = 4), se = 1)
#' plot(many)
#' plot(many, type = "width")
#' @export
plot.fab_interval <- function(
  x,
  type = NULL,
  parm = NULL,
  units = NULL,
  ...,
  exponentiate = FALSE,
  reference = NULL,
  labels = NULL,
  sort = NULL,
  point = "estimate",
  classical = TRUE,
  values = FALSE,
  group = NULL,
  along = NULL,
  columns = NULL,
  per = 1
) {
  draw_figure(result_figure(environment(), list(...)))
  invisible(x)
}

#' @rdname plot.fab_interval
#' @export
plot.fab_lm <- function(x, type = NULL, ..., which = NULL) {
  # `plot(fit, 1)` asks for a diagnostic, as it does of an `lm`.
  which <- which %||% if (is.numeric(type)) type
  if (is.null(which)) {
    plot(intervals_of(x), type, ...)
  } else {
    plot(as_lm(x), which = which, ...)
  }
  invisible(x)
}

# The figure that `plot()` would draw.
interval_figure <- as.function(c(
  formals(plot.fab_interval),
  quote(result_figure(environment(), list(...)))
))

# `given` is the frame of a function with the arguments of `plot()`.
result_figure <- function(given, options) {
  x <- checked_once(given$x)
  parm <- given$parm
  wanted <- if (is.null(parm)) seq_len(nrow(x)) else parm_rows(x, parm)
  shown <- if (is.null(parm)) x else checked_once(x[wanted, ])
  group <- plotted_argument("group", given, x, wanted)$value
  along <- plotted_argument("along", given, x, wanted)
  view <- list(
    level = percent(record_of(x)$level),
    labels = plotted_argument("labels", given, shown)$value,
    sort = given$sort,
    point = check_choice(given$point, names(point_words), "point"),
    classical = check_flag(given$classical, "classical"),
    values = check_flag(given$values, "values"),
    columns = asked_columns(shown, given),
    group = plotted_groups(x, group, wanted),
    own_groups = is.null(group),
    positions = plotted_positions(x, along, wanted)
  )
  figures <- list(
    intervals = rows_figure,
    series = if (is_monitored(x)) looks_figure else series_figure,
    funnel = funnel_figure,
    width = width_figure,
    pvalue = pvalue_figure
  )
  placed <- !is.null(along$value)
  type <- given$type %||% if (placed) "series" else default_type(x, view)
  type <- check_choice(type, names(figures), "type")
  asked <- lengths(view[c("group", "columns")]) > 0
  check_type(type, "intervals", values = view$values, asked)
  check_type(type, "series", along = placed)
  ratios <- check_ratios(shown, given$exponentiate)
  per <- check_per(given$per, record_of(shown))
  axis <- value_axis(shown, type, given$units, ratios, given$reference, per)
  if (!"sub" %in% names(options)) {
    options$sub <- wrapped(prior_caption(record_of(shown)), subtitle_width)
  }
  figure <- figures[[type]](shown, axis, options, view)
  if (is_monitored(x)) with_flat_label(figure) else figure
}

default_type <- function(x, view) {
  positions <- view$positions$values
  tabular <- view$values ||
    is_selected(x) ||
    any(lengths(view[c("group", "labels", "sort", "columns")]) > 0)
  spread <- length(unique(positions[!is.na(positions)])) > 1
  if (spread && !tabular) "series" else "intervals"
}

# `...` says which of the arguments that only this `owner` takes were given.
check_type <- function(type, owner, ...) {
  given <- names(which(c(...)))
  if (type != owner && length(given) > 0) {
    abort("`", given[[1]], "` is only for `type = \"", owner, "\"`.")
  }
}
