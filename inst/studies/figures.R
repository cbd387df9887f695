# The figures of the studies that the vignettes run.

method_colours <- c(
  z = "#707070",
  Gaussian = "#009E73",
  Laplace = "#D55E00",
  Horseshoe = "#0072B2",
  `Desparsified lasso` = "#CC79A7"
)
method_symbols <- stats::setNames(c(4, 15, 17, 16, 18), names(method_colours))

method_legend <- function(where, methods, ...) {
  graphics::legend(
    where,
    methods,
    col = method_colours[methods],
    pch = method_symbols[methods],
    bty = "n",
    ...
  )
}

# Width and coverage against the scale, with bars of two standard errors.
plot_simulation <- function(results, level, title, log = "") {
  old <- graphics::par(mfrow = c(1, 2), mar = c(4, 4.6, 2.5, 1), las = 1)
  on.exit(graphics::par(old))
  for (name in c("width", "coverage")) {
    margin <- 2 * results[[paste0(name, "_se")]]
    low <- results[[name]] - margin
    high <- results[[name]] + margin
    limits <- if (name == "width") {
      range(low, high)
    } else {
      c(min(low, level - 0.1), 1)
    }
    plot(
      range(results$log_scale),
      limits,
      type = "n",
      log = if (name == "width") log else "",
      xlab = expression(log(sigma[beta])),
      ylab = "",
      main = paste0(title, ": ", name)
    )
    graphics::title(ylab = paste("Mean", name), line = 3.4)
    graphics::abline(h = if (name == "coverage") level, col = "grey80")
    for (method in unique(results$method)) {
      rows <- results$method == method
      at <- results$log_scale[rows]
      colour <- method_colours[[method]]
      graphics::segments(at, low[rows], at, high[rows], col = colour)
      graphics::lines(
        at,
        results[[name]][rows],
        type = "o",
        col = colour,
        pch = method_symbols[[method]]
      )
    }
    if (name == "width") {
      graphics::mtext(if (log == "y") "log scale" else "", cex = 0.8)
    } else {
      method_legend("bottomleft", unique(results$method), cex = 0.8)
    }
  }
}

# Every coefficient's width, in the order of the z widths. The intercept is
# ringed.
plot_study_widths <- function(widths, source) {
  old <- graphics::par(mar = c(4, 5, 2.5, 1), las = 1)
  on.exit(graphics::par(old))
  ranked <- order(widths[, "z"])
  methods <- c(colnames(widths)[-1], "z")
  graphics::matplot(
    widths[ranked, methods],
    log = "y",
    cex = 0.4,
    col = method_colours[methods],
    pch = method_symbols[methods],
    xlab = "Rank of the z width",
    ylab = "",
    main = paste("Widths:", source)
  )
  graphics::title(ylab = "Width (log scale)", line = 3.8)
  graphics::points(
    rep(match(1, ranked), length(methods)),
    widths[1, methods],
    cex = 2,
    col = method_colours[methods]
  )
  method_legend("top", methods, horiz = TRUE)
}

plot_study_examples <- function(intervals, rows, source) {
  old <- graphics::par(
    mfrow = c(2, 2),
    mar = c(2.5, 6, 2.5, 1),
    oma = c(1.5, 0, 1.5, 0),
    las = 1
  )
  on.exit(graphics::par(old))
  methods <- names(intervals)
  at <- rev(seq_along(methods))
  for (k in seq_along(rows)) {
    ends <- do.call(rbind, lapply(intervals, `[`, rows[[k]], TRUE))
    plot(
      ends$focal,
      at,
      xlim = range(0, ends$lower, ends$upper),
      ylim = c(0.5, max(at) + 0.5),
      col = method_colours[methods],
      pch = method_symbols[methods],
      yaxt = "n",
      xlab = "",
      ylab = "",
      main = names(rows)[[k]],
      cex.main = 1
    )
    graphics::abline(v = 0, lty = 2, col = "grey60")
    graphics::segments(
      ends$lower,
      at,
      ends$upper,
      col = method_colours[methods],
      lwd = 2
    )
    graphics::axis(2, at, methods, tick = FALSE)
  }
  graphics::title(paste("Four coefficients:", source), outer = TRUE)
  graphics::mtext("Coefficient", 1, outer = TRUE, cex = 0.85)
}

# P-value functions: a row for each family of priors, a column for each value.
plot_p_values <- function(families, estimates, level) {
  old <- graphics::par(
    mfrow = c(length(families), length(estimates)),
    mar = c(3.4, 3.6, 2.2, 0.8),
    mgp = c(2.3, 0.7, 0),
    las = 1
  )
  on.exit(graphics::par(old))
  colours <- method_colours[c("Horseshoe", "Laplace", "Gaussian", "z")]
  types <- c(1, 5, 4, 2)
  for (family in names(families)) {
    priors <- c(families[[family]], list(Classical = "flat"))
    for (y in estimates) {
      wide <- lapply(priors, fabcr::fab_interval, estimate = y, se = 1, 0.995)
      limits <- range(vapply(wide, stats::confint, numeric(2)))
      null <- seq(limits[[1]], limits[[2]], length.out = 600)
      null <- sort(c(null, vapply(wide, `[[`, 1, "focal")))
      graphics::matplot(
        null,
        vapply(wide, fabcr::fab_pvalue, null, null),
        type = "l",
        col = colours,
        lty = types,
        lwd = 1.6,
        ylim = c(0, 1.32),
        yaxp = c(0, 1, 2),
        xlab = "Null value",
        ylab = "p-value",
        main = paste0(family, ", y = ", y)
      )
      graphics::abline(h = 1 - level, col = "grey75")
      graphics::legend(
        "top",
        names(priors),
        col = colours,
        lty = types,
        lwd = 1.6,
        ncol = 2,
        bty = "n",
        cex = 0.9
      )
    }
  }
}
