# Drawing a joint region beside the classical ellipsoid.

#' @rdname fab_joint-methods
#' @export
plot.fab_joint <- function(x, ...) {
  draw_figure(region_figure(x, ...))
  invisible(x)
}

# Enough for a curve to look smooth.
outline_steps <- 100

#' @rawNamespace S3method(region_figure, fab_joint, joint_figure)
joint_figure <- function(region, ...) {
  check_version(region$version)
  prior <- capitalise(prior_phrase(region$prior, NULL))
  volume <- paste("volume", format_volume(region), "times the classical")
  subtitle <- paste0(prior, "; ", volume)
  if (length(region$estimate) != 2 || region$rank != 2) {
    series <- list(
      FAB = forest_series(region$focal, region$bounds),
      Classical = forest_series(region$estimate, region$classical)
    )
    return(forest_figure(
      series, forest_lines(names(region$estimate)), list(...),
      main = paste(percent(region$level), "simultaneous bounds"),
      sub = subtitle,
      xlab = "Value",
      x_span = legible_span(series, list(measure = identity, ratios = FALSE)),
      x_rule = if (length(region$prior$location) == 1) region$prior$location
    ))
  }
  shape <- joint_shape(region, region$level, steps = outline_steps)
  # Each arc and its mirror image make a closed curve.
  arcs <- split(seq_along(shape$outline$row), shape$outline$row)
  closed <- unlist(lapply(arcs, function(arc) c(arc, rev(arc))))
  side <- unlist(lapply(lengths(arcs), function(n) rep(c(1, -1), each = n)))
  ring <- rbind(shape$outline$lower[closed], side * shape$outline$upper[closed])
  group <- shape$outline$row[closed]
  angle <- seq(0, 2 * pi, length.out = 2 * outline_steps)
  circle <- shape$radius * rbind(cos(angle), sin(angle))
  point <- function(series, at) {
    layer("point", series, at[[1]], at[[2]], size = 1.2)
  }
  labels <- sub("^([12])$", "Parameter \\1", names(region$estimate))
  location <- recycle(region$prior$location, 2)
  layers <- list(
    plane_layer(region, "area", "FAB", ring, group = group),
    plane_layer(region, "line", "Classical", circle, size = 0.7),
    plane_layer(region, "line", "FAB", ring, group = group),
    point("Classical", region$estimate),
    point("FAB", region$focal)
  )
  new_figure(
    layers, marked_styles(), list(...),
    main = paste(percent(region$level), "joint region"), sub = subtitle,
    xlab = labels[[1]], ylab = labels[[2]],
    x_rule = location[[1]], y_rule = location[[2]]
  )
}

# From whitened positions about the estimate, along the region's axis and across
# it, to the two parameters.
plane_layer <- function(region, kind, series, whitened, ...) {
  angle <- atan2(region$whitened[[2]], region$whitened[[1]])
  turn <- rbind(c(cos(angle), -sin(angle)), c(sin(angle), cos(angle)))
  offsets <- crossprod(loadings_of(region$whitening), turn %*% whitened)
  values <- unname(region$estimate + offsets)
  layer(kind, series, values[1, ], values[2, ], ...)
}
