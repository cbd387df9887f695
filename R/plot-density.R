# The densities of priors for counts.

density_figure <- function(priors, use, options) {
  if (use == "multinomial") {
    return(density_figure(dirichlet_margins(priors), "binomial", options))
  }
  blends <- lapply(priors, as_blend)
  limits <- check_limits(options$xlim %||% density_limits(blends), "xlim")
  grid <- limits[[1]] + diff(limits) * stats::ppoints(600)
  curve <- function(blend, name) {
    each <- vapply(blend$components, described, grid, "density", grid)
    layer("line", name, grid, drop(each %*% blend$weights))
  }
  new_figure(
    Map(curve, blends, names(priors)), series_styles(names(priors), FALSE),
    options,
    main = "Prior density", xlab = likelihoods[[use]]$axis, ylab = "Density"
  )
}

# A component this much lower than the highest cannot be seen beside it, so the
# axis makes no room for it.
unseen_height <- 0.01

# Probabilities are drawn from 0 to 1, unless all the priors lie within this.
narrow_range <- 0.2

density_limits <- function(blends) {
  # For extreme shapes R warns of lost digits, which an axis does not need.
  quantiles <- function(x, p) suppressWarnings(described(x, "quantile", p))
  limits <- range(unlist(lapply(blends, function(blend) {
    ranges <- vapply(blend$components, quantiles, numeric(2), c(0.001, 0.999))
    height <- blend$weights / pmax(diff(ranges), .Machine$double.xmin)
    ranges[, height >= unseen_height * max(height)]
  })))
  if (serves(blends[[1]], "poisson")) {
    c(0, limits[[2]])
  } else if (isTRUE(diff(limits) > 0 && diff(limits) < narrow_range)) {
    pmin(pmax(grDevices::extendrange(limits, f = 0.25), 0), 1)
  } else {
    c(0, 1)
  }
}

# The beta prior of each category. One `alpha` is drawn as for three categories.
dirichlet_margins <- function(priors) {
  margins <- function(prior, name) {
    alpha <- prior$alpha
    one <- length(alpha) == 1
    each <- dirichlet_margin(rep(alpha, if (one) 3 else 1))
    k <- seq_along(alpha)
    part <- if (one) "each of 3 categories" else paste("category", k)
    names(k) <- paste0(name, ": ", part)
    lapply(k, prior_rows, prior = each)
  }
  unlist(unname(Map(margins, priors, names(priors))), recursive = FALSE)
}
