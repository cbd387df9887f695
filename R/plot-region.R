#' Plot a multinomial region
#'
#' For three categories, draws the region on the simplex, with the focal point
#' and the classical estimate. Each corner is where one category has all the
#' probability. For any other number, draws each category's
#' [simultaneous bounds][fab_multinomial]. `ggplot2::autoplot()` takes the same
#' arguments and returns a ggplot.
#'
#' @param x A `fab_region`.
#' @param points A whole number from 10 to 1000: the region is traced on a grid
#'   with this many points each way.
#' @inheritParams plot.fab_interval
#' @return `x`, invisibly.
#' @examples
#' plot(fab_multinomial(c(a = 5, b = 5, c = 5), level = 0.7))
#' @export
plot.fab_region <- function(x, points = 150, ...) {
  draw_figure(region_figure(x, points, ...))
  invisible(x)
}

region_figure <- function(region, points = 150, ...) {
  points <- as_one_number(points, "points")
  refuse_rows(!points %in% 10:1000, "points", "a whole number from 10 to 1000")
  styles <- paired_styles()
  styles$lty[[2]] <- 0
  subtitle <- capitalise(format(region$prior))
  names <- shorten(category_names(region), 20)
  if (length(names) != 3) {
    bounds <- confint(region)
    at <- rev(seq_along(names))
    return(new_figure(
      list(
        layer("segment", "FAB", bounds[, 1], at, xend = bounds[, 2], yend = at),
        layer("point", "FAB", region$focal, at),
        layer("point", "Classical", region$estimate, at)
      ),
      styles,
      list(...),
      main = paste(percent(region$level), "simultaneous bounds"),
      sub = subtitle,
      xlab = "Probability",
      rows = names,
      ylim = c(0.5, length(names) + 0.5)
    ))
  }
  on_simplex <- function(kind, series, p, ...) {
    p <- matrix(p, ncol = 3)
    layer(kind, series, p[, 2] + p[, 3] / 2, p[, 3] * sqrt(3) / 2, ...)
  }
  outlines <- region_outlines(region, points)
  corners <- c(0, 1, 0.5)
  heights <- c(0, 0, sqrt(3) / 2)
  new_figure(
    list(
      simplex_grid(),
      layer(
        "segment",
        "Classical",
        corners,
        heights,
        xend = corners[c(2, 3, 1)],
        yend = heights[c(2, 3, 1)],
        size = 0.6
      ),
      on_simplex("area", "FAB", outlines$p, group = outlines$group),
      on_simplex("line", "FAB", outlines$p, group = outlines$group, size = 0.6),
      on_simplex("point", "Classical", region$estimate, size = 1.2),
      on_simplex("point", "FAB", region$focal, size = 1.2),
      layer(
        "text",
        "Classical",
        corners,
        heights + c(-0.04, -0.04, 0.04),
        label = paste0("P(", names, ") = 1")
      )
    ),
    styles,
    list(...),
    main = paste(percent(region$level), "region and estimates"),
    sub = paste0(subtitle, "; grid lines every 0.2"),
    bare = TRUE,
    xlim = c(-0.15, 1.15),
    ylim = c(-0.07, 0.93)
  )
}

simplex_grid <- function() {
  q <- (1:4) / 5
  height <- sqrt(3) / 2
  layer(
    "segment",
    "Classical",
    c(q / 2, q, q),
    c(q * height, numeric(8)),
    xend = c(1 - q / 2, q / 2, (1 + q) / 2),
    yend = c(q, q, 1 - q) * height,
    size = 0.15
  )
}

# The outlines of the region, as probability vectors and the outline of each.
region_outlines <- function(region, points) {
  bounds <- confint(region, resolution = 0.01, effort = 0.05)
  # The grid is over the first probability and the second's share of the rest,
  # so that its edges lie along those of the simplex.
  others <- bounds[2, ] / (bounds[2, ] + bounds[3, 2:1])
  axis <- function(range) seq(range[[1]], range[[2]], length.out = points)
  first <- axis(bounds[1, ])
  share <- axis(others)
  vectors <- function(a, s) cbind(a, (1 - a) * s, (1 - a) * (1 - s))
  p <- fab_pvalue(region, unname(vectors(first, rep(share, each = points))))
  # A rejected border closes the outlines that reach the edge of the grid.
  padded <- matrix(0, points + 2, points + 2)
  padded[1 + seq_len(points), 1 + seq_len(points)] <- p
  pad <- function(v) c(v[[1]] - 1e-9, v, v[[points]] + 1e-9)
  outlines <- grDevices::contourLines(
    pad(first),
    pad(share),
    padded,
    levels = 1 - region$level
  )
  joined <- function(name) as.double(unlist(lapply(outlines, `[[`, name)))
  list(
    p = vectors(joined("x"), joined("y")),
    group = rep(seq_along(outlines), lengths(lapply(outlines, `[[`, "x")))
  )
}
