# The densities of priors for counts.

density_figure <- function(priors, options) {
  family <- priors[[1]]$family
  if (family == "dirichlet") {
    priors <- dirichlet_margins(priors)
  }
  top <- if (family != "gamma") {
    1
  } else {
    max(vapply(
      priors,
      function(prior) {
        if (prior$rate > 0) stats::qgamma(0.999, prior$shape, prior$rate) else 1
      },
      1
    ))
  }
  limits <- options$xlim %||% c(0, top)
  grid <- limits[[1]] + diff(limits) * stats::ppoints(600)
  curve <- function(prior, name) {
    density <- if (family != "gamma") {
      stats::dbeta(grid, prior$a, prior$b)
    } else if (prior$rate > 0) {
      stats::dgamma(grid, prior$shape, prior$rate)
    } else {
      grid^(prior$shape - 1)
    }
    layer("line", name, grid, density)
  }
  new_figure(
    Map(curve, priors, names(priors)),
    series_styles(names(priors), FALSE),
    options,
    main = "Prior density",
    ylab = "Density",
    xlab = if (family == "gamma") "Rate" else "Probability"
  )
}

# The beta prior of each category. One `alpha` is drawn as for three categories.
dirichlet_margins <- function(priors) {
  unlist(
    recursive = FALSE,
    unname(Map(
      function(prior, name) {
        alpha <- prior$alpha
        total <- if (length(alpha) == 1) 3 * alpha else sum(alpha)
        part <- if (length(alpha) == 1) {
          "each of 3 categories"
        } else {
          paste("category", seq_along(alpha))
        }
        margins <- lapply(alpha, function(a) list(a = a, b = total - a))
        stats::setNames(margins, paste0(name, ": ", part))
      },
      priors,
      names(priors)
    ))
  )
}
