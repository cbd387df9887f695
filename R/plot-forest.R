# Each row's region beside its classical interval, by name or by rank.

# Beyond the first, rows are sorted, and those with no names lose their numbers.
most_unsorted_rows <- 40
most_named_rows <- 100
most_ranked_rows <- 60

# The label of each row, or NULL if the rows are to be shown by rank.
plotted_labels <- function(x, labels) {
  if (is.character(labels) || is.factor(labels)) {
    if (length(labels) != nrow(x)) {
      abort(
        "`labels` must have one for each of the ",
        plural(nrow(x), "row"),
        "."
      )
    }
    return(readable(labels))
  }
  most <- most_unsorted_rows
  if (!is.null(row_labels(x))) {
    height <- if (grDevices::dev.cur() > 1) grDevices::dev.size()[[2]] else 0
    pitch <- 1.25 * comfortable_label / points_per_inch
    most <- max(most_named_rows, height / pitch)
  }
  if (check_flag(labels %||% (nrow(x) <= most), "labels")) {
    readable(row.names(x))
  }
}

# Text that can be measured and drawn.
readable <- function(text) {
  iconv(enc2utf8(paste(text)), "UTF-8", "UTF-8", "byte")
}

paired_styles <- function(names = "FAB") {
  styles <- series_styles(names, pch = c(c(16, 1)[seq_along(names)], 4))
  styles$lty <- 1
  styles
}

# The results that a plot of `x` shows beside the classical one.
shown_results <- function(x) {
  if (is.null(method_of(x)$selection)) {
    return(list(FAB = x))
  }
  list(`FAB, adjusted` = x, `FAB, unadjusted` = unselected(x))
}

# Row i's intervals, to either side of `at[i]`, along x or along y.
paired_layers <- function(results, unit, at, shift, size, upright) {
  x <- results[[length(results)]]
  unit <- recycle(unit, nrow(x))
  reach <- shift * sqrt(length(results))
  shifts <- seq(reach, -reach, length.out = length(results) + 1)
  names(shifts) <- c(names(results), "Classical")
  place <- function(kind, series, rows, from, to = from, ...) {
    side <- at[rows] + shifts[[series]]
    to <- to / unit[rows]
    from <- from / unit[rows]
    if (upright) {
      layer(kind, series, side, from, xend = side, yend = to, ...)
    } else {
      layer(kind, series, from, side, xend = to, yend = side, ...)
    }
  }
  rows <- seq_len(nrow(x))
  both <- function(series, ends, point, line_size, point_size) {
    list(
      place(
        "segment",
        series,
        ends$row %||% rows,
        ends$lower,
        ends$upper,
        size = line_size
      ),
      place("point", series, rows, point, size = point_size)
    )
  }
  regions <- Map(
    function(result, series, weight) {
      both(series, fab_pieces(result), result$focal, weight * size, 0.85 * size)
    },
    results,
    names(results),
    1 / seq_along(results)
  )
  c(
    both("Classical", classical_ends(x), x$estimate, size / 2, 0.6 * size),
    unlist(unname(regions), recursive = FALSE)
  )
}

rows_figure <- function(x, axis, options, level, labels) {
  n <- nrow(x)
  size <- if (n > 20) {
    0.65
  } else if (n > 10) {
    1
  } else {
    1.3
  }
  shift <- if (n > 20) 0.2 else 0.16
  results <- shown_results(x)
  figure_along(
    "x",
    axis,
    paired_layers(results, axis$unit, rev(seq_len(n)), shift, size, FALSE),
    paired_styles(names(results)),
    options,
    main = paste(level, "intervals and estimates"),
    xlab = axis$label,
    ylim = c(0.5, n + 0.5),
    rows = labels
  )
}

ranked_figure <- function(x, axis, options, level) {
  ranked <- order(
    replace(x$estimate / axis$unit, is.na(x$lower), NA),
    na.last = NA
  )
  n <- length(ranked)
  most <- most_ranked_rows / if (is.null(method_of(x)$selection)) 1 else 2
  ranks <- round(seq(1, max(n, 1), length.out = min(n, most)))
  rows <- ranked[ranks]
  shift <- 0.2 * n / length(ranks)
  results <- shown_results(x[rows, ])
  figure_along(
    "y",
    axis,
    paired_layers(results, take(axis$unit, rows), ranks, shift, 0.7, TRUE),
    paired_styles(names(results)),
    options,
    main = paste(level, "intervals and estimates"),
    ylab = axis$label,
    xlab = paste0(
      "Rank of the estimate",
      if (n > length(ranks)) {
        paste0(" (", length(ranks), " of ", plural(n, "row"), " shown)")
      }
    )
  )
}
