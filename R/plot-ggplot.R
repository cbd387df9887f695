# Drawing a figure with ggplot2, which is only suggested.

#' @rawNamespace S3method(ggplot2::autoplot, fab_interval, autoplot_intervals)
#' @rawNamespace S3method(ggplot2::autoplot, fab_lm, autoplot_intervals)
autoplot_intervals <- function(object, ...) {
  as_ggplot(interval_figure(intervals_of(object), ...))
}

#' @rawNamespace S3method(ggplot2::autoplot, fab_prior, autoplot_priors)
autoplot_priors <- function(object, ...) as_ggplot(prior_figure(object, ...))

#' @rawNamespace S3method(ggplot2::autoplot, fab_region, autoplot_region)
autoplot_region <- function(object, ...) as_ggplot(region_figure(object, ...))

as_ggplot <- function(figure) {
  rule <- function(geom, ...) {
    if (length(c(...)) > 0) geom(..., colour = rule_colour)
  }
  # Every layer would draw every key, and segments would hide the lines' types.
  kinds <- vapply(figure$layers, `[[`, "", "kind")
  stroke <- if ("line" %in% kinds) "line" else "segment"
  filled <- vapply(figure$layers, function(layer) nrow(layer$data) > 0, NA)
  keyed <- filled & kinds %in% c(stroke, "point")
  keyed[keyed] <- !duplicated(kinds[keyed], fromLast = TRUE)
  across <- as_time(figure$x_rule, figure$x_time)
  ggplot2::ggplot() +
    rule(ggplot2::geom_vline, xintercept = across) +
    rule(ggplot2::geom_hline, yintercept = figure$y_rule) +
    unname(Map(as_geom, figure$layers, keyed, list(figure$x_time))) +
    tag_geom(figure$tags, figure$y_rule) +
    series_scales(figure$styles) +
    ggplot2::labs(title = figure$main, subtitle = figure$sub) +
    ggplot2::labs(x = figure$xlab, y = figure$ylab) +
    ggplot_frame(figure) +
    if (!is.null(figure$rows)) ggplot_table(figure)
}

# Aesthetics that are the columns of their own names, or those that `...` name.
mapping_of <- function(...) {
  do.call(ggplot2::aes, lapply(c(x = "x", y = "y", ...), as.name))
}

as_geom <- function(layer, keyed, time) {
  data <- layer$data
  data$series <- rep(layer$series, nrow(data))
  across <- intersect(c("x", "xend"), names(data))
  data[across] <- lapply(data[across], as_time, time)
  # Since ggplot2 3.5, a layer draws other series' keys only if it is told to.
  keys <- c(colour = keyed, linetype = keyed, shape = keyed, fill = FALSE)
  geom <- function(make, styled, ..., own = c(group = "group")) {
    styled <- stats::setNames(rep("series", length(styled)), styled)
    make(mapping_of(styled, own), data, na.rm = TRUE, show.legend = keys, ...)
  }
  width <- 0.7 * layer$size
  bars <- function(...) {
    ends <- c(xend = "xend", yend = "yend")
    geom(ggplot2::geom_segment, "colour", linewidth = width, ..., own = ends)
  }
  head <- grid::unit(arrow_inches(layer), "in")
  switch(
    layer$kind,
    line = geom(ggplot2::geom_path, c("colour", "linetype"), linewidth = width),
    area = geom(ggplot2::geom_polygon, "fill", alpha = area_opacity),
    segment = bars(),
    arrow = bars(arrow = grid::arrow(length = head)),
    point = geom(ggplot2::geom_point, c("colour", "shape"), size = 3 * width),
    text = geom(ggplot2::geom_text, NULL, size = 3, own = c(label = "label"))
  )
}

# Names are moved away from the `middle`, where the other points are. With
# ggrepel's usual force, some would stay on top of each other in a narrow panel.
tag_geom <- function(tags, middle) {
  geom <- function(make, ...) {
    make(mapping_of(label = "label"), tags, size = 2.4, ...)
  }
  if (is.null(tags)) {
    NULL
  } else if (requireNamespace("ggrepel", quietly = TRUE)) {
    geom(
      ggrepel::geom_text_repel,
      nudge_y = 0.15 * (tags$y - middle),
      force = 10,
      box.padding = 0.2,
      min.segment.length = 0,
      segment.size = 0.2,
      max.overlaps = Inf,
      max.time = Inf,
      seed = 1
    )
  } else {
    geom(ggplot2::geom_text, vjust = -0.7, check_overlap = TRUE)
  }
}

series_scales <- function(styles) {
  scale <- function(aesthetic, values, ...) {
    ggplot2::scale_discrete_manual(
      aesthetic,
      values = stats::setNames(values, styles$name),
      limits = styles$name,
      labels = styles$label,
      name = NULL,
      ...
    )
  }
  list(
    scale("colour", styles$colour),
    scale("fill", styles$colour, guide = "none"),
    scale("linetype", styles$lty),
    scale("shape", styles$pch)
  )
}

# A legend is on one line if it takes at most this many characters, of which a
# key takes 6. That fits in half the width of a page.
legend_width <- 46

ggplot_frame <- function(figure) {
  bare <- isTRUE(figure$bare)
  # The axis drops only labels that overlap, so long ones bring a gap.
  spaced <- function(ticks) {
    function(limits) {
      at <- ticks(limits)
      stats::setNames(at, sub("(.{4,})", " \\1 ", names(at)))
    }
  }
  long <- sum(nchar(figure$styles$label) + 6) > legend_width
  text <- function(size) ggplot2::element_text(size = ggplot2::rel(size))
  list(
    if (bare) {
      ggplot2::coord_fixed(xlim = figure$xlim, ylim = figure$ylim, clip = "off")
    } else {
      ggplot2::coord_cartesian(as_time(figure$xlim, figure$x_time), figure$ylim)
    },
    switch(
      if (identical(figure[["log"]], "x")) "x" else class(figure$x_time)[[1]],
      x = ggplot2::scale_x_log10(breaks = spaced(log_ticks)),
      Date = ggplot2::scale_x_date(breaks = spaced(time_ticks)),
      POSIXct = ggplot2::scale_x_datetime(breaks = spaced(time_ticks))
    ),
    if (identical(figure[["log"]], "y")) {
      ggplot2::scale_y_log10(breaks = log_ticks)
    },
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE)),
    if (bare) ggplot2::theme_void() else ggplot2::theme_bw(),
    ggplot2::theme(
      legend.position = "bottom",
      legend.direction = if (long) "vertical" else "horizontal",
      legend.key.height = grid::unit(0.7, "lines"),
      legend.margin = ggplot2::margin(),
      legend.box.spacing = grid::unit(3, "pt"),
      legend.text = text(0.7),
      panel.grid.minor = ggplot2::element_blank(),
      plot.title = text(1),
      plot.subtitle = text(0.72),
      plot.title.position = "plot",
      plot.margin = ggplot2::margin(5.5, 11, 5.5, 5.5)
    )
  )
}
