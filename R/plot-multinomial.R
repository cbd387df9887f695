#' Plot a multinomial region
#'
#' For three categories, draws the region on the simplex, with the focal point
#' and the classical estimate. Each corner is where one category has all the
#' probability. For any other number, draws each category's
#' [simultaneous bounds][fab_multinomial]. `ggplot2::autoplot()` takes the same
#' arguments and returns a ggplot.
#'
#' @param x A `fab_multinomial`.
#' @param points A whole number from 10 to 1000: the region is traced on a grid
#'   with this many points each way, or fewer if it is tiny.
#' @param method A string: the kind of bounds to draw, as for
#'   [confint()][fab_multinomial]. `"bonferroni"` draws bounds for three
#'   categories too.
#' @inheritParams plot.fab_interval
#' @return `x`, invisibly.
#' @aliases plot.fab_region
#' @examples
#' plot(fab_multinomial(c(a = 5, b = 5, c = 5), level = 0.7))
#' @export
plot.fab_multinomial <- function(x, points = 150, method = "region", ...) {
  draw_figure(region_figure(x, points, method, ...))
  invisible(x)
}

#' @rawNamespace S3method(region_figure, fab_multinomial, multinomial_figure)
multinomial_figure <- function(region, points = 150, method = "region", ...) {
  points <- as_one_number(points, "points")
  refuse_rows(!points %in% 10:1000, "points", "a whole number from 10 to 1000")
  method <- check_choice(method, c("region", "bonferroni"), "method")
  if (length(region$counts) == 3 && method == "region") {
    return(simplex_figure(region, points, list(...)))
  }
  bounds <- confint(region, method = method)
  kind <- if (method == "region") "simultaneous" else "Bonferroni"
  forest_figure(
    list(
      FAB = forest_series(region$focal, bounds),
      Classical = forest_series(region$estimate, bounds[0, ])
    ),
    forest_lines(category_names(region)),
    list(...),
    main = paste(percent(region$level), kind, "bounds"),
    sub = capitalise(format(region$prior)),
    xlab = "Probability"
  )
}

# A corner's label has lines of at most this many characters. The room left for
# a character is this wide, and for a line this high, in sides of the simplex.
corner_width <- 20
character_width <- 0.042
line_height <- 0.1

simplex_figure <- function(region, points, options) {
  across <- function(p) p[, 2] + p[, 3] / 2
  up <- function(p) p[, 3] * sqrt(3) / 2
  on_simplex <- function(kind, series, p, ...) {
    p <- matrix(p, ncol = 3)
    layer(kind, series, across(p), up(p), ...)
  }
  # The lines on which one category has the probability `q`.
  rules <- function(q, size) {
    p <- cbind(q, 1 - q, 0)
    from <- rbind(p, p[, c(3, 1, 2)], p[, c(2, 3, 1)])
    to <- rbind(p[, c(1, 3, 2)], p[, c(2, 1, 3)], p[, 3:1])
    on_simplex(
      "segment", "Classical", from,
      xend = across(to), yend = up(to), size = size
    )
  }
  outlines <- region_outlines(region, points)
  labels <- wrapped(paste0("P(", category_names(region), ") = 1"), corner_width)
  lines <- strsplit(labels, "\n")
  depth <- line_height * lengths(lines)
  half_width <- character_width * max(nchar(unlist(lines))) / 2
  heights <- up(diag(3)) + c(-1, -1, 1) * (0.01 + depth / 2)
  layers <- list(
    rules((1:4) / 5, 0.15),
    rules(0, 0.6),
    on_simplex("area", "FAB", outlines$p, group = outlines$group),
    on_simplex("line", "FAB", outlines$p, group = outlines$group, size = 0.6),
    on_simplex("point", "Classical", region$estimate, size = 1.2),
    on_simplex("point", "FAB", region$focal, size = 1.2),
    layer("text", "Classical", across(diag(3)), heights, label = labels)
  )
  new_figure(
    layers, replace(marked_styles(), "lty", 1:0), options,
    main = paste(percent(region$level), "region"),
    sub = paste0(capitalise(format(region$prior)), "; grid lines every 0.2"),
    bare = TRUE, xlim = c(-half_width, 1 + half_width),
    ylim = c(-max(depth[1:2]), sqrt(3) / 2 + depth[[3]])
  )
}

# A step in probability below this cannot be seen. A region so small comes from
# a large table, whose p-values are smooth and slow, so a few points trace it.
finest_step <- 0.001
fewest_points <- 30

# The outlines of the region, as probability vectors and the outline of each.
region_outlines <- function(region, points) {
  rough <- 10 * default_resolution(region)
  bounds <- multinomial_bounds(region, region$level, rough, 0.05)$outer
  longest <- max(bounds[, 2] - bounds[, 1])
  points <- min(points, max(fewest_points, ceiling(longest / finest_step)))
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
  alpha <- 1 - region$level
  outlines <- grDevices::contourLines(pad(first), pad(share), padded, 1, alpha)
  joined <- function(name) as.double(unlist(lapply(outlines, `[[`, name)))
  list(
    p = vectors(joined("x"), joined("y")),
    group = rep(seq_along(outlines), lengths(lapply(outlines, `[[`, "x")))
  )
}
