# Drawing a figure with base graphics.

draw_figure <- function(figure) {
  rethrow(context = "The plot cannot be drawn: ", {
    # A refusal leaves the device as it was.
    force(figure)
    old <- graphics::par(mar = numeric(4))
    on.exit(graphics::par(c(old, new = FALSE)))
    # The size of the figure is known only once it has been started.
    graphics::plot.new()
    key <- legend_layout(figure$styles$label)
    top <- 0.7 + legend_size * (key$lines + line_count(figure$sub)) +
      1.3 * line_count(figure$main)
    table <- if (!is.null(figure$rows)) table_layout(figure, top + axis_lines)
    panels <- table$limits %||% list(figure$ylim)
    share <- graphics::par("fin")[[1]] / graphics::par("csi") / length(panels)
    margins <- figure_margins(figure, top, table)
    for (i in seq_along(panels)) {
      beside <- share * c(0, i - 1, 0, length(panels) - i)
      graphics::par(mar = margins + beside, new = TRUE)
      draw_panel(replace(figure, "ylim", panels[i]), table)
    }
    draw_heading(figure, key)
  })
}

# The lines of margin that the horizontal axis takes.
axis_lines <- 3.1

figure_margins <- function(figure, top, table) {
  if (isTRUE(figure$bare)) {
    return(c(1, 1, top, 1))
  }
  logged <- identical(figure[["log"]], "y")
  ticks <- if (logged) names(log_ticks(figure$ylim)) else pretty(figure$ylim)
  inches <- table$widths %||% (0.3 + text_inches(format(ticks), axis_size))
  lines <- inches / graphics::par("csi")
  c(axis_lines, 0.8 + lines[[1]], top, 1 + sum(lines[-1]))
}

draw_panel <- function(figure, table) {
  graphics::plot.new()
  graphics::plot.window(
    figure$xlim,
    figure$ylim,
    log = figure[["log"]] %||% "",
    asp = if (isTRUE(figure$bare)) 1 else NA,
    yaxs = if (is.null(table)) "r" else "i"
  )
  if (!isTRUE(figure$bare)) {
    draw_axes(figure, table)
  }
  for (layer in figure$layers) {
    draw_layer(layer, figure$styles[figure$styles$name == layer$series, ])
  }
  if (!is.null(figure$tags)) {
    draw_tags(figure$tags)
  }
}

draw_axes <- function(figure, table) {
  scale <- function(side, ...) {
    edges <- graphics::par("usr")[2 * side - 1:0]
    ticks <- if (identical(figure[["log"]], c("x", "y")[[side]])) {
      log_ticks(10^edges)
    } else if (side == 1 && !is.null(figure$x_time)) {
      time_ticks(as_time(edges, figure$x_time))
    }
    graphics::axis(side, ticks, names(ticks), cex.axis = axis_size, ...)
  }
  if (is.null(table)) {
    scale(2, las = 1, tcl = -0.3, mgp = c(3, 0.5, 0))
    graphics::title(ylab = figure$ylab, line = graphics::par("mar")[[2]] - 1.3)
  } else {
    draw_table(figure, table)
  }
  scale(1, gap.axis = 0.5, tcl = -0.3, mgp = c(3, 0.4, 0))
  graphics::abline(v = figure$x_rule, h = figure$y_rule, col = rule_colour)
  graphics::title(xlab = figure$xlab, line = 1.7)
  graphics::box(col = "grey40")
}

draw_layer <- function(layer, style) {
  data <- layer$data
  width <- 2 * layer$size
  draw <- function(f, ..., col = style$colour) {
    for (part in split(data, data$group)) f(part$x, part$y, ..., col = col)
  }
  bars <- function(f, ...) draw(f, data$xend, data$yend, ..., lwd = width)
  shade <- grDevices::adjustcolor(style$colour, area_opacity)
  pch <- style$pch
  switch(
    layer$kind,
    line = draw(graphics::lines, lty = style$lty, lwd = width),
    area = draw(graphics::polygon, col = shade, border = NA),
    segment = bars(graphics::segments, lend = "butt"),
    # R warns of an arrow on a device too small to show its direction.
    arrow = suppressWarnings(bars(graphics::arrows, arrow_inches(layer))),
    point = draw(graphics::points, pch = pch, cex = layer$size, lwd = 1.3),
    text = draw(graphics::text, data$label, col = 1, cex = axis_size, xpd = NA)
  )
}
