# The series plot of a monitored result: the looks at one effect, along time.

# The first looks are very wide. One that is this many times as wide as the
# middle look, as at a fifth of the plan, does not set the axis.
looks_spread <- 2

# As `positions_of()`, for the `n` rows of a record. Rows with one fraction, or
# with several planned standard errors, are looks at different effects.
look_positions <- function(record, n) {
  distinct <- function(field) length(unique(stats::na.omit(record[[field]])))
  fraction <- as.double(record[["fraction"]])
  one_way <- length(unique(sign(diff(fraction)))) == 1
  if (distinct("fraction") == n && one_way) {
    list(values = fraction, label = "Share of the planned sample")
  } else if (distinct("fraction") > 1 || distinct("planned_se") == 1) {
    list(values = seq_len(n), label = "Look")
  }
}

looks_figure <- function(x, axis, options, view) {
  axis$holds <- axis$rule
  drawn <- drawn_series(x, axis, view, most_barred = 0)
  if (!anyDuplicated(drawn$at)) {
    drawn$styles$lty[drawn$styles$name == "Classical"] <- 2
    drawn <- with_first_exclusion(drawn, x[drawn$rows, ], axis)
  }
  rule <- drawn[["first"]]
  figure_of_series(drawn, x, axis, options, view, looks_spread, x_rule = rule)
}

# What is `drawn` of the looks `x`, with a mark at the `first` whose region
# excludes the value at the figure's line.
with_first_exclusion <- function(drawn, x, axis) {
  if (length(axis$rule) != 1) {
    return(drawn)
  }
  shown <- if (axis$ratios) exp(axis$rule) else axis$rule
  height <- if (axis$logarithmic) shown else axis$rule
  unit <- take(axis$unit, drawn$rows)
  first <- match(TRUE, fab_pvalue(x, height * unit) <= 1 - record_of(x)$level)
  if (is.na(first)) {
    return(drawn)
  }
  style <- series_styles("First", classical = FALSE, pch = 17)
  words <- paste("First look to exclude", format(shown, digits = 4))
  style[c("colour", "lty", "label", "own")] <-
    list(series_colours[[2]], 0, words, FALSE)
  drawn$first <- drawn$at[[first]]
  drawn$styles <- rbind(drawn$styles, style)
  mark <- layer("point", "First", drawn$first, height, size = 1.2)
  drawn$layers <- c(drawn$layers, list(mark))
  drawn
}

# What stands for the classical result is monitored too, and its legend says so.
with_flat_label <- function(figure) {
  figure$styles$label <- sub("^Classical", "Flat prior", figure$styles$label)
  figure
}
