# Drawing a figure with base graphics.

draw_figure <- function(figure) {
  rethrow(context = "The plot cannot be drawn: ", {
    # A refusal leaves the device as it was.
    force(figure)
    old <- graphics::par(mar = numeric(4))
    on.exit(graphics::par(c(old, new = FALSE)))
    # The size of the figure is known only once it has been started.
    graphics::plot.new()
    room <- graphics::par("fin")
    key <- legend_layout(figure$styles$label, points_of(legend_size), room[[1]])
    margins <- figure_margins(figure, key$lines)
    line <- graphics::par("csi")
    layout <- if (!is.null(figure$rows)) {
      row_layout(figure, room[[1]], room[[2]] - line * sum(margins[c(1, 3)]))
    }
    for (panel in seq_len(layout$panels %||% 1)) {
      own <- panel_margins(figure, margins, layout, panel)
      graphics::par(mar = own, new = TRUE)
      draw_panel(figure, layout, panel)
    }
    draw_heading(figure, key)
  })
  invisible(figure)
}

legend_size <- 0.75
axis_size <- 0.85

# On fewer inches R would leave out every other label, which may be that of 0.
narrow_axis <- 2.5

# From `cex` to points, and back.
points_of <- function(size) size * graphics::par("ps") * graphics::par("cex")

size_of <- function(points) points / points_of(1)

figure_margins <- function(figure, legend_lines) {
  top <- 0.7 +
    legend_size * legend_lines +
    1.3 * line_count(figure$main) +
    line_count(figure$sub)
  if (isTRUE(figure$bare)) {
    return(c(1, 1, top, 1))
  }
  ticks <- if (identical(figure[["log"]], "y")) {
    names(log_ticks(figure$ylim))
  } else {
    format(pretty(figure$ylim))
  }
  wide <- text_inches(ticks, points_of(axis_size)) / graphics::par("csi")
  c(3.1, 2.4 + wide, top, if (is.null(figure$values)) 1.2 else 0.4)
}

# Labels and values have their own margins, and panels divide the width.
panel_margins <- function(figure, margins, layout, panel) {
  if (is.null(layout)) {
    return(margins)
  }
  line <- graphics::par("csi")
  share <- (graphics::par("fin")[[1]] / line - margins[[4]]) / layout$panels
  labels <- 0.9 + label_inches(figure, layout$labels, layout$size) / line
  values <- value_inches(figure, layout$size) / line
  values <- values + if (values > 0) 0.5 else 0
  margins[[2]] <- (panel - 1) * share + labels
  margins[[4]] <- (layout$panels - panel) * share + margins[[4]] + values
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
  if (length(figure$tags$label) > 0) {
    x <- graphics::grconvertX(0:1, "npc")
    y <- graphics::grconvertY(0:1, "npc")
    tags <- placed_tags(figure, x, y, graphics::par("pin"))
    draw_text(tags$x, tags$y, tags$label, tag_points)
  }
}

draw_text <- function(x, y, labels, points, ...) {
  if (length(labels) > 0) {
    graphics::text(x, y, labels, cex = size_of(points), xpd = NA, ...)
  }
}

# The labels to the left of a panel's rows, and any values to the right.
draw_rows <- function(figure, layout) {
  at <- rev(seq_along(figure$rows))
  edges <- range(graphics::par("usr")[3:4])
  shown <- at > edges[[1]] & at < edges[[2]]
  headings <- figure$headings %||% logical(length(at))
  graphics::abline(h = at[!headings & nzchar(figure$rows)], col = "grey93")
  sides <- graphics::grconvertX(0:1, "npc", "inches")
  gap <- 0.4 * graphics::par("csi")
  column <- function(text, inches, adj, bold) {
    x <- graphics::grconvertX(inches, "inches")
    font <- 1 + bold[shown]
    adj <- c(adj, 0.5)
    draw_text(x, at[shown], text[shown], layout$size, adj = adj, font = font)
  }
  if (is.null(figure$headings)) {
    column(layout$labels, sides[[1]] - gap, 1, headings)
  } else {
    wide <- label_inches(figure, layout$labels, layout$size)
    column(layout$labels, sides[[1]] - gap - wide, 0, headings)
  }
  wide <- value_inches(figure, layout$size)
  column(figure$values, sides[[2]] + gap + wide, 1, bold_values(figure))
}

draw_axes <- function(figure, layout) {
  scale <- function(side, name, size, ...) {
    edges <- graphics::par("usr")[2 * side - 1:0]
    inches <- graphics::par("pin")[[1]]
    ticks <- if (identical(figure[["log"]], name)) {
      log_ticks(10^edges, if (side == 1) inches else Inf, points_of(size))
    } else if (name == "x" && !is.null(figure$x_time)) {
      time_ticks(as_time(edges, figure$x_time))
    } else if (name == "x" && inches < narrow_axis) {
      pretty(edges, 3)
    }
    graphics::axis(side, ticks, names(ticks), tcl = -0.3, cex.axis = size, ...)
  }
  if (is.null(layout)) {
    scale(2, "y", axis_size, las = 1, mgp = c(3, 0.5, 0))
    graphics::title(ylab = figure$ylab, line = graphics::par("mar")[[2]] - 1.3)
  } else {
    draw_rows(figure, layout)
  }
  size <- if (isTRUE(layout$panels > 1)) 0.75 else axis_size
  scale(1, "x", size, gap.axis = 0.5, mgp = c(3, 0.4, 0))
  graphics::abline(v = figure$x_rule, h = figure$y_rule, col = rule_colour)
  if (!isTRUE(layout$panels > 1)) {
    graphics::title(xlab = figure$xlab, line = 1.7)
  } else if (graphics::par("usr")[[3]] <= 0.5) {
    # Several panels share one label, which the last of them draws.
    write_across(figure$xlab, 1, side = 1, line = 1.7)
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
    # R warns of an arrow on a device too small to show its direction.
    arrow = suppressWarnings(graphics::arrows(
      data$x,
      data$y,
      data$xend,
      data$yend,
      arrow_inches(layer),
      col = style$colour,
      lwd = width
    )),
    point = graphics::points(
      data$x,
      data$y,
      col = style$colour,
      pch = style$pch,
      cex = layer$size,
      lwd = min(2 * layer$size, 1.5)
    ),
    text = graphics::text(data$x, data$y, data$label, cex = 0.85, xpd = NA)
  )
}

# A line in a margin, centred on the figure and sized to fit.
write_across <- function(text, size, ..., bold = FALSE) {
  if (length(text) > 0) {
    room <- 0.92 * graphics::par("fin")[[1]]
    points <- size_to_fit(text, points_of(size), room, bold)
    centre <- graphics::grconvertX(0.5, "nfc")
    cex <- points / graphics::par("ps")
    graphics::mtext(text, at = centre, cex = cex, font = 1 + bold, ...)
  }
}

# The title, the subtitle and the legend.
draw_heading <- function(figure, key) {
  line <- 0.55 + legend_size * key$lines
  write_across(figure$sub, legend_size, line = line, col = "grey25")
  line <- line + line_count(figure$sub)
  write_across(figure$main, 1.1, line = line, bold = TRUE)
  styles <- figure$styles
  per_inch <- diff(graphics::par("usr")[1:2]) / graphics::par("pin")[[1]]
  graphics::legend(
    graphics::grconvertX(0.5, "nfc"),
    graphics::grconvertY(1, "npc"),
    key$labels,
    col = styles$colour,
    lty = styles$lty,
    pch = styles$pch,
    lwd = 2,
    ncol = length(key$widths),
    xjust = 0.5,
    yjust = 0.1 / (key$lines + 1),
    cex = legend_size,
    text.width = (key$widths + 0.1) * abs(per_inch),
    seg.len = 2,
    x.intersp = 0.6,
    bty = "n",
    xpd = NA
  )
}
