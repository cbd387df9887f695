# The forest plot of a result, by name or by rank.

# Beyond the first, rows are sorted, and those with no names lose their numbers.
most_unsorted_rows <- 40
most_named_rows <- 100
most_ranked_rows <- 60

# The label of each row, or NULL if the rows are to be shown by rank.
plotted_labels <- function(x, labels) {
  if (!is.null(labels) && !is.logical(labels)) {
    text <- stats::setNames(as_labels(labels, "labels"), names_of(labels))
    return(readable(plotted_values(text, "labels", x)))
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

# A `label` may repeat from one heading to the next, and then needs no number.
headed_labels <- function(x, group) {
  names <- if (!is.null(group) && has_data(record_of(x))) row_labels(x)
  apart <- !anyDuplicated(paste(as.integer(group), names))
  if (apart && !any(names %in% c("", NA))) names
}

# An argument's value for each of the `wanted` rows of `x`.
plotted_values <- function(values, arg, x, wanted = seq_len(nrow(x))) {
  found <- value_positions(values, arg, result_rows(x), wanted) %||%
    refuse_length(arg, "one value", plural(nrow(x), "row"))
  values[found]
}

# A factor with the heading of each of the `wanted` rows, or NULL.
plotted_groups <- function(x, group, wanted) {
  if (is.null(group) || isFALSE(group)) {
    return(NULL)
  }
  if (!is.atomic(group)) {
    abort("`group` must be a vector, not ", describe_type(group), ".")
  }
  group <- plotted_values(group, "group", x, wanted)
  refuse_rows(is.na(group), "group", "free of missing values")
  text <- readable(as_text(group))
  factor(text, unique(text[if (is.character(group)) TRUE else order(group)]))
}

# What a plot of `x` shows, with the classical intervals last.
result_series <- function(x, unit, view) {
  results <- if (!is_selected(x)) {
    list(FAB = x)
  } else if (view$classical) {
    list(`FAB, adjusted` = x, `FAB, unadjusted` = unselected(x))
  } else {
    list(`FAB, adjusted` = x)
  }
  series <- lapply(results, function(result) {
    # An empty region is drawn by the ends that are reported for it.
    row <- which(result$pieces == 0)
    empty <- list(row, result$lower[row], result$upper[row])
    forest_series(result[[view$point]], Map(c, fab_pieces(result), empty), unit)
  })
  if (view$classical) {
    classical <- classical_ends(results[[length(results)]])
    series$Classical <- forest_series(x$estimate, classical, unit)
  }
  series
}

intervals_title <- function(x, view) {
  paste0(
    view$level,
    " intervals",
    procedure_of(record_of(x))$title(record_of(x))
  )
}

rows_figure <- function(x, axis, options, view) {
  if (nrow(x) == 0) {
    refuse_empty_plot()
  }
  many <- nrow(x) > most_unsorted_rows && !are_subgroups(x)
  sort <- check_flag(view$sort %||% many, "sort")
  tabular <- view$values || !is.null(view$group)
  labels <- view$labels %||% headed_labels(x, view$group)
  labels <- plotted_labels(x, labels %||% if (tabular) TRUE)
  if (is.null(labels)) {
    if (tabular) {
      abort("`values` and `group` are for labelled rows, and not for ranks.")
    }
    return(ranked_figure(x, axis, options, view))
  }
  table <- forest_table(x, labels, sort, axis, view)
  values <- if (view$values) values_column(table$values, axis, view)
  figure_along(
    "x",
    axis,
    table$series,
    forest_lines(table$labels, table$group, values),
    options,
    span = legible_span(table$series, axis),
    point = view$point,
    main = intervals_title(x, view),
    xlab = axis$label,
    make = forest_figure
  )
}

# The `series`, `labels`, `group` and `values` of the rows, from the top down.
forest_table <- function(x, labels, sort, axis, view) {
  subgroups <- are_subgroups(x)
  group <- view$group
  if (subgroups && view$own_groups) {
    group <- plotted_groups(x, x$variable, seq_len(nrow(x)))
    if (is.null(view$labels) || isTRUE(view$labels)) {
      labels <- readable(paste0(x$level, " (n = ", x$n, ")"))
    }
  }
  rank <- if (sort) x$estimate / axis$unit else seq_len(nrow(x))
  rows <- order(group %||% numeric(nrow(x)), rank)
  x <- x[rows, ]
  back <- shown_scale(record_of(x), axis$ratios && !axis$logarithmic)
  values <- list(point = x[[view$point]], lower = x$lower, upper = x$upper)
  table <- list(
    series = result_series(x, take(axis$unit, rows), view),
    labels = labels[rows],
    group = if (!is.null(group)) as.character(group[rows]),
    values = lapply(values, back)
  )
  if (subgroups) with_overall(table, record_of(x), axis, view, back) else table
}

# The title of the column of values, and then its text for each row.
values_column <- function(values, axis, view) {
  c(
    paste0(capitalise(point_words[[view$point]]), " (FAB CI)"),
    interval_text(values$point, values$lower, values$upper, axis$ratios)
  )
}

# The `table` of a forest plot of subgroups, with the overall effect below it.
with_overall <- function(table, record, axis, view, back) {
  overall <- overall_row(record)
  n <- length(table$labels)
  unit <- if (axis$in_se) overall$se else axis$unit[[1]]
  last <- forest_series(overall$estimate, overall[c("lower", "upper")], unit)
  last$row <- n + 1
  last$point <- c(rep(NA, n), last$point)
  last$alone <- TRUE
  shown <- overall[c("estimate", "lower", "upper")]
  where <- overall[["where"]]
  name <- if (is.null(where)) "Overall" else readable(paste("At", where))
  name <- paste0(name, if (view$values) " (classical)")
  list(
    series = c(table$series, list(Classical = last)),
    labels = c(table$labels, name),
    group = if (!is.null(table$group)) c(table$group, NA),
    values = Map(c, table$values, lapply(shown, back))
  )
}

ranked_figure <- function(x, axis, options, view) {
  ranked <- order(
    replace(x$estimate / axis$unit, is.na(x$lower), NA),
    na.last = NA
  )
  n <- length(ranked)
  most <- most_ranked_rows / if (is_selected(x)) 2 else 1
  ranks <- round(seq(1, max(n, 1), length.out = min(n, most)))
  rows <- ranked[ranks]
  shift <- 0.2 * n / length(ranks)
  series <- result_series(x[rows, ], take(axis$unit, rows), view)
  figure_along(
    "y",
    axis,
    forest_layers(series, ranks, shift, 0.7, "y"),
    bar_styles(names(series), view$point),
    options,
    span = legible_span(series, axis),
    main = intervals_title(x, view),
    ylab = axis$label,
    xlab = paste0(
      "Rank of the estimate",
      if (n > length(ranks)) {
        paste0(" (", length(ranks), " of ", plural(n, "row"), " shown)")
      }
    )
  )
}
