# The relative widths of many rows, and the p-value function of one.

width_figure <- function(x, axis, options, view) {
  estimate <- x$estimate / axis$unit
  ratio <- relative_width(x)
  keep <- which(is.finite(estimate) & is.finite(ratio))
  if (length(keep) == 0) {
    refuse_empty_plot()
  }
  # Points that would land on one another are drawn once.
  cell <- function(v) round(1000 * (v - min(v)) / diff(range(v)))
  if (length(keep) > 1e4) {
    cells <- cell(measure_of(x)(estimate[keep])) * 1001 + cell(ratio[keep])
    keep <- keep[!duplicated(cells, incomparables = NaN)]
  }
  styles <- series_styles("FAB", view$classical, pch = c(16, NA))
  styles$lty[[1]] <- 0
  size <- if (length(keep) > 200) 0.5 else 1
  layers <- list(
    layer("line", "Classical", rust_range(estimate[keep]), 1),
    layer("point", "FAB", estimate[keep], ratio[keep], size = size)
  )
  axis$label <- axis$estimate_label
  figure_along(
    "x", axis, layers, styles, options,
    main = paste("Width of the", view$level, "regions"),
    ylab = paste("Width /", counterpart(record_of(x))$axis, "width")
  )
}

pvalue_figure <- function(x, axis, options, view) {
  if (nrow(x) != 1) {
    abort("A p-value function is for one row: choose it with `parm`.")
  }
  record <- record_of(x)
  level <- max(record$level, if (min(record$df, 5) < 5) 0.98 else 0.995)
  wide <- at_level(x, level)
  ends <- measure_of(x)(c(wide$lower, wide$upper, unlist(classical_ends(wide))))
  if (axis$logarithmic && any(is.finite(ends))) {
    # Towards an end of 0 or Inf, go on until the p-value has long been 1.
    near <- c(ends[is.finite(ends)], log(x$focal))
    ends <- c(ends, range(near) + c(-2, 2) * is.infinite(range(ends)))
  }
  limits <- rust_range(ends[is.finite(ends)])
  if (limits[[1]] >= limits[[2]]) {
    abort("There is nothing to plot: this row has no finite interval.")
  }
  pieces <- fab_pieces(x)
  grid <- seq(limits[[1]], limits[[2]], length.out = 800)
  null <- c(if (axis$logarithmic) exp(grid) else grid, x$focal, x$estimate)
  null <- sort(null[is.finite(measure_of(x)(null))])
  alpha <- 1 - record$level
  at <- function(kind, name, x, ...) layer(kind, name, x / axis$unit, ...)
  lower <- pieces$lower
  upper <- pieces$upper / axis$unit
  layers <- list(
    at("line", "Classical", null, classical_p_values(x, null), size = 0.7),
    at("line", "FAB", null, fab_pvalue(x, null)),
    at("segment", "FAB", lower, alpha, xend = upper, yend = alpha, size = 2),
    at("point", "Classical", x$estimate, 1, size = 1.2),
    at("point", "FAB", x$focal, fab_pvalue(x, x$focal), size = 1.2)
  )
  name <- if (!is.null(row_labels(x))) paste0(plotted_labels(x, TRUE), ": ")
  axis$label <- paste("Null", tolower(axis$label))
  figure_along(
    "x", axis, layers, marked_styles(classical = view$classical), options,
    main = paste0(name, "p-value and ", view$level, " region"),
    ylab = "p-value", ylim = 0:1, y_rule = alpha
  )
}
