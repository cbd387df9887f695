#' Plot FAB intervals beside the classical ones
#'
#' `plot()` draws with base graphics. `ggplot2::autoplot()` takes the same
#' arguments and returns a ggplot. Gaps in a region are drawn as gaps.
#'
#' * `"intervals"` shows each region and its focal point beside the classical
#'   interval and estimate. Up to 40 rows are labelled. More are sorted by their
#'   estimate, and beyond 60 they are shown at evenly spaced ranks.
#' * `"width"` shows every row's width, relative to the classical interval,
#'   against its estimate: where the prior gains, and where it costs.
#' * `"pvalue"` shows one row's p-value function. The region at any level is
#'   where the curve lies above `1 - level`.
#'
#' @param x A `fab_interval` or a `fab_lm`.
#' @param type A string: `"intervals"`, `"width"` or `"pvalue"`.
#' @param parm A character or numeric vector: the names or positions of the
#'   rows to show. All of them by default.
#' @param units A string. `"se"` divides each row by its standard error, which
#'   helps where the rows have different units; `"data"` does not. The default
#'   is `"se"` for widths, and where standard errors differ more than 50-fold.
#' @param which For a `fab_lm`, a numeric vector: draws these diagnostic plots
#'   of [plot.lm()] instead.
#' @param ... Any of `main`, `sub`, `xlab`, `ylab`, `xlim`, `ylim` and `col`.
#' @return `x`, invisibly.
#' @examples
#' fit <- fab_lm(Fertility ~ ., swiss)
#' plot(fit, units = "se")
#' plot(fit, type = "pvalue", parm = "Examination")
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
  ...
) {
  draw_figure(interval_figure(x, type, parm, units, ...))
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

most_labelled_rows <- 40
most_ranked_rows <- 60

# Standard errors that differ by more than this cannot share an axis legibly.
legible_spread <- 50

interval_figure <- function(
  x,
  type = "intervals",
  parm = NULL,
  units = NULL,
  ...
) {
  type <- check_choice(type, c("intervals", "width", "pvalue"), "type")
  x <- if (is.null(parm)) x else pick_rows(x, parm)
  method <- method_of(x)
  normal <- method$model == "normal"
  in_se <- uses_se_units(x, units, type)
  axis <- list(
    unit = if (in_se) x$se else 1,
    rule = if (normal) 0,
    label = paste0(
      switch(
        method$model,
        normal = "Value",
        binomial = "Probability",
        poisson = "Rate"
      ),
      if (in_se) ", in standard errors"
    )
  )
  build <- switch(
    type,
    intervals = if (nrow(x) > most_labelled_rows) {
      ranked_figure
    } else {
      rows_figure
    },
    width = width_figure,
    pvalue = pvalue_figure
  )
  subtitle <- list(sub = shorten(capitalise(format(method$prior)), 80))
  options <- c(subtitle[!"sub" %in% ...names()], list(...))
  build(x, axis, options, percent(method$level))
}

uses_se_units <- function(x, units, type) {
  normal <- method_of(x)$model == "normal"
  if (!is.null(units)) {
    return(check_choice(units, c("data", if (normal) "se"), "units") == "se")
  }
  se <- if (normal) rust_range(x$se[which(x$se > 0 & x$se < Inf)])
  normal && (type == "width" || se[[2]] > legible_spread * se[[1]])
}

paired_styles <- function() {
  styles <- series_styles("FAB", pch = c(16, 4))
  styles$lty <- 1
  styles
}

# Row i's two intervals, either side of `at[i]`, along x or along y.
paired_layers <- function(x, unit, at, shift, size, upright) {
  unit <- recycle(unit, nrow(x))
  place <- function(kind, series, rows, from, to = from, ...) {
    side <- at[rows] + if (series == "FAB") shift else -shift
    to <- to / unit[rows]
    from <- from / unit[rows]
    if (upright) {
      layer(kind, series, side, from, xend = side, yend = to, ...)
    } else {
      layer(kind, series, from, side, xend = to, yend = side, ...)
    }
  }
  rows <- seq_len(nrow(x))
  ends <- classical_ends(x)
  pieces <- fab_pieces(x)
  list(
    place(
      "segment",
      "Classical",
      rows,
      ends$lower,
      ends$upper,
      size = size / 2
    ),
    place("point", "Classical", rows, x$estimate, size = 0.6 * size),
    place(
      "segment",
      "FAB",
      pieces$row,
      pieces$lower,
      pieces$upper,
      size = size
    ),
    place("point", "FAB", rows, x$focal, size = 0.85 * size)
  )
}

rows_figure <- function(x, axis, options, level) {
  n <- nrow(x)
  size <- if (n > 20) 0.9 else 1.3
  new_figure(
    paired_layers(x, axis$unit, rev(seq_len(n)), 0.16, size, upright = FALSE),
    paired_styles(),
    options,
    main = paste(level, "intervals and estimates"),
    xlab = axis$label,
    ylim = c(0.5, n + 0.5),
    x_rule = axis$rule,
    rows = shorten(row.names(x), 24)
  )
}

ranked_figure <- function(x, axis, options, level) {
  ranked <- order(
    replace(x$estimate / axis$unit, is.na(x$lower), NA),
    na.last = NA
  )
  n <- length(ranked)
  ranks <- round(seq(1, max(n, 1), length.out = min(n, most_ranked_rows)))
  rows <- ranked[ranks]
  shift <- 0.2 * n / length(ranks)
  new_figure(
    paired_layers(x[rows, ], take(axis$unit, rows), ranks, shift, 0.7, TRUE),
    paired_styles(),
    options,
    main = paste(level, "intervals and estimates"),
    ylab = axis$label,
    y_rule = axis$rule,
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
  new_figure(
    list(
      layer("line", "Classical", rust_range(estimate[keep]), 1),
      layer("point", "FAB", estimate[keep], ratio[keep], size = size)
    ),
    styles,
    options,
    main = paste("Width of the", level, "regions"),
    xlab = sub("^Value", "Estimate", axis$label),
    ylab = "Width / classical width"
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
  new_figure(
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
      if (!is.null(row_labels(x))) paste0(shorten(row.names(x), 20), ": "),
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

# Twice the smaller tail.
classical_p_values <- function(x, null) {
  method <- method_of(x)
  tail <- switch(
    method$model,
    normal = stats::pt(-abs(x$estimate - null) / x$se, method$df),
    binomial = pmin(
      stats::pbinom(x$x, x$n, null),
      stats::pbinom(x$x - 1, x$n, null, lower.tail = FALSE)
    ),
    poisson = pmin(
      stats::ppois(x$x, null * x$exposure),
      stats::ppois(x$x - 1, null * x$exposure, lower.tail = FALSE)
    )
  )
  pmin(2 * tail, 1)
}
