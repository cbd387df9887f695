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
    if (length(c(...)) > 0) geom(..., colour = "grey75")
  }
  has_lines <- "line" %in% vapply(figure$layers, `[[`, "", "kind")
  ggplot2::ggplot() +
    rule(ggplot2::geom_vline, xintercept = figure$x_rule) +
    rule(ggplot2::geom_hline, yintercept = figure$y_rule) +
    lapply(figure$layers, as_geom, has_lines) +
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
}

ggplot_frame <- function(figure) {
  bare <- isTRUE(figure$bare)
  coordinates <- if (bare) ggplot2::coord_fixed else ggplot2::coord_cartesian
  columns <- max(1, 70 %/% (max(nchar(figure$styles$name)) + 8))
  list(
    coordinates(xlim = figure$xlim, ylim = figure$ylim),
    if (!is.null(figure$rows)) {
      ggplot2::scale_y_continuous(
        breaks = rev(seq_along(figure$rows)),
        labels = figure$rows
      )
    },
    if (bare) ggplot2::theme_void() else ggplot2::theme_bw(),
    if (length(figure$rows) > 20) {
      ggplot2::theme(axis.text.y = ggplot2::element_text(size = 6))
    },
    ggplot2::guides(
      colour = ggplot2::guide_legend(
        ncol = min(columns, nrow(figure$styles))
      )
    ),
    ggplot2::theme(
      legend.position = "bottom",
      legend.key.width = ggplot2::unit(2.5, "lines"),
      panel.grid.minor = ggplot2::element_blank(),
      plot.title.position = "plot",
      plot.margin = ggplot2::margin(8, 10, 6, 8)
    )
  )
}

# Where there are lines, segments would hide their types in the legend.
as_geom <- function(layer, has_lines) {
  data <- layer$data
  data$series <- rep(layer$series, nrow(data))
  geom <- function(make, mapped, ...) {
    mapping <- lapply(c(x = "x", y = "y", mapped), as.name)
    make(do.call(ggplot2::aes, mapping), data, na.rm = TRUE, ...)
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
      alpha = area_opacity,
      show.legend = FALSE
    ),
    segment = geom(
      ggplot2::geom_segment,
      c(xend = "xend", yend = "yend", colour = "series"),
      linewidth = width,
      show.legend = if (has_lines) FALSE else NA
    ),
    point = geom(
      ggplot2::geom_point,
      c(colour = "series", shape = "series"),
      size = 2.2 * layer$size
    ),
    text = geom(ggplot2::geom_text, c(label = "label"), size = 3.3)
  )
}
