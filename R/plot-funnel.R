# The funnel plot: each count's estimate against its size.

funnel_levels <- c(0.95, 0.998)
limit_names <- paste("Classical", vapply(funnel_levels, percent, ""), "limits")

# Enough sizes for the limits to look smooth.
funnel_steps <- 300

# Where the largest size is this many times the middle one, most rows would be
# crowded at the left, so sizes are drawn by their logarithm.
crowded_sizes <- 10

# The most rows that are named, and the most characters of a name.
most_tags <- 15
longest_tag <- 24

funnel_figure <- function(x, axis, options, view) {
  likelihood <- likelihood_of(record_of(x))
  if (is.null(likelihood[["cdf"]])) {
    abort(
      "A funnel is for the proportions of `fab_binomial()` and the rates of ",
      "`fab_poisson()`."
    )
  }
  size <- x[[likelihood$columns[[2]]]]
  rows <- which(is.finite(x$estimate) & !is.na(x$lower))
  if (length(rows) == 0) {
    refuse_empty_plot()
  }
  per <- axis$per
  reference <- axis$rule %||% (per * sum(x$x[rows]) / sum(size[rows]))
  if (length(reference) != 1) {
    abort("A funnel needs one number as its `reference`.")
  }
  null <- reference / per
  likelihood$check_null(null, "reference")
  p <- fab_pvalue(x, null)[rows]
  apart <- p <= 1 - record_of(x)$level
  points <- data.frame(x = size, y = x$estimate * per)[rows, ]
  dots <- function(name, own, scale) {
    scale <- scale * if (nrow(x) > 100) 0.6 else 0.9
    layer("point", name, points$x[own], points$y[own], size = scale)
  }
  limits <- if (view$classical) funnel_layers(likelihood, points$x, null, per)
  labels <- plotted_labels(x, view$labels %||% TRUE)
  named <- utils::head(order(p), min(sum(apart), most_tags))
  tags <- if (!is.null(labels) && any(apart)) {
    cbind(points[named, ], label = shorten(labels[rows[named]], longest_tag))
  }
  logged <- max(points$x) > crowded_sizes * stats::median(points$x)
  new_figure(
    c(limits, list(dots("Holds", !apart, 0.9), dots("Excludes", apart, 1))),
    funnel_styles(reference, c(sum(apart), sum(!apart)), view$classical),
    options,
    main = paste("Funnel plot,", view$level, "FAB regions"),
    xlab = likelihood$size_axis, ylab = axis$label,
    y_rule = reference, y_holds = reference,
    y_span = funnel_span(x[rows, ], limits, per),
    log = if (logged) "x", exponentiated = logged, tags = tags
  )
}

funnel_styles <- function(reference, counts, classical) {
  marks <- paste0(
    c("Excludes ", "Holds "), format(reference, digits = 3),
    " (", vapply(counts, plural, "", "row"), ")"
  )
  styles <- data.frame(
    name = c("Excludes", "Holds", limit_names),
    colour = c(series_colours[2:1], classical_colour, classical_colour),
    lty = c(0, 0, 2, 3),
    pch = c(17, 1, NA, NA),
    label = c(marks, limit_names),
    own = c(TRUE, TRUE, FALSE, FALSE)
  )
  styles[styles$own | classical, ]
}

funnel_layers <- function(likelihood, sizes, null, per) {
  ends <- log(range(sizes) * c(0.9, 1.05))
  grid <- exp(seq(ends[[1]], ends[[2]], length.out = funnel_steps))
  grid <- unique(likelihood$possible_size(grid))
  side <- rep(1:2, each = length(grid))
  curves <- function(level, name) {
    limits <- funnel_limits(likelihood, grid, null, (1 - level) / 2)
    layer("line", name, grid, unlist(limits) * per, group = side, size = 0.7)
  }
  Map(curves, funnel_levels, limit_names)
}

# The estimates beyond which a count has at most this `tail`, or NA where none
# has. Each lies between the last count that the exact test accepts and the
# first that it rejects, placed by the logarithms of their tails.
funnel_limits <- function(likelihood, size, null, tail) {
  limit <- function(step) {
    below <- step < 0
    tail_of <- function(x) {
      likelihood$cdf(x - !below, size, null, lower.tail = below, log.p = TRUE)
    }
    last <- likelihood$quantile(tail, size, null, lower.tail = below)
    beyond <- tail_of(last + step)
    share <- (tail_of(last) - log(tail)) / (tail_of(last) - beyond)
    ifelse(beyond > -Inf, (last + step * share) / size, NA_real_)
  }
  list(lower = limit(-1), upper = limit(1))
}

# The limits flare without bound at small sizes, so the axis takes in the
# estimates and only the narrower half of the funnel. Where those are all one
# value, as with no events, it takes in the regions.
funnel_span <- function(x, limits, per) {
  narrow <- lapply(limits, function(curves) {
    curves$data$y[curves$data$x >= stats::median(curves$data$x)]
  })
  span <- range(x$estimate * per, unlist(narrow), na.rm = TRUE)
  if (span[[1]] < span[[2]]) span else c(x$lower, x$upper) * per
}
