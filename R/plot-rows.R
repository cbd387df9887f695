# The forest plot of a result, by name or by rank.

# More rows than this are sorted, and those with no names lose their numbers.
most_unsorted_rows <- 40

# Of more rows than this, only `thinned_rows` are shown, by rank.
most_shown_rows <- 500
thinned_rows <- 60

# The label of each row, or NULL if the rows are to be shown by rank.
plotted_labels <- function(x, labels, group = NULL) {
  if (!is.null(labels) && !is.logical(labels)) {
    text <- stats::setNames(as_labels(labels, "labels"), names_of(labels))
    return(readable(plotted_values(text, "labels", x)))
  }
  names <- shown_labels(x)
  most <- if (is.null(names)) most_unsorted_rows else most_shown_rows
  if (!check_flag(labels %||% (nrow(x) <= most), "labels")) {
    return(NULL)
  }
  # A name may repeat from one heading to the next, and then needs no number.
  apart <- !anyDuplicated(paste(as.integer(group), names))
  plain <- !is.null(names) && apart && !any(names %in% c("", NA))
  readable(if (plain) names else row.names(labelled_frame(x)))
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
  record <- record_of(x)
  paste0(view$level, " intervals", procedure_of(record)$title(record))
}

# Rows that the user has sorted from the highest are not turned round.
wants_sorting <- function(x, group) {
  unsorted <- function(estimates) is.unsorted(-estimates, na.rm = TRUE)
  nrow(x) > most_unsorted_rows &&
    !are_subgroups(x) &&
    any(vapply(split(x$estimate, group %||% 1), unsorted, NA))
}

rows_figure <- function(x, axis, options, view) {
  if (nrow(x) == 0) {
    refuse_empty_plot()
  }
  sort <- if (!is.null(view$sort)) check_flag(view$sort, "sort")
  tabular <- view$values || length(c(view$group, view$columns)) > 0
  labels <- plotted_labels(x, view$labels %||% if (tabular) TRUE, view$group)
  if (is.null(labels)) {
    if (tabular) {
      abort("`values`, `columns` and `group` are for labelled rows, not ranks.")
    }
    return(ranked_figure(x, axis, options, view))
  }
  sort <- sort %||% wants_sorting(x, view$group)
  table <- forest_table(x, labels, sort, axis, view)
  lines <- forest_lines(table$labels, table$group, table$columns)
  figure_along(
    "x", axis, table$series, lines, options,
    span = legible_span(table$series, axis), point = view$point,
    main = intervals_title(x, view), make = forest_figure
  )
}

# The `series`, `labels`, `group` and `columns` of the rows, from the top down.
forest_table <- function(x, labels, sort, axis, view) {
  subgroups <- are_subgroups(x)
  headed <- subgroups && view$own_groups
  group <- view$group
  if (headed) {
    group <- plotted_groups(x, x$variable, seq_len(nrow(x)))
    counted <- view$values && length(own_counts(x)) > 0
    own <- paste0(shown_levels(x), if (!counted) paste0(" (n = ", x$n, ")"))
    labels <- if (isTRUE(view$labels %||% TRUE)) readable(own) else labels
  }
  rank <- if (sort) x$estimate / axis$unit else seq_len(nrow(x))
  rows <- order(group %||% numeric(nrow(x)), rank)
  x <- x[rows, ]
  table <- list(
    series = result_series(x, take(axis$unit, rows), view),
    labels = labels[rows],
    group = if (!is.null(group)) as.character(group[rows]),
    columns = lapply(view$columns, `[`, rows),
    values = list(point = x[[view$point]], lower = x$lower, upper = x$upper)
  )
  table <- if (subgroups) with_overall(table, x, axis, view) else table
  if (view$values) with_values(table, x, axis, view, headed) else table
}

# The `table` of a forest plot of subgroups, with the overall effect below it.
with_overall <- function(table, x, axis, view) {
  overall <- overall_row(record_of(x))
  unit <- if (axis$in_se) overall$se else axis$unit[[1]]
  last <- forest_series(overall$estimate, overall[c("lower", "upper")], unit)
  last[c("row", "point", "alone")] <-
    list(nrow(x) + 1, c(rep(NA, nrow(x)), last$point), TRUE)
  where <- overall[["where"]]
  name <- if (is.null(where)) "Overall" else readable(paste("At", where))
  list(
    series = c(table$series, list(Classical = last)),
    labels = c(table$labels, paste0(name, if (view$values) " (classical)")),
    group = if (!is.null(table$group)) c(table$group, NA),
    columns = lapply(table$columns, c, ""),
    values = Map(c, table$values, overall[c("estimate", "lower", "upper")])
  )
}

# The `table` with its values as a column, and then any tests of interaction.
with_values <- function(table, x, axis, view, headed) {
  back <- shown_scale(record_of(x), axis$ratios && !axis$logarithmic, axis$per)
  values <- lapply(table$values, back)
  text <- interval_text(values$point, values$lower, values$upper, axis$ratios)
  title <- paste(capitalise(point_words[[view$point]]), "(FAB CI)")
  table$columns <- c(table$columns, stats::setNames(list(text), title))
  if (are_subgroups(x) && !all(is.na(x[["p.interaction"]]))) {
    table$columns$`Interaction p` <- interaction_cells(x, headed)
  }
  table
}

ranked_figure <- function(x, axis, options, view) {
  ranked <- replace(x$estimate / axis$unit, is.na(x$lower), NA)
  ranked <- order(ranked, na.last = NA)
  n <- length(ranked)
  k <- if (n > most_shown_rows) thinned_rows / (1 + is_selected(x)) else n
  ranks <- round(seq(1, max(n, 1), length.out = k))
  rows <- ranked[ranks]
  series <- result_series(x[rows, ], take(axis$unit, rows), view)
  size <- 0.7 * min(sqrt(thinned_rows / k), 1)
  thinned <- if (n > k) paste0(" (", k, " of ", plural(n, "row"), " shown)")
  figure_along(
    "y", axis, forest_layers(series, ranks, 0.2 * n / k, size, "y"),
    bar_styles(names(series), view$point), options,
    span = legible_span(series, axis), main = intervals_title(x, view),
    xlab = paste0("Rank of the estimate", thinned)
  )
}
