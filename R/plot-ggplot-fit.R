# Fitting a ggplot to its device, whose size is known only when it is drawn.
# Whatever the user has since set for themselves is left alone.

#' @rawNamespace S3method(ggplot2::ggplot_build, fab_ggplot, build_to_fit)
build_to_fit <- function(plot, ...) {
  figure <- attr(plot, "figure")
  class(plot) <- setdiff(class(plot), "fab_ggplot")
  if (grDevices::dev.cur() > 1) {
    room <- grDevices::dev.size() - ggplot_margins
    plot <- fit_heading(plot, room[[1]])
    plot <- fit_legend(plot, figure, room[[1]])
    plot <- fit_rows(plot, figure, room)
  }
  ggplot2::ggplot_build(plot, ...)
}

# The inches that the margins take across the plot, and that they take with the
# heading, the axis and the legend down it.
ggplot_margins <- c(0.25, 1.3)

# What a legend at the side takes from the width, and gives back to the height.
side_legend <- c(1.1, -0.2)

# The size of a text element in the plot's theme, or NULL if it is blank.
element_size <- function(plot, name) {
  ggplot2::calc_element(name, ggplot2::theme_get() + plot$theme)$size
}

# The plot with another size for a text element, unless it has a size in points.
resize <- function(plot, name, points) {
  own <- plot$theme[[name]]$size
  if (is.null(element_size(plot, name)) || is.numeric(own) && !is.object(own)) {
    return(plot)
  }
  element <- list(ggplot2::element_text(size = points))
  plot + do.call(ggplot2::theme, stats::setNames(element, name))
}

fit_heading <- function(plot, inches) {
  for (part in c("title", "subtitle")) {
    name <- paste0("plot.", part)
    size <- element_size(plot, name)
    text <- plot$labels[[part]]
    if (!is.null(size) && !is.null(text)) {
      plot <- resize(plot, name, size_to_fit(text, size, inches))
    }
  }
  plot
}

fit_legend <- function(plot, figure, inches) {
  size <- element_size(plot, "legend.text")
  below <- identical(plot$theme$legend.position, "bottom")
  if (is.null(size) || !below || length(plot$guides[["colour"]]) > 0) {
    return(plot)
  }
  # The legend is centred on the panel, which is off the centre of the device.
  key <- legend_layout(figure$styles$name, size, inches - 0.5)
  plot + ggplot2::guides(colour = ggplot2::guide_legend(ncol = key$columns))
}

fit_rows <- function(plot, figure, room) {
  scale <- plot$scales$get_scales("y")
  size <- element_size(plot, "axis.text.y")
  own <- !is.null(figure$rows) &&
    identical(scale$labels, figure$rows) &&
    identical(plot$coordinates$limits$y, figure$ylim)
  if (!own || is.null(size)) {
    return(plot)
  }
  if (isTRUE(plot$theme$legend.position[1] %in% c("left", "right"))) {
    room <- room - side_legend
  }
  layout <- row_layout(figure, room[[1]], room[[2]])
  plot <- suppressMessages(plot + row_scale(layout$labels))
  plot <- resize(plot, "axis.text.y", layout$size)
  if (layout$panels == 1 || !inherits(plot$facet, "FacetNull")) {
    return(plot)
  }
  plot <- resize(plot, "axis.text.x", comfortable_label)
  ends <- unlist(lapply(
    seq_len(layout$panels),
    panel_limits,
    figure = figure,
    layout = layout
  ))
  # An end is on the border of two panels, so it is moved just inside its own.
  frame <- data.frame(y = ends + c(1, -1) * 1e-6)
  panel_of <- function(y) ceiling((figure$ylim[[2]] - y) / layout$depth)
  suppressMessages(
    plot +
      ggplot2::geom_blank(do.call(ggplot2::aes, list(y = quote(y))), frame) +
      ggplot2::coord_cartesian(xlim = plot$coordinates$limits$x) +
      ggplot2::facet_wrap(
        do.call(ggplot2::vars, list(bquote(.(panel_of)(y)))),
        nrow = 1,
        scales = "free_y"
      ) +
      ggplot2::theme(strip.text = ggplot2::element_blank())
  )
}
