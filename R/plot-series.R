# The series plot: intervals along the positions of their rows.

# The rows of a series have the same units, so one that is this many times as
# wide as the middle row would flatten the rest.
series_spread <- 4

# With more rows than this, marks and bars merge, and only lines are drawn.
most_marked_rows <- 120

# The `values` and the `label` of the `wanted` rows' positions, or NULL. `given`
# is what `plotted_argument()` found of `along`.
plotted_positions <- function(x, given, wanted) {
  along <- given$value
  if (is.null(along)) {
    placed <- if (is_monitored(x)) look_positions else positions_of
    return(placed(record_rows(record_of(x), wanted), length(wanted)))
  }
  along <- if (inherits(along, "POSIXlt")) as.POSIXct(along) else along
  if (!inherits(along, time_classes)) {
    as_numbers(along, "along")
  }
  list(values = plotted_values(along, "along", x, wanted), label = given$name)
}

is_time <- function(x) inherits(x, c("Date", "POSIXct"))

series_figure <- function(x, axis, options, view) {
  drawn <- drawn_series(x, axis, view)
  figure_of_series(drawn, x, axis, options, view, series_spread)
}

# The `layers` and `styles` of the `series`, whose `rows` of `x` are `at` these
# positions, in order. Up to `most_barred` rows have classical bars.
drawn_series <- function(x, axis, view, most_barred = most_marked_rows) {
  positions <- view$positions$values %||%
    abort("A series needs a position for each row: give `along`.")
  at <- as.double(positions)
  refuse_rows(is.infinite(at), "along", "finite", row_labels(x))
  rows <- order(at, na.last = NA)
  at <- at[rows]
  series <- result_series(x[rows, ], take(axis$unit, rows), view)
  drawn <- if (anyDuplicated(at)) {
    tied_series(series, at, length(rows) <= most_marked_rows, view$point)
  } else {
    joined_series(series, at, length(rows) <= most_barred, view$point, axis)
  }
  c(drawn, list(series = series, rows = rows, at = at))
}

# A row that is `spread` times as wide as the middle one may run off the axis.
figure_of_series <- function(drawn, x, axis, options, view, spread, ...) {
  positions <- view$positions$values
  if (!is.null(options[["xlim"]])) {
    options$xlim <- position_limits(options$xlim, positions)
  }
  figure_along(
    "y", axis, drawn$layers, drawn$styles, options,
    span = legible_span(drawn$series, axis, spread),
    main = intervals_title(x, view),
    xlab = position_label(view$positions, nrow(x) - length(drawn$rows)),
    x_time = if (is_time(positions)) positions[0], ...
  )
}

# No line can join rows that share a position, so they are bars side by side.
tied_series <- function(series, at, marked, point) {
  distinct <- unique(at)
  ties <- tabulate(match(at, distinct))
  room <- if (length(distinct) > 1) min(diff(distinct)) else 1
  step <- 0.7 * room / max(ties)
  at <- at + step * (sequence(ties) - (rep(ties, ties) + 1) / 2)
  size <- if (marked) 0.8 else 0.4
  list(
    layers = forest_layers(series, at, -step / 6, size, "y"),
    styles = bar_styles(names(series), point)
  )
}

# The first series is a band. The others are bars if `marked`, or else outlines.
joined_series <- function(series, at, marked, point, axis) {
  styles <- bar_styles(names(series), point)
  layers <- lapply(rev(seq_along(series)), function(j) {
    name <- names(series)[[j]]
    if (j > 1 && marked) {
      bar_layers(series[[j]], name, at, 0.8, "y", 0.4)
    } else {
      band_along(series[[j]], name, at, j == 1, marked, axis)
    }
  })
  if (!marked) {
    styles$pch <- NA_real_
    words <- paste0(styles$name[[1]], " (line: ", point_words[[point]], ")")
    styles$label <- c(words, styles$name[-1])
  }
  list(layers = unlist(layers, recursive = FALSE), styles = styles)
}

# A band from end to end over each run of bounded rows, and bars for the others.
band_along <- function(one, name, at, shaded, marked, axis) {
  rows <- seq_along(at)
  lower <- one$lower[match(rows, one$row)]
  upper <- rev(one$upper)[match(rows, rev(one$row))]
  bounded <- is.finite(axis$measure(lower)) & is.finite(upper)
  run <- cumsum(!bounded)
  banded <- bounded & run %in% run[bounded][duplicated(run[bounded])]
  rest <- lapply(one[c("lower", "upper", "row")], `[`, !banded[one$row])
  rest$point <- if (marked) one$point else replace(one$point, banded, NA)
  i <- which(banded)
  around <- c(i, rev(i))
  edge <- c(lower[i], rev(upper[i]))
  side <- 2 * run[around] + rep(0:1, each = length(i))
  c(
    if (shaded) list(layer("area", name, at[around], edge, group = side %/% 2)),
    list(layer("line", name, at[around], edge, group = side, size = 0.3)),
    if (shaded) {
      list(layer("line", name, at[i], one$point[i], group = run[i], size = 0.7))
    },
    bar_layers(rest, name, at, 0.7, "y", if (shaded) 0.7 else 0.4)
  )
}

position_label <- function(positions, unplaced) {
  values <- positions$values
  timed <- inherits(values, c("POSIXct", "difftime"))
  plain <- if (timed) "Time" else if (is_time(values)) "Date" else "Position"
  paste0(
    positions$label %||% plain,
    if (inherits(values, "difftime")) paste0(", in ", units(values)),
    if (unplaced > 0) paste0(" (missing for ", plural(unplaced, "row"), ")")
  )
}

# The user's `xlim`, as numbers on the scale of the positions.
position_limits <- function(limits, positions) {
  if (inherits(positions, "difftime") && inherits(limits, "difftime")) {
    return(as.double(limits, units = units(positions)))
  }
  if (!is_time(positions)) {
    return(limits)
  }
  kind <- if (inherits(positions, "Date")) "Date" else "POSIXt"
  if (!inherits(limits, kind)) {
    abort("`xlim` must be two ", if (kind == "Date") "dates." else "times.")
  }
  as.double(limits)
}
