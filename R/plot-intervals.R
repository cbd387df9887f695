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

# Beyond the first, rows are sorted, and those with no names lose their numbers.
most_unsorted_rows <- 40
most_named_rows <- 100
most_ranked_rows <- 60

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

# The label of each row, or NULL if the rows are to be shown by rank.
plotted_labels <- function(x, labels) {
  if (is.character(labels) || is.factor(labels)) {
    if (length(labels) != nrow(x)) {
      abort(
        "`labels` must have one for each of the ",
        plural(nrow(x), "row"),
        "."
      )
    }
    return(readable(labels))
  }
  most <- most_unsorted_rows
  if (!is.null(row_labels(x))) {
    height <- if (grDevices::dev.cur() > 1) grDevices::dev.size()[[2]] else 0
    pitch <- 1.25 * comfortable_label / points_per_inch
    most <- max(most_named_rows, height / pitch)
  }
  if (check_flag(labels %||% (nrow(x) <= most), "labels")) {
    readable(row.names(x))
  }
}

# Text that can be measured and drawn.
readable <- function(text) {
  iconv(enc2utf8(paste(text)), "UTF-8", "UTF-8", "byte")
}

paired_styles <- function(names = "FAB") {
  styles <- series_styles(names, pch = c(c(16, 1)[seq_along(names)], 4))
  styles$lty <- 1
  styles
}

# The results that a plot of `x` shows beside the classical one.
shown_results <- function(x) {
  if (is.null(method_of(x)$selection)) {
    return(list(FAB = x))
  }
  list(`FAB, adjusted` = x, `FAB, unadjusted` = unselected(x))
}

# Row i's intervals, to either side of `at[i]`, along x or along y.
paired_layers <- function(results, unit, at, shift, size, upright) {
  x <- results[[length(results)]]
  unit <- recycle(unit, nrow(x))
  reach <- shift * sqrt(length(results))
  shifts <- seq(reach, -reach, length.out = length(results) + 1)
  names(shifts) <- c(names(results), "Classical")
  place <- function(kind, series, rows, from, to = from, ...) {
    side <- at[rows] + shifts[[series]]
    to <- to / unit[rows]
    from <- from / unit[rows]
    if (upright) {
      layer(kind, series, side, from, xend = side, yend = to, ...)
    } else {
      layer(kind, series, from, side, xend = to, yend = side, ...)
    }
  }
  rows <- seq_len(nrow(x))
  both <- function(series, ends, point, line_size, point_size) {
    list(
      place(
        "segment",
        series,
        ends$row %||% rows,
        ends$lower,
        ends$upper,
        size = line_size
      ),
      place("point", series, rows, point, size = point_size)
    )
  }
  regions <- Map(
    function(result, series, weight) {
      both(series, fab_pieces(result), result$focal, weight * size, 0.85 * size)
    },
    results,
    names(results),
    1 / seq_along(results)
  )
  c(
    both("Classical", classical_ends(x), x$estimate, size / 2, 0.6 * size),
    unlist(unname(regions), recursive = FALSE)
  )
}

rows_figure <- function(x, axis, options, level, labels) {
  n <- nrow(x)
  size <- if (n > 20) {
    0.65
  } else if (n > 10) {
    1
  } else {
    1.3
  }
  shift <- if (n > 20) 0.2 else 0.16
  results <- shown_results(x)
  figure_along(
    "x",
    axis,
    paired_layers(results, axis$unit, rev(seq_len(n)), shift, size, FALSE),
    paired_styles(names(results)),
    options,
    main = paste(level, "intervals and estimates"),
    xlab = axis$label,
    ylim = c(0.5, n + 0.5),
    rows = labels
  )
}

ranked_figure <- function(x, axis, options, level) {
  ranked <- order(
    replace(x$estimate / axis$unit, is.na(x$lower), NA),
    na.last = NA
  )
  n <- length(ranked)
  most <- most_ranked_rows / if (is.null(method_of(x)$selection)) 1 else 2
  ranks <- round(seq(1, max(n, 1), length.out = min(n, most)))
  rows <- ranked[ranks]
  shift <- 0.2 * n / length(ranks)
  results <- shown_results(x[rows, ])
  figure_along(
    "y",
    axis,
    paired_layers(results, take(axis$unit, rows), ranks, shift, 0.7, TRUE),
    paired_styles(names(results)),
    options,
    main = paste(level, "intervals and estimates"),
    ylab = axis$label,
    xlab = paste0(
      "Rank of the estimate",
      if (n > length(ranks)) {
        paste0(" (", length(ranks), " of ", plural(n, "row"), " shown)")
      }
    )
  )
}

width_figure <- function(x, axis, options, level) {
  estimate <- x$estimate / axis$unit
  ratio <- relative_width(x)
  keep <- which(is.finite(estimate) & is.finite(ratio))
  # Points that would land on one another are drawn once.
  cell <- function(v) round(1000 * (v - min(v)) / diff(range(v)))
  if (length(keep) > 1e4) {
    keep <- keep[
      !duplicated(
        cell(estimate[keep]) * 1001 + cell(ratio[keep]),
        incomparables = NaN
      )
    ]
  }
  styles <- series_styles("FAB", pch = c(16, NA))
  styles$lty[[1]] <- 0
  size <- if (length(keep) > 200) 0.5 else 1
  figure_along(
    "x",
    axis,
    list(
      layer("line", "Classical", rust_range(estimate[keep]), 1),
      layer("point", "FAB", estimate[keep], ratio[keep], size = size)
    ),
    styles,
    options,
    main = paste("Width of the", level, "regions"),
    xlab = sub("^Value", "Estimate", axis$label),
    ylab = paste(
      "Width /",
      if (is.null(method_of(x)$selection)) "classical" else "flat prior's",
      "width"
    )
  )
}

pvalue_figure <- function(x, axis, options, level) {
  if (nrow(x) != 1) {
    abort("A p-value function is for one row: choose it with `parm`.")
  }
  method <- method_of(x)
  wide <- at_level(
    x,
    max(method$level, if (min(method$df, 5) < 5) 0.98 else 0.995)
  )
  ends <- c(wide$lower, wide$upper, unlist(classical_ends(wide)))
  limits <- rust_range(ends[is.finite(ends)])
  if (limits[[1]] >= limits[[2]]) {
    abort("There is nothing to plot: this row has no finite interval.")
  }
  pieces <- fab_pieces(x)
  null <- c(
    seq(limits[[1]], limits[[2]], length.out = 800),
    x$focal,
    x$estimate
  )
  null <- sort(null[is.finite(null)])
  alpha <- 1 - method$level
  unit <- axis$unit
  figure_along(
    "x",
    axis,
    list(
      layer(
        "line",
        "Classical",
        null / unit,
        classical_p_values(x, null),
        size = 0.7
      ),
      layer("line", "FAB", null / unit, fab_pvalue(x, null)),
      layer(
        "segment",
        "FAB",
        pieces$lower / unit,
        alpha,
        xend = pieces$upper / unit,
        yend = alpha,
        size = 2
      ),
      layer("point", "Classical", x$estimate / unit, 1, size = 1.2),
      layer("point", "FAB", x$focal / unit, 1, size = 1.2)
    ),
    series_styles("FAB", pch = c(16, 4)),
    options,
    main = paste0(
      if (!is.null(row_labels(x))) {
        paste0(shorten(readable(row.names(x)), 30), ": ")
      },
      "p-value and ",
      level,
      " region"
    ),
    xlab = paste("Null", tolower(axis$label)),
    ylab = "p-value",
    ylim = 0:1,
    y_rule = alpha
  )
}
