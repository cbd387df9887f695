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
rule_colour <- "grey55"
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

# `...` are defaults for the frame, and `options` are the user's own. Beside
# those options, a frame can have `x_rule` and `y_rule`, lines to draw;
# `x_holds` and `y_holds`, values that the default limits must take in; `rows`,
# labels from the top down; `bare`, for no axes; and `log`, an axis to show
# exponentiated, for which the user's limits are exponentiated already.
new_figure <- function(layers, styles, options, ...) {
  unknown <- !(names(options) %||% character(length(options))) %in%
    frame_options
  do.call(check_dots, options[unknown], quote = TRUE)
  figure <- list(...)
  figure[names(options)] <- options
  for (name in intersect(c("xlim", "ylim"), names(options))) {
    logged <- identical(paste0(figure[["log"]], "lim"), name)
    figure[[name]] <- check_limits(options[[name]], name, logged)
  }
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
  figure$xlim <- figure$xlim %||% range(extent(c("x", "xend")), figure$x_holds)
  figure$ylim <- figure$ylim %||% range(extent(c("y", "yend")), figure$y_holds)
  layers <- lapply(layers, run_off_edges, figure)
  figure <- c(figure, list(layers = layers, styles = styles))
  if (is.null(figure[["log"]])) figure else exponentiate_axis(figure)
}

check_limits <- function(limits, arg, logged) {
  if (is.null(limits)) {
    return(NULL)
  }
  limits <- as_numbers(limits, arg)
  if (length(limits) != 2 || !all(is.finite(limits))) {
    abort("`", arg, "` must be two finite numbers.")
  }
  if (logged) log(check_positive(limits, arg)) else limits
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

# A logarithmic axis stops at exp() of this, short of where it would overflow.
largest_log <- 200

# The figure with its axis `log`, "x" or "y", and all along it exponentiated.
exponentiate_axis <- function(figure) {
  bounded_exp <- function(x, most) exp(pmin(pmax(x, -most), most))
  along <- function(suffix) paste0(figure[["log"]], suffix)
  limits <- figure[[along("lim")]]
  figure[[along("lim")]] <- bounded_exp(limits, largest_log)
  figure[[along("_rule")]] <- exp(as.double(figure[[along("_rule")]]))
  figure$layers <- lapply(figure$layers, function(layer) {
    ends <- intersect(along(c("", "end")), names(layer$data))
    layer$data[ends] <- lapply(layer$data[ends], bounded_exp, 1.5 * largest_log)
    layer
  })
  figure
}

# The marks of a logarithmic axis with these limits, named by their labels.
log_ticks <- function(limits) {
  limits <- log10(range(limits))
  at <- grDevices::axisTicks(limits, log = TRUE, nint = 4)
  plain <- all(at >= 1e-4 & at <= 1e5)
  labels <- vapply(at, format, "", scientific = !plain)
  stats::setNames(at, replace(labels, at == 1, "1"))
}
