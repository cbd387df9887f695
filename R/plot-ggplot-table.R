# The text of a forest plot in ggplot2: its labels are the axis on the left, and
# its columns take the place of that on the right.

# With more lines than this, the text is smaller.
most_large_lines <- 25

ggplot_table <- function(figure) {
  at <- rev(seq_along(figure$rows))
  labels <- indented(figure)
  headed <- !is.null(figure$headings)
  if (headed) {
    # An axis has one face, so bold labels are plotmath. The unseen bar gives
    # them all one height.
    face <- ifelse(figure$headings, "bold", "plain")
    faced <- function(face, text) bquote(.(call(face, text)) * phantom("|"))
    labels <- as.expression(unname(Map(faced, face, labels)))
  }
  size <- ggplot2::rel(if (length(at) > most_large_lines) 0.8 else 0.92)
  named <- nzchar(figure$rows)
  list(
    ggplot2::scale_y_continuous(
      breaks = at[named],
      labels = labels[named],
      # For the user's own coordinates, which lose the figure's limits.
      limits = function(drawn) range(drawn, 0.5, length(at) + 0.5),
      expand = c(0, 0)
    ),
    facet_table(figure, at),
    ggplot2::theme(
      axis.text.y = ggplot2::element_text(
        colour = "black", size = size, hjust = 1 - headed
      ),
      axis.ticks.y = ggplot2::element_blank()
    )
  )
}

# A patchwork gives each panel the same width, and all else what it asks for. So
# the columns ask for only a part of theirs, and take the rest from their own
# panel, up to a share of it. Then they squeeze neither it nor their neighbour.
asked_share <- 1 / 3
panel_share <- 0.62

# A facet of one panel, with the figure's columns to its right. An axis has only
# one column, and a facet also outlasts the user's scales and coordinates.
facet_table <- function(figure, at) {
  plain <- ggplot2::facet_null()
  draw <- function(panels, layout, x_scales, y_scales, ranges, coord, data,
                   theme, ...) {
    table <- plain$draw_labels(
      panels, layout, x_scales, y_scales, ranges, coord, data, theme, ...
    )
    places <- data.frame(x = NA_real_, y = y_scales[[1]]$transform(at))
    y <- coord$transform(places, ranges[[1]])$y
    y[which(y < 0 | y > 1)] <- NA
    size <- ggplot2::calc_element("axis.text.y", theme)$size %||% 8
    fitted <- function(grobs, width = NULL) {
      lines <- sum(!is.na(y))
      text <- list(children = grobs, width = width, lines = lines, size = size)
      grid::grobTree(do.call(grid::gTree, c(text, cl = "fab_text")))
    }
    left <- match("axis-l", table$layout$name)
    table$grobs[[left]] <- fitted(grid::gList(table$grobs[[left]]))
    if (length(figure$columns) == 0) {
      return(table)
    }
    columns <- column_grobs(figure, y, size, theme)
    beside_panel(table, fitted(columns$grobs, columns$width), columns$width)
  }
  ggplot2::ggproto("FacetTable", plain, draw_labels = draw)
}

# The `table` of a plot with `text` of this `width` in place of its right axis.
# The panel gives way, with the axes and their titles above and below it.
beside_panel <- function(table, text, width) {
  cells <- table$layout
  panel <- match("panel", cells$name)
  right <- match("axis-r", cells$name)
  whole <- grid::unit(1, "npc")
  asked <- asked_share * width
  kept <- whole - min(width - asked, panel_share * whole)
  part <- function(grob, from, to, clip = "inherit") {
    room <- grid::viewport(from, 0, to - from, 1, just = c(0, 0), clip = clip)
    grid::grobTree(grob, vp = room)
  }
  for (i in which(cells$l == cells$l[[panel]])) {
    table$grobs[[i]] <- part(table$grobs[[i]], 0 * whole, kept, cells$clip[[i]])
  }
  text <- part(text, kept, whole + asked)
  table$grobs[[panel]] <- grid::grobTree(table$grobs[[panel]], text)
  table$layout$clip[[panel]] <- "off"
  # Only an empty axis keeps its width when a patchwork collects the axes.
  table$grobs[[right]] <- ggplot2::zeroGrob()
  table$widths[cells$l[[right]]] <- asked
  table
}

# The `grobs` of the columns, flush right, with their lines at the heights `y`
# in the panel, and their whole `width`.
column_grobs <- function(figure, y, size, theme) {
  font <- ggplot2::calc_element("text", theme)
  gp <- grid::gpar(
    fontsize = size,
    fontfamily = font$family,
    col = font$colour,
    font = 1L + bold_cells(figure)
  )
  text <- function(...) grid::textGrob(..., gp = gp)
  gap <- grid::grobWidth(text("   "))
  right <- grid::unit(0, "pt")
  grobs <- NULL
  for (cells in figure$columns) {
    right <- right + gap + grid::grobWidth(text(cells, y = y))
    grobs <- grid::gList(grobs, text(cells, right, y, hjust = 1))
  }
  list(grobs = grobs, width = right)
}

# Text that has less room than it needs is made smaller, by whole points. grid
# calls this as it draws, with the room that the layout has given.
#' @rawNamespace S3method(grid::makeContext, fab_text, shrink_to_room)
shrink_to_room <- function(x) {
  whole <- grid::unit(1, "npc")
  wide <- function(width) grid::convertWidth(width, "pt", TRUE)
  fitting <- min(
    grid::convertHeight(whole, "pt", TRUE) / x$lines,
    if (!is.null(x$width)) x$size * (wide(whole) + 1) / wide(x$width)
  )
  if (isTRUE(fitting < x$size)) {
    x$gp <- grid::gpar(cex = max(floor(fitting), 1) / x$size)
  }
  x
}
