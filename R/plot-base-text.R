# The text of a figure in base graphics, measured on the device that it is drawn
# on. Sizes are multiples of the device's own, and room is in inches.

legend_size <- 0.75
axis_size <- 0.85

# The most of a forest plot's width that its labels and columns may take.
table_share <- 0.68

# Rather than let labels get smaller than this, a forest plot with no columns is
# drawn in up to `most_beside` side by side.
comfortable_size <- 0.58
most_beside <- 3

# The width of the widest of `text`, of which some may be `bold`.
text_inches <- function(text, size, bold = FALSE) {
  width <- function(...) graphics::strwidth(..., "inches", cex = size)
  max(width(text), if (any(bold)) width(text[bold], font = 2), 0)
}

# The largest size up to `size` that devices, which round to points, can draw.
whole_size <- function(size) {
  points <- graphics::par("ps") * graphics::par("cex")
  max(floor(size * points), 1) / points
}

line_count <- function(text) {
  if (is.language(text)) 1 else sum(lengths(strsplit(paste(text), "\n")))
}

# The `size` of a forest plot's text, the `widths` of its labels and of each
# column, and the `limits` of each panel, where margins take these `lines` of
# the figure's height.
table_layout <- function(figure, lines) {
  room <- graphics::par("fin") - c(0, lines * graphics::par("csi"))
  gap <- text_inches("00", 1)
  widths <- c(
    text_inches(indented(figure), 1, figure$headings),
    vapply(figure$columns, text_inches, 1, 1, bold_cells(figure)) + gap
  )
  high <- graphics::strheight(figure$rows, "inches") + gap / 3
  n <- length(figure$rows)
  divisible <- identical(figure$ylim, c(0.5, n + 0.5)) && length(widths) == 1
  panels <- seq_len(if (divisible) most_beside else 1)
  depths <- if (divisible) ceiling(n / panels) else abs(diff(figure$ylim))
  across <- table_share * (room[[1]] / panels - 0.4) / sum(widths)
  sizes <- pmin(across, room[[2]] / depths / max(high), axis_size)
  k <- which.max(pmin(sizes, comfortable_size))
  panel <- function(i) n + 0.5 - depths[[k]] * c(i, i - 1)
  size <- whole_size(sizes[[k]])
  limits <- if (k > 1) lapply(seq_len(k), panel)
  list(size = size, widths = size * widths, limits = limits)
}

# The labels to the left of the rows, and any columns to the right.
draw_table <- function(figure, table) {
  at <- rev(seq_along(figure$rows))
  graphics::abline(h = at[figure$at], col = "grey93")
  shown <- at > min(figure$ylim) & at < max(figure$ylim)
  write <- function(text, inches, adj, bold) {
    x <- graphics::grconvertX(inches, "inches")
    y <- replace(at, !shown, NA)
    adj <- c(adj, 0.5)
    graphics::text(x, y, text, adj, cex = table$size, font = 1 + bold, xpd = NA)
  }
  sides <- graphics::grconvertX(0:1, "npc", "inches") - c(0.06, 0)
  headed <- !is.null(figure$headings)
  left <- sides[[1]] - headed * table$widths[[1]]
  write(indented(figure), left, 1 - headed, figure$headings %||% FALSE)
  right <- sides[[2]] + cumsum(table$widths[-1])
  Map(write, figure$columns, right, list(1), list(bold_cells(figure)))
}

# Each name stands above its point, unless it would touch an earlier name or
# hide a named point.
draw_tags <- function(tags, size = 0.6) {
  half <- graphics::strwidth(paste0(tags$label, " "), "inches", cex = size) / 2
  high <- 1.4 * graphics::strheight("M", "inches", cex = size)
  room <- graphics::par("pin")
  x <- graphics::grconvertX(tags$x, to = "npc") * room[[1]]
  y <- graphics::grconvertY(tags$y, to = "npc") * room[[2]]
  kept <- pmin(x, y, room[[1]] - x, room[[2]] - y) >= 0
  dots <- list(x = x, y = y)
  x <- pmin(pmax(x, half), room[[1]] - half)
  y <- y + ifelse(y + 1.5 * high > room[[2]], -high, high)
  for (i in which(kept)) {
    near <- abs(x - x[[i]]) < half + half[[i]] & abs(y - y[[i]]) < high
    hides <- abs(dots$x - x[[i]]) < half[[i]] & abs(dots$y - y[[i]]) < high / 2
    kept[[i]] <- !any(hides, (near & kept)[seq_len(i - 1)])
  }
  x <- graphics::grconvertX(x / room[[1]], "npc")
  y <- graphics::grconvertY(y / room[[2]], "npc")
  graphics::text(x, y, replace(tags$label, !kept, ""), cex = size)
}

# The legend's entries in as many columns as fit, each with a key this wide.
legend_layout <- function(labels, key = 0.55) {
  entries <- vapply(labels, text_inches, 1, legend_size)
  for (lines in seq_along(labels)) {
    widths <- vapply(split(entries, (seq_along(labels) - 1) %/% lines), max, 1)
    if (sum(widths + key) <= graphics::par("fin")[[1]]) {
      break
    }
  }
  list(widths = unname(widths), lines = lines)
}

# The title, the subtitle and the legend, centred on the figure.
draw_heading <- function(figure, key) {
  centre <- graphics::grconvertX(0.5, "nfc")
  write <- function(text, size, bold, ...) {
    fitting <- 0.94 * graphics::par("fin")[[1]] / text_inches(text, 1, bold)
    size <- whole_size(min(size, fitting)) * graphics::par("cex")
    graphics::mtext(text, at = centre, cex = size, font = 1 + bold, ...)
  }
  lines <- 0.6 + legend_size * (key$lines + c(0, line_count(figure$sub)))
  write(figure$sub %||% "", legend_size, FALSE, line = lines[[1]])
  write(figure$main %||% "", 1.1, TRUE, line = lines[[2]] + 0.2)
  per_inch <- diff(graphics::par("usr")[1:2]) / graphics::par("pin")[[1]]
  styles <- figure$styles
  graphics::legend(
    centre, graphics::grconvertY(1, "npc"), styles$label,
    col = styles$colour, lty = styles$lty, pch = styles$pch, lwd = 2,
    ncol = length(key$widths), text.width = (key$widths + 0.1) * abs(per_inch),
    xjust = 0.5, yjust = 0.1 / (key$lines + 1), x.intersp = 0.6,
    cex = legend_size, bty = "n", xpd = NA
  )
}
