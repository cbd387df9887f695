# A figure as plain data, which base graphics and ggplot2 both draw.

# Okabe and Ito's colours, which colour-blind readers can tell apart. Series
# also differ in line type or symbol. The classical result is always grey.
series_colours <- unname(grDevices::palette.colors(8)[c(6, 7, 4, 8, 2, 3, 1)])
classical_colour <- "#707070"
rule_colour <- "grey55"
area_opacity <- 0.15

# One row for each entry of the legend, with the classical result last. The user
# may choose the colours of our `own`.
series_styles <- function(names, classical = TRUE, pch = NA) {
  k <- length(names)
  styles <- data.frame(
    name = c(names, "Classical"),
    colour = c(rep_len(series_colours, k), classical_colour),
    lty = c(rep_len(c(1, 5, 4, 6), k), 2),
    pch = rep_len(pch, k + 1),
    label = c(names, "Classical"),
    own = seq_len(k + 1) <= k
  )
  styles[seq_len(k + classical), ]
}

# `kind` is "line", "area", "segment" or "arrow" (with `xend` and `yend`),
# "point" or "text" (with `label`). Lines and areas are split by `group`.
layer <- function(kind, series, x, y, ..., size = 1) {
  data <- list(x = x, y = y, ...)
  n <- if (min(lengths(data)) == 0) 0 else max(lengths(data))
  data$group <- data$group %||% 1
  data <- list2DF(lapply(data, rep_len, n))
  list(kind = kind, series = series, size = size, data = data)
}

frame_options <- c("main", "sub", "xlab", "ylab", "xlim", "ylim", "col")

# Only the layers of series with `styles` are kept. `...` are defaults for the
# frame, and `options` are the user's own. Beside those, a frame can have:
#
# * `x_rule` and `y_rule`: lines to draw.
# * `x_span` and `y_span`: what the default limits take in, if not all the
#   layers. They also take in `x_holds` and `y_holds`.
# * `rows`, `at`, `headings` and `columns`: see `forest_lines()`.
# * `tags`: a data frame of the `x`, `y` and `label` of points to name, the most
#   wanted first.
# * `x_time`: an empty vector of the dates or times that `x` stands for.
# * `bare`: for no axes.
# * `log`: an axis to show exponentiated, for which the user's limits are
#   exponentiated already. So are the layers, if `exponentiated` is TRUE.
new_figure <- function(layers, styles, options, ...) {
  unknown <- !all_names(options) %in% frame_options
  do.call(check_dots, options[unknown], quote = TRUE)
  figure <- list(...)
  figure$main <- wrapped(figure$main, title_width)
  figure$sub <- if (!is.null(figure$sub)) wrapped(figure$sub, subtitle_width)
  figure[names(options)] <- options
  for (name in intersect(c("xlim", "ylim"), names(options))) {
    logged <- identical(paste0(figure[["log"]], "lim"), name)
    figure[[name]] <- check_limits(options[[name]], name, logged)
  }
  if (isTRUE(figure$exponentiated)) {
    layers <- along_axis(layers, figure[["log"]], log)
  }
  layers <- Filter(function(layer) layer$series %in% styles$name, layers)
  own <- styles$own
  styles$colour[own] <- rep_len(figure$col %||% styles$colour, sum(own))
  figure$xlim <- with_room(figure$xlim %||% default_extent(layers, figure, "x"))
  figure$ylim <- with_room(figure$ylim %||% default_extent(layers, figure, "y"))
  layers <- lapply(layers, with_arrows, figure) |>
    unlist(recursive = FALSE) |>
    lapply(run_off_edges, figure)
  figure <- c(figure, list(layers = layers, styles = styles))
  if (is.null(figure[["log"]])) figure else exponentiate_axis(figure)
}

default_extent <- function(layers, figure, axis) {
  field <- function(suffix) paste0(axis, suffix)
  values <- figure[[field("_span")]] %||%
    unlist(lapply(layers, function(l) unclass(l$data)[field(c("", "end"))]))
  values <- values[is.finite(values)]
  if (length(values) == 0) {
    refuse_empty_plot()
  }
  range(values, figure[[field("_holds")]])
}

refuse_empty_plot <- function() {
  abort("There is nothing to plot: no row has a finite result.")
}

check_limits <- function(limits, arg, logged = FALSE) {
  if (is.null(limits)) {
    return(NULL)
  }
  limits <- as_numbers(limits, arg)
  if (length(limits) != 2 || !all(is.finite(limits))) {
    abort("`", arg, "` must be two finite numbers.")
  }
  if (logged) log(check_positive(limits, arg)) else limits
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
  figure$layers <- figure$layers |>
    along_axis(figure[["log"]], bounded_exp, 1.5 * largest_log)
  figure
}

# The layers, with `f` applied to their positions along "x" or "y".
along_axis <- function(layers, axis, f, ...) {
  lapply(layers, function(layer) {
    ends <- intersect(paste0(axis, c("", "end")), names(layer$data))
    layer$data[ends] <- lapply(layer$data[ends], f, ...)
    layer
  })
}

# The figure of a region, which each kind of region makes in its own way.
region_figure <- function(region, ...) UseMethod("region_figure")
