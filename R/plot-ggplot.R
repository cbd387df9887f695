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
  styles <- figure$styles
  scale <- function(aesthetic, values, ...) {
    ggplot2::scale_discrete_manual(
      aesthetic,
      values = stats::setNames(values, styles$name),
      limits = styles$name,
      name = NULL,
      ...
    )
  }
  line_types <- c(
    "blank",
    "solid",
    "dashed",
    "dotted",
    "dotdash",
    "longdash",
    "twodash"
  )
  rule <- function(geom, ...) {
    if (length(c(...)) > 0) geom(..., colour = rule_colour)
  }
  # Every layer would draw every key, and segments would hide the lines' types.
  kinds <- vapply(figure$layers, `[[`, "", "kind")
  keyed <- !duplicated(kinds) & !(kinds == "segment" & "line" %in% kinds)
  plot <- ggplot2::ggplot() +
    rule(ggplot2::geom_vline, xintercept = figure$x_rule) +
    rule(ggplot2::geom_hline, yintercept = figure$y_rule) +
    unname(Map(as_geom, figure$layers, keyed)) +
    scale("colour", styles$colour) +
    scale("fill", styles$colour, guide = "none") +
    scale("linetype", line_types[styles$lty + 1]) +
    scale("shape", styles$pch) +
    ggplot2::labs(
      title = figure$main,
      subtitle = figure$sub,
      x = figure$xlab,
      y = figure$ylab
    ) +
    ggplot_frame(figure)
  attr(plot, "figure") <- figure
  class(plot) <- c("fab_ggplot", class(plot))
  plot
}

ggplot_frame <- function(figure) {
  bare <- isTRUE(figure$bare)
  list(
    if (bare) {
      ggplot2::coord_fixed(xlim = figure$xlim, ylim = figure$ylim, clip = "off")
    } else {
      ggplot2::coord_cartesian(xlim = figure$xlim, ylim = figure$ylim)
    },
    if (!is.null(figure[["log"]])) {
      scales <- list(x = ggplot2::scale_x_log10, y = ggplot2::scale_y_log10)
      scales[[figure[["log"]]]](breaks = log_ticks)
    },
    if (!is.null(figure$rows)) row_scale(figure$rows),
    if (bare) ggplot2::theme_void() else ggplot2::theme_bw(),
    ggplot2::theme(
      legend.position = "bottom",
      legend.key.width = ggplot2::unit(2, "lines"),
      legend.key.height = ggplot2::unit(0.9, "lines"),
      legend.margin = ggplot2::margin(),
      legend.box.spacing = ggplot2::unit(3, "pt"),
      panel.grid.minor = ggplot2::element_blank(),
      plot.title.position = "plot",
      plot.margin = ggplot2::margin(6, 10, 4, 6)
    )
  )
}

row_scale <- function(labels) {
  ggplot2::scale_y_continuous(
    breaks = rev(seq_along(labels)),
    labels = labels,
    expand = c(0, 0)
  )
}

as_geom <- function(layer, keyed) {
  data <- layer$data
  data$series <- rep(layer$series, nrow(data))
  geom <- function(make, mapped, ...) {
    mapping <- lapply(c(x = "x", y = "y", mapped), as.name)
    shown <- keyed && "colour" %in% names(mapped)
    make(
      do.call(ggplot2::aes, mapping),
      data,
      na.rm = TRUE,
      show.legend = if (shown) NA else FALSE,
      ...
    )
  }
  width <- 0.7 * layer$size
  switch(
    layer$kind,
    line = geom(
      ggplot2::geom_path,
      c(group = "group", colour = "series", linetype = "series"),
      linewidth = width
    ),
    area = geom(
      ggplot2::geom_polygon,
      c(group = "group", fill = "series"),
      alpha = area_opacity
    ),
    segment = geom(
      ggplot2::geom_segment,
      c(xend = "xend", yend = "yend", colour = "series"),
      linewidth = width
    ),
    point = geom(
      ggplot2::geom_point,
      c(colour = "series", shape = "series"),
      size = 2.2 * layer$size
    ),
    text = geom(ggplot2::geom_text, c(label = "label"), size = 3.3)
  )
}
