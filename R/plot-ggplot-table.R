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

# The most of the whole drawing's width that the columns may take.
columns_share <- 0.45

# A facet of one panel, with the figure's columns to its right. An axis has only
# one column, and a facet also outlasts the user's scales and coordinates.
facet_table <- function(figure, at) {
  plain <- ggplot2::facet_null()
  draw <- function(panels, layout, x_scales, y_scales, ranges, coord, data,
                   theme, ...) {
    table <- plain$draw_panels(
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
    side <- match(c("axis-l", "axis-r"), table$layout$name)
    table$grobs[[side[[1]]]] <- fitted(grid::gList(table$grobs[[side[[1]]]]))
    if (length(figure$columns) > 0) {
      columns <- column_grobs(figure, y, size, theme)
      table$grobs[[side[[2]]]] <- fitted(columns$grobs, columns$width)
      most <- grid::unit(columns_share, "npc")
      table$widths[table$layout$l[[side[[2]]]]] <- min(columns$width, most)
    }
    table
  }
  ggplot2::ggproto("FacetTable", plain, draw_panels = draw)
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
