#' Plot what priors buy and cost
#'
#' Draws the procedure that one or several priors give, beside the classical
#' one. `ggplot2::autoplot()` takes the same arguments and returns a ggplot.
#' For a beta, gamma or Dirichlet prior, it draws the density.
#'
#' @param x A [`fab_prior`][priors] with one location and one scale.
#' @param ... Further priors, or their names, to draw with it. And any of
#'   `main`, `sub`, `xlab`, `ylab`, `xlim`, `ylim` and `col`.
#' @param type A string. `"width"` and `"ends"` are drawn against the estimate,
#'   with gaps left out of the width and unshaded between the ends.
#'   `"expected_width"` and `"spending"` are drawn against the true value, and
#'   `"marginal"` is the density of the estimate. See [fab_spending()].
#' @param level A number between 0 and 1: the confidence level.
#' @param se A positive number: the standard error.
#' @param df A positive number: its degrees of freedom. The spending and the
#'   marginal are those for a known standard error.
#' @param labels `NULL`, or a character vector with a label for each prior.
#' @return `x`, invisibly.
#' @examples
#' plot(prior_horseshoe(), "laplace", "gaussian")
#' plot(prior_horseshoe(), type = "ends", df = 3, xlim = c(0, 30))
#' plot(prior_horseshoe(), prior_horseshoe(0.1), type = "expected_width")
#' plot(prior_beta(2, 30), prior_beta(1, 10))
#' @export
plot.fab_prior <- function(
  x,
  ...,
  type = "width",
  level = 0.95,
  se = 1,
  df = Inf,
  labels = NULL
) {
  draw_figure(priors_figure(environment(), list(...)))
  invisible(x)
}

# The figure that `plot()` would draw.
prior_figure <- as.function(c(
  formals(plot.fab_prior),
  quote(priors_figure(environment(), list(...)))
))

# `given` is the frame of a function with the arguments of `plot()`.
priors_figure <- function(given, dots) {
  named <- nzchar(all_names(dots))
  more <- !named | vapply(dots, is_prior, NA)
  use <- family_of(given$x)$uses[[1]]
  priors <- lapply(c(list(given$x), dots[more]), as_fixed_prior, use, "...")
  priors <- label_priors(priors, given$labels)
  if (use != "normal") {
    return(density_figure(priors, use, dots[!more]))
  }
  setting <- list(
    type = check_choice(given$type, names(curve_words), "type"),
    level = check_level(given$level),
    se = check_positive(as_one_number(given$se, "se"), "se"),
    df = check_df(as_one_number(given$df, "df"))
  )
  curves_figure(priors, setting, dots[!more])
}

label_priors <- function(priors, labels) {
  by_row <- function(p) varies_by_row(p) && !serves(p, "multinomial")
  if (any(vapply(priors, by_row, NA))) {
    abort("A prior with a value for each row cannot be drawn. Give it one.")
  }
  if (is.null(labels)) {
    guarded <- ifelse(vapply(priors, guard_of, 1) > 0, "guarded ", "")
    labels <- paste0(guarded, vapply(priors, described, "", "label"))
    alike <- labels %in% labels[duplicated(labels)] |
      !vapply(priors, serves, NA, "normal")
    labels[alike] <- vapply(priors[alike], detailed_label, "")
    labels <- capitalise(labels)
    given <- nzchar(all_names(priors))
    labels[given] <- names(priors)[given]
  } else if (!is.character(labels) || length(labels) != length(priors)) {
    abort("`labels` must have one string for each prior.")
  }
  labels <- make.unique(c("Classical", shorten(labels, 60)), " ")
  stats::setNames(priors, labels[-1])
}

detailed_label <- function(prior) {
  details <- prior_details(prior)
  plain <- if (identical(prior[["location"]], 0)) details["location"]
  prior_phrase(prior, setdiff(details, plain), noun = "")
}

# Eight standard errors beyond the priors' centres.
default_limits <- function(priors, se) {
  centres <- unlist(lapply(priors, function(prior) {
    placed <- placement(prior)
    unit <- if (placed$units == "se") se else 1
    placed$location + (placed$means %||% 0) * unit
  }))
  range(centres) + c(-8, 8) * se
}

# The title, where "%" stands for the level, and the labels of the axes.
curve_words <- list(
  width = c("Width of the % region", "Estimate", "Width"),
  ends = c("The % region", "Estimate", "Value"),
  expected_width = c("Expected width at %", "True value", "Expected width"),
  spending = c("Spending at level %", "Null value", "Lower tail's share"),
  marginal = c("Marginal density", "Estimate", "Density")
)

curves_figure <- function(priors, setting, options) {
  type <- setting$type
  limits <- options$xlim %||% default_limits(priors, setting$se)
  limits <- check_limits(limits, "xlim")
  points <- if (type == "expected_width") 81 else 801
  grid <- seq(limits[[1]], limits[[2]], length.out = points)
  compared <- type != "marginal"
  # Shaded bands that overlap cannot be told apart.
  setting$shaded <- length(priors) == 1
  all <- c(if (compared) list(Classical = prior_flat()), priors)
  layers <- Map(prior_layers, all, names(all), list(grid), list(setting))
  text <- sub("%", percent(setting$level), curve_words[[type]])
  uses_df <- setting$df < Inf && !type %in% c("spending", "marginal")
  df <- if (uses_df) paste0(", with ", format(setting$df), " df")
  new_figure(
    unlist(layers, recursive = FALSE), series_styles(names(priors), compared),
    options,
    main = text[[1]], xlab = text[[2]], ylab = text[[3]],
    sub = paste0("Standard error ", format(setting$se), df)
  )
}

prior_layers <- function(prior, name, grid, setting) {
  level <- setting$level
  se <- setting$se
  regions <- function() fab_interval(grid, se, prior, level, setting$df)
  size <- if (name == "Classical") 0.7 else 1
  if (setting$type == "ends") {
    return(band_layers(regions(), name, size, setting$shaded))
  }
  values <- switch(
    setting$type,
    width = region_widths(regions()),
    expected_width = fab_expected_width(grid, prior, level, se, setting$df),
    spending = fab_spending(grid, prior, level, se),
    marginal = fab_marginal(grid, prior, se)
  )
  list(layer("line", name, grid, values, size = size))
}

# A band for each piece, over each run of estimates with as many pieces.
band_layers <- function(regions, name, size, shaded) {
  pieces <- fab_pieces(regions)
  run <- cumsum(c(TRUE, diff(regions$pieces) != 0))
  bands <- split(pieces, paste(run[pieces$row], sequence(regions$pieces)))
  half_step <- diff(regions$estimate[1:2]) / 2
  outline <- function(band, id) {
    # Each band reaches halfway to its neighbours, so that they meet.
    rows <- c(1, seq_len(nrow(band)), nrow(band))
    x <- regions$estimate[band$row[rows]] +
      c(-half_step, numeric(nrow(band)), half_step)
    y <- c(band$lower[rows], rev(band$upper[rows]))
    list(x = c(x, rev(x)), y = y, side = rep(2 * id + 0:1, each = length(x)))
  }
  edges <- join_columns(Map(outline, bands, seq_along(bands)))
  around <- function(kind, ...) list(layer(kind, name, edges$x, edges$y, ...))
  c(
    if (shaded && name != "Classical") around("area", group = edges$side %/% 2),
    around("line", group = edges$side, size = 0.8 * size)
  )
}
