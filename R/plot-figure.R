# A figure as plain data, which base graphics and ggplot2 both draw.

# Okabe and Ito's colours, which colour-blind readers can tell apart. Series
# also differ in line type or symbol. The classical result is always grey.
series_colours <- c(
  "#0072B2",
  "#D55E00",
  "#009E73",
  "#CC79A7",
  "#E69F00",
  "#56B4E9",
  "#000000"
)
classical_colour <- "#707070"
area_opacity <- 0.15

# One row for each entry of the legend, with the classical result last.
series_styles <- function(names, classical = TRUE, pch = NA) {
  k <- length(names)
  styles <- data.frame(
    name = c(names, "Classical"),
    colour = c(rep_len(series_colours, k), classical_colour),
    lty = c(rep_len(c(1, 5, 4, 6), k), 2),
    pch = rep_len(pch, k + 1)
  )
  styles[seq_len(k + classical), ]
}

# `kind` is "line", "area", "segment" (with `xend` and `yend`), "point" or
# "text" (with `label`). Lines and areas are split by `group`.
layer <- function(kind, series, x, y, ..., size = 1) {
  data <- list(x = x, y = y, ...)
  n <- if (min(lengths(data)) == 0) 0 else max(lengths(data))
  data$group <- data$group %||% 1
  list(
    kind = kind,
    series = series,
    size = size,
    data = list2DF(lapply(data, rep_len, n))
  )
}

frame_options <- c("main", "sub", "xlab", "ylab", "xlim", "ylim", "col")

# `...` are defaults for the frame, and `options` are the user's own.
new_figure <- function(layers, styles, options, ...) {
  unknown <- !(names(options) %||% character(length(options))) %in%
    frame_options
  do.call(check_dots, options[unknown], quote = TRUE)
  figure <- list(...)
  figure[names(options)] <- options
  own <- styles$name != "Classical"
  styles$colour[own] <- rep_len(figure$col %||% styles$colour, sum(own))
  extent <- function(columns) {
    values <- unlist(lapply(layers, function(l) unclass(l$data)[columns]))
    values <- values[is.finite(values)]
    if (length(values) == 0) {
      abort("There is nothing to plot: no row has a finite result.")
    }
    range(values)
  }
  figure$xlim <- figure$xlim %||% extent(c("x", "xend"))
  figure$ylim <- figure$ylim %||% extent(c("y", "yend"))
  layers <- lapply(layers, run_off_edges, figure)
  c(figure, list(layers = layers, styles = styles))
}

# An infinite end is drawn as running off the edge of the plot.
run_off_edges <- function(layer, figure) {
  for (name in intersect(c("x", "xend", "y", "yend"), names(layer$data))) {
    limits <- range(if (startsWith(name, "x")) figure$xlim else figure$ylim)
    beyond <- limits + c(-1, 1) * max(diff(limits), abs(limits))
    values <- layer$data[[name]]
    values[which(values == -Inf)] <- beyond[[1]]
    values[which(values == Inf)] <- beyond[[2]]
    layer$data[[name]] <- values
  }
  layer
}

shorten <- function(text, width) {
  long <- nchar(text) > width
  replace(text, long, paste0(substr(text[long], 1, width - 3), "..."))
}
