# Constructors of the priors for a normal estimate.

# Shape parameters outside this range make a quadrature too long or too noisy.
shape_range <- c(1e-8, 1e8)

check_shape <- function(x, arg) {
  x <- as_one_number(x, arg)
  refuse_rows(
    x < shape_range[[1]] | x > shape_range[[2]],
    arg,
    paste("positive, between", shape_range[[1]], "and", shape_range[[2]])
  )
  x
}

#' Priors for a normal estimate
#'
#' A prior says where the region should be narrow. It has no effect on
#' coverage, as long as it is chosen without looking at the estimate.
#'
#' What matters most is the tail, which decides what happens when the data
#' disagree with the prior.
#'
#' | Prior | Name | When the data disagree, the region |
#' | --- | --- | --- |
#' | `prior_horseshoe()` | `"horseshoe"` | returns to the classical interval |
#' | `prior_beta_prime()` | | returns to the classical interval |
#' | `prior_student_t()` | `"cauchy"` | returns to the classical interval |
#' | `prior_laplace()` | `"laplace"` | stays bounded, but shifted |
#' | `prior_gaussian()` | `"gaussian"`, `"normal"` | grows without bound |
#' | `prior_flat()` | `"flat"` | is always the classical interval |
#'
#' With `units = "data"` and an estimated standard error, a region returns only
#' if the prior's tails are heavier than those of the t statistic: the
#' horseshoe needs more than 1 degree of freedom, and a Laplace prior's width is
#' unbounded. Printing a prior says what holds for it, and [prior_guarded()]
#' bounds the width of any prior.
#'
#' The beta prime prior is \eqn{N(0, s^2 \tau^2)}{N(0, scale^2 tau^2)}, where
#' \eqn{\tau^2}{tau^2} has a density proportional to
#' \eqn{x^{b - 1} (1 + x)^{-a - b}}{x^(b - 1) (1 + x)^(-a - b)}. A smaller `b`
#' shrinks harder near the location, and a smaller `a` has heavier tails. The
#' horseshoe has `a = b = 1/2`.
#'
#' A scale of 0 puts all the mass on the location, and gives Pratt's interval:
#' the narrowest on average if the truth is exactly there. Its ends are those
#' of the region's closure, which always holds the location. The p-value of the
#' location itself is the classical one.
#'
#' @param scale Numeric, at least 0: one value, or one for each row in order.
#'   The sd of the Gaussian prior, 1 / rate of the Laplace prior, and the
#'   global scale of the others.
#' @param location Numeric: one value, or one for each row in order. The centre
#'   of the prior, always in the units of the estimate.
#' @param units A string. `"se"` measures `scale` in standard errors of each
#'   estimate, and `"data"` in the units of the estimate.
#' @param a,b Positive numbers: the shapes of the beta prime distribution.
#' @param df A positive number, or `Inf`: the prior's degrees of freedom.
#' @return A list of class `fab_prior`, with `print()`, `format()` and
#'   [`plot()`][plot.fab_prior] methods.
#' @seealso [prior_spike_slab()] for further shapes, [prior_custom()] for your
#'   own, [prior_match()] to choose a scale, and [prior_adaptive()] to learn
#'   one.
#' @examples
#' prior_horseshoe()
#' prior_laplace(scale = 0.5, location = 2, units = "data")
#' fab_interval(c(0, 2, 20), se = 1, prior = prior_student_t(3))
#' @name priors
NULL

#' @rdname priors
#' @export
prior_horseshoe <- function(scale = 1, location = 0, units = "se") {
  new_placed_prior(
    "horseshoe",
    scale = scale,
    location = location,
    units = units
  )
}

#' @rdname priors
#' @export
prior_gaussian <- function(scale = 1, location = 0, units = "se") {
  new_placed_prior(
    "gaussian",
    scale = scale,
    location = location,
    units = units
  )
}

#' @rdname priors
#' @export
prior_laplace <- function(scale = 1, location = 0, units = "se") {
  new_placed_prior("laplace", scale = scale, location = location, units = units)
}

#' @rdname priors
#' @export
prior_beta_prime <- function(a, b, scale = 1, location = 0, units = "se") {
  check_given("a", "b")
  new_placed_prior(
    "beta_prime",
    a = check_shape(a, "a"),
    b = check_shape(b, "b"),
    scale = scale,
    location = location,
    units = units
  )
}

#' @rdname priors
#' @export
prior_student_t <- function(df, scale = 1, location = 0, units = "se") {
  check_given("df")
  df <- as_one_number(df, "df")
  new_placed_prior(
    "student_t",
    df = if (df == Inf) df else check_shape(df, "df"),
    scale = scale,
    location = location,
    units = units
  )
}

#' @rdname priors
#' @export
prior_flat <- function() {
  new_placed_prior("flat", units = "data")
}

#' Priors with spikes, several humps or a tilt
#'
#' These can give a region with gaps: see [fab_pieces()].
#'
#' * `prior_spike_slab()` puts mass `spike` on the slab's location, and the
#'   rest on the slab. When the data disagree it behaves as the slab does.
#' * `prior_flat_spike()` is the improper prior of Farchione and Kabaila: the
#'   constant density `gamma`, plus a unit mass at the location. It returns to
#'   the classical interval.
#' * `prior_mixture()` is a mixture of normals. Its regions grow without bound.
#' * `prior_tilt()` has the improper density `exp(-xi * theta)`. It moves every
#'   interval by the same amount, and is the limit of the Laplace prior's
#'   interval. With `units = "data"` and a finite `df`, its region also holds
#'   every value far enough out on the side that it favours.
#'
#' With a finite `df`, a test cannot tell that a null is more than
#' `sqrt(df + 1)` standard errors from the location. So a mixture in se units
#' whose mass lies beyond that can give a very long or unbounded region. Use
#' `units = "data"` for such a prior.
#'
#' @param spike A number from 0 to 1: the mass of the spike.
#' @param slab A proper `fab_prior`, or the name of one.
#' @param gamma A positive number: the density of the flat part.
#' @param xi A finite number: the rate of the tilt.
#' @param weights,means,sds Numeric vectors with one value for each component,
#'   or one for all. The weights are scaled to add up to 1. An sd may be 0.
#' @param units A string. `"se"` measures `1 / gamma`, `1 / xi`, `means` and
#'   `sds` in standard errors, and `"data"` in the units of the estimate.
#' @inheritParams priors
#' @inherit priors return
#' @examples
#' prior_spike_slab(0.9, "cauchy")
#' fab_interval(4.93, 1, prior_flat_spike(0.001), level = 0.5)
#' fab_interval(3, 1, prior_mixture(c(1, 1), c(-3, 3), 0.5))
#' fab_interval(0, 1, prior_tilt(1))
#' @export
prior_spike_slab <- function(spike, slab) {
  check_given("spike", "slab")
  spike <- as_one_number(spike, "spike")
  refuse_rows(spike < 0 | spike > 1, "spike", "a probability, from 0 to 1")
  slab <- as_fixed_prior(slab, "slab")
  if (!is_proper(slab)) {
    abort(
      "`slab` must be a proper prior, whose density has a finite integral. ",
      "For a flat slab, use `prior_flat_spike()`."
    )
  }
  if (guard_of(slab) > 0) {
    abort(
      "A guard is for a whole prior, not for its `slab`. Use ",
      "`prior_guarded(prior_spike_slab(...))`."
    )
  }
  new_prior("spike_slab", spike = spike, slab = slab)
}

is_proper <- function(prior) {
  if (prior$family == "custom") {
    return(prior$fit$proper)
  }
  !prior$family %in% c("flat", "flat_spike", "tilt")
}

#' @rdname prior_spike_slab
#' @export
prior_flat_spike <- function(gamma, location = 0, units = "se") {
  check_given("gamma")
  gamma <- check_positive(as_one_number(gamma, "gamma"), "gamma")
  new_placed_prior(
    "flat_spike",
    gamma = gamma,
    location = location,
    units = units
  )
}

#' @rdname prior_spike_slab
#' @export
prior_tilt <- function(xi, units = "se") {
  check_given("xi")
  xi <- as_one_number(xi, "xi")
  refuse_rows(is.infinite(xi), "xi", "finite")
  new_placed_prior("tilt", xi = xi, units = units)
}

#' @rdname prior_spike_slab
#' @export
prior_mixture <- function(weights, means, sds, units = "se") {
  check_given("weights", "means", "sds")
  parts <- list(weights = weights, means = means, sds = sds)
  parts <- Map(as_numbers, parts, names(parts))
  parts <- lapply(parts, recycle, common_length(lengths(parts)))
  for (name in names(parts)) {
    refuse_rows(!is.finite(parts[[name]]), name, "finite")
  }
  refuse_rows(parts$sds < 0, "sds", "at least 0")
  refuse_rows(parts$weights < 0, "weights", "at least 0")
  if (!any(parts$weights > 0)) {
    abort("`weights` must have at least one positive value.")
  }
  weights <- parts$weights / max(parts$weights)
  new_placed_prior(
    "mixture",
    weights = weights / sum(weights),
    means = parts$means,
    sds = parts$sds,
    units = units
  )
}
