# The forest plot: each row's region beside its classical one.

point_words <- c(focal = "focal point", estimate = "estimate")

# Styles whose legend says what each mark is.
marked_styles <- function(names = "FAB", point = "focal", classical = TRUE) {
  styles <- series_styles(names, pch = c(c(16, 1)[seq_along(names)], 4))
  styles$label[c(1, nrow(styles))] <- c(
    paste0(names[[1]], " (dot: ", point_words[[point]], ")"),
    if (point == "estimate") "Classical" else "Classical (x: estimate)"
  )
  styles[styles$own | classical, ]
}

# The same for the bars of series with these `names`.
bar_styles <- function(names, point) {
  own <- setdiff(names, "Classical")
  replace(marked_styles(own, point, "Classical" %in% names), "lty", 1)
}

# A `point` for each row, and `ends`: a matrix with an interval for each row, or
# a list of the `lower` and `upper` ends of pieces, with the `row` of each.
forest_series <- function(point, ends, unit = 1) {
  if (is.matrix(ends)) {
    ends <- list(lower = ends[, 1], upper = ends[, 2])
  }
  row <- ends$row %||% seq_along(ends$lower)
  ends <- lapply(ends[c("lower", "upper")], function(end) {
    replace(end / take(unit, row), is.infinite(end), end[is.infinite(end)])
  })
  c(ends, list(row = row, point = point / unit))
}

# The bars and the points of `one` series, with row i across from `at[i]`.
bar_layers <- function(one, name, at, size, along, weight = 1) {
  place <- function(kind, rows, from, to, size) {
    ends <- list(x = from, y = at[rows], xend = to, yend = at[rows])
    ends[] <- if (along == "y") ends[c(2, 1, 4, 3)] else ends
    do.call(layer, c(list(kind, name, size = size), ends))
  }
  bars <- place("segment", one$row, one$lower, one$upper, size * weight)
  dot <- size * if (name == "Classical") 0.6 else 0.85
  list(
    c(bars, along = along),
    place("point", seq_along(one$point), one$point, one$point, dot)
  )
}

# Row i of each of the `series`, to either side of `at[i]`, unless the series is
# `alone` in its rows. The first is the boldest, and is drawn last.
forest_layers <- function(series, at, shift, size, along = "x") {
  beside <- !vapply(series, function(one) isTRUE(one$alone), NA)
  k <- sum(beside)
  shifts <- numeric(length(series))
  shifts[beside] <- shift * sqrt(k - 1) * seq(1, -1, length.out = k)
  layers <- lapply(rev(seq_along(series)), function(j) {
    weight <- if (j == 1 || !beside[[j]]) 1 else 0.5
    name <- names(series)[[j]]
    bar_layers(series[[j]], name, at + shifts[[j]], size, along, weight)
  })
  unlist(layers, recursive = FALSE)
}

# With up to this many rows and no headings, a label's lines share one row.
most_roomy_rows <- 10

# The lines of a forest plot from the top down: their `rows` of text, which are
# `headings`, and the line that each of the `labels` is `at`. A heading stands
# wherever the `group` changes. A row with no group is its own heading. Each of
# the `columns` has its name on the first line. The cells of one that is `of`
# the groups stand beside the headings.
forest_lines <- function(labels, group = NULL, columns = NULL) {
  broken <- !is.null(group) || length(labels) > most_roomy_rows
  lines_of <- function(text, hang) {
    text <- as.list(wrapped(text))
    if (broken) strsplit(paste0(gsub("\n", hang, text), "\n"), "\n") else text
  }
  own <- lines_of(labels, "\n  ")
  opens <- which(!duplicated(group) & !is.na(group))
  above <- vector("list", length(own))
  above[opens] <- lines_of(as.character(group[opens]), "\n")
  title <- if (length(columns) > 0) ""
  rows <- c(title, unlist(rbind(above, own)))
  depths <- rbind(lengths(above), lengths(own))
  at <- length(title) + cumsum(colSums(depths)) - depths[2, ] + 1
  placed <- function(cells, name) {
    lifted <- identical(attr(cells, "of"), "groups") * depths[1, ]
    replace(character(length(rows)), c(1, at - lifted), c(name, cells))
  }
  headings <- if (!is.null(group)) {
    c(logical(length(title)), rep(rbind(TRUE, is.na(group)), depths))
  }
  columns <- Map(placed, columns, names(columns))
  list(rows = rows, at = at, headings = headings, columns = columns)
}

# The labels of a figure's rows, set in from any headings.
indented <- function(figure) {
  paste0(ifelse(figure$headings %||% TRUE, "", "   "), figure$rows)
}

# The titles of the columns are bold, and so is a row that is its own heading.
bold_cells <- function(figure) {
  seq_along(figure$rows) %in% c(1, figure$at[figure$headings[figure$at]])
}

# `...` is for the frame.
forest_figure <- function(series, lines, options, ..., point = "focal") {
  n <- length(lines$rows)
  size <- c(1.3, 1, 0.65)[[1 + (n > 10) + (n > 20)]]
  size <- size * if (length(series) > 2 && n > 5) 0.8 else 1
  shift <- min(0.04 + n / 50, 0.19)
  layers <- forest_layers(series, n + 1 - lines$at, shift, size)
  styles <- bar_styles(names(series), point)
  figure <- new_figure(layers, styles, options, ylim = c(0.5, n + 0.5), ...)
  c(figure, lines)
}
