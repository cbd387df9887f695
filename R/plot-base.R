# Drawing a figure with base graphics.

draw_figure <- function(figure) {
  rethrow(context = "The plot cannot be drawn: ", {
    key <- legend_layout(figure)
    old <- graphics::par(mar = figure_margins(figure, key$lines))
    on.exit(graphics::par(old))
    graphics::plot.new()
    graphics::plot.window(
      figure$xlim,
      figure$ylim,
      asp = if (isTRUE(figure$bare)) 1 else NA
    )
    draw_axes(figure)
    for (layer in figure$layers) {
      draw_layer(layer, figure$styles[figure$styles$name == layer$series, ])
    }
    draw_heading(figure, key)
  })
  invisible(figure)
}

legend_size <- 0.85

text_inches <- function(text, size = 1) {
  max(graphics::strwidth(text, "inches", cex = size))
}

# As many columns as fit across the figure.
legend_layout <- function(figure) {
  names <- figure$styles$name
  entry <- 1.2 *
    text_inches(names, legend_size) +
    text_inches("MMMMM", legend_size)
  columns <- max(1, min(length(names), graphics::par("fin")[[1]] %/% entry))
  list(columns = columns, lines = ceiling(length(names) / columns))
}

figure_margins <- function(figure, legend_lines) {
  line <- graphics::par("csi")
  top <- 1 +
    legend_size * legend_lines +
    1.3 * length(figure$main) +
    length(figure$sub)
  left <- if (is.null(figure$rows)) {
    1.8 + text_inches(format(pretty(figure$ylim))) / line + 0.9
  } else {
    1.3 + text_inches(figure$rows, row_label_size(figure)) / line
  }
  if (isTRUE(figure$bare)) c(1, 1, top, 1) else c(3.6, left, top, 1.2)
}

row_label_size <- function(figure) {
  room <- graphics::par("fin")[[2]] / graphics::par("csi") - 8
  max(0.4, min(0.9, room / length(figure$rows)))
}

draw_axes <- function(figure) {
  if (isTRUE(figure$bare)) {
    return()
  }
  graphics::abline(v = figure$x_rule, h = figure$y_rule, col = "grey80")
  graphics::axis(1, mgp = c(3, 0.7, 0))
  if (is.null(figure$rows)) {
    graphics::axis(2, las = 1, mgp = c(3, 0.7, 0))
    graphics::title(ylab = figure$ylab, line = graphics::par("mar")[[2]] - 1.3)
  } else {
    graphics::axis(
      2,
      rev(seq_along(figure$rows)),
      figure$rows,
      las = 1,
      tick = FALSE,
      mgp = c(3, 0.5, 0),
      gap.axis = -1,
      cex.axis = row_label_size(figure)
    )
  }
  graphics::title(xlab = figure$xlab, line = 2.2)
  graphics::box(col = "grey40")
}

draw_layer <- function(layer, style) {
  data <- layer$data
  width <- 2 * layer$size
  each_group <- function(draw, ...) {
    for (part in split(data, data$group)) {
      draw(part$x, part$y, ...)
    }
  }
  switch(
    layer$kind,
    line = each_group(
      graphics::lines,
      col = style$colour,
      lty = style$lty,
      lwd = width
    ),
    area = each_group(
      graphics::polygon,
      col = grDevices::adjustcolor(style$colour, area_opacity),
      border = NA
    ),
    segment = graphics::segments(
      data$x,
      data$y,
      data$xend,
      data$yend,
      col = style$colour,
      lwd = width,
      lend = "butt"
    ),
    point = graphics::points(
      data$x,
      data$y,
      col = style$colour,
      pch = style$pch,
      cex = layer$size,
      lwd = 1.5
    ),
    text = graphics::text(data$x, data$y, data$label, cex = 0.85, xpd = NA)
  )
}

# The title, the subtitle and the legend, centred and sized to fit.
draw_heading <- function(figure, key) {
  centre <- graphics::grconvertX(0.5, "nfc")
  line <- 0.5 + legend_size * key$lines
  write <- function(text, size, ...) {
    if (length(text) > 0) {
      room <- 0.88 * graphics::par("fin")[[1]] / text_inches(text)
      size <- min(size, room) * graphics::par("cex")
      graphics::mtext(text, line = line, at = centre, cex = size, ...)
    }
  }
  write(figure$sub, legend_size, col = "grey25")
  line <- line + 0.15 + length(figure$sub)
  write(figure$main, 1.1, font = 2)
  styles <- figure$styles
  graphics::legend(
    centre,
    graphics::par("usr")[[4]],
    styles$name,
    col = styles$colour,
    lty = styles$lty,
    pch = styles$pch,
    lwd = 2,
    ncol = key$columns,
    xjust = 0.5,
    yjust = 0.1,
    cex = legend_size,
    text.width = 1.2 * max(graphics::strwidth(styles$name, cex = legend_size)),
    seg.len = 2.5,
    bty = "n",
    xpd = NA
  )
}
