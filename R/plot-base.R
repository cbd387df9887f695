# Drawing a figure with base graphics.

draw_figure <- function(figure) {
  rethrow(context = "The plot cannot be drawn: ", {
    old <- graphics::par(mar = numeric(4))
    on.exit(graphics::par(c(old, new = FALSE)))
    # The size of the figure is known only once it has been started.
    graphics::plot.new()
    room <- graphics::par("fin")
    key <- legend_layout(figure$styles$name, points_of(legend_size), room[[1]])
    margins <- figure_margins(figure, key$lines)
    line <- graphics::par("csi")
    layout <- if (!is.null(figure$rows)) {
      row_layout(figure, room[[1]], room[[2]] - line * sum(margins[c(1, 3)]))
    }
    for (panel in seq_len(layout$panels %||% 1)) {
      graphics::par(mar = panel_margins(margins, layout, panel), new = TRUE)
      draw_panel(figure, layout, panel)
    }
    draw_heading(figure, key)
  })
  invisible(figure)
}

legend_size <- 0.85

# From `cex` to points, and back.
points_of <- function(size) size * graphics::par("ps") * graphics::par("cex")

size_of <- function(points) points / points_of(1)

figure_margins <- function(figure, legend_lines) {
  top <- 0.6 +
    legend_size * legend_lines +
    1.3 * length(figure$main) +
    length(figure$sub)
  if (isTRUE(figure$bare)) {
    return(c(1, 1, top, 1))
  }
  ticks <- if (identical(figure[["log"]], "y")) {
    names(log_ticks(figure$ylim))
  } else {
    format(pretty(figure$ylim))
  }
  left <- 2.7 + text_inches(ticks, points_of(1)) / graphics::par("csi")
  c(3.2, left, top, 1.2)
}

# Labelled rows have their own left margin, and panels divide the width.
panel_margins <- function(margins, layout, panel) {
  if (is.null(layout)) {
    return(margins)
  }
  line <- graphics::par("csi")
  share <- (graphics::par("fin")[[1]] / line - margins[[4]]) / layout$panels
  labels <- 0.9 + text_inches(layout$labels, layout$size) / line
  margins[[2]] <- (panel - 1) * share + labels
  margins[[4]] <- (layout$panels - panel) * share + margins[[4]]
  margins
}

draw_panel <- function(figure, layout, panel) {
  graphics::plot.new()
  labelled <- !is.null(layout)
  graphics::plot.window(
    figure$xlim,
    if (labelled) panel_limits(figure, layout, panel) else figure$ylim,
    log = figure[["log"]] %||% "",
    asp = if (isTRUE(figure$bare)) 1 else NA,
    yaxs = if (labelled) "i" else "r"
  )
  if (!isTRUE(figure$bare)) {
    draw_axes(figure, layout)
  }
  for (layer in figure$layers) {
    draw_layer(layer, figure$styles[figure$styles$name == layer$series, ])
  }
}

draw_axes <- function(figure, layout) {
  scale <- function(side, name, ...) {
    ticks <- if (identical(figure[["log"]], name)) {
      log_ticks(10^graphics::par("usr")[2 * side - 1:0])
    }
    graphics::axis(side, ticks, names(ticks), mgp = c(3, 0.6, 0), ...)
  }
  if (is.null(layout)) {
    scale(2, "y", las = 1)
    graphics::title(ylab = figure$ylab, line = graphics::par("mar")[[2]] - 1.3)
  } else {
    at <- rev(seq_along(figure$rows))
    graphics::abline(h = at, col = "grey93")
    graphics::axis(
      2,
      at,
      layout$labels,
      las = 1,
      tick = FALSE,
      mgp = c(3, 0.3, 0),
      gap.axis = -1,
      cex.axis = size_of(layout$size)
    )
  }
  scale(
    1,
    "x",
    gap.axis = 0.5,
    cex.axis = if (isTRUE(layout$panels > 1)) 0.75 else 1
  )
  graphics::abline(v = figure$x_rule, h = figure$y_rule, col = rule_colour)
  if (!isTRUE(layout$panels > 1)) {
    graphics::title(xlab = figure$xlab, line = 1.9)
  } else if (graphics::par("usr")[[3]] <= 0.5) {
    # Several panels share one label, which the last of them draws.
    write_across(figure$xlab, 1, side = 1, line = 1.9)
  }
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

# A line in a margin, centred on the figure and sized to fit.
write_across <- function(text, size, ...) {
  if (length(text) > 0) {
    room <- 0.88 * graphics::par("fin")[[1]]
    points <- size_to_fit(text, points_of(size), room)
    centre <- graphics::grconvertX(0.5, "nfc")
    graphics::mtext(text, at = centre, cex = points / graphics::par("ps"), ...)
  }
}

# The title, the subtitle and the legend.
draw_heading <- function(figure, key) {
  line <- 0.4 + legend_size * key$lines
  write_across(figure$sub, legend_size, line = line, col = "grey25")
  write_across(figure$main, 1.1, line = line + length(figure$sub), font = 2)
  styles <- figure$styles
  graphics::legend(
    graphics::grconvertX(0.5, "nfc"),
    graphics::grconvertY(1, "npc"),
    key$labels,
    col = styles$colour,
    lty = styles$lty,
    pch = styles$pch,
    lwd = 2,
    ncol = key$columns,
    xjust = 0.5,
    yjust = 0.25 / (key$lines + 1),
    cex = legend_size,
    text.width = 1.1 *
      max(abs(graphics::strwidth(key$labels, cex = legend_size))),
    seg.len = 2.5,
    bty = "n",
    xpd = NA
  )
}
