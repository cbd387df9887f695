#' Choose a prior's scale by matching a probability
#'
#' Turns "I am 95% sure that the effect is within `width` of `location`" into a
#' prior.
#'
#' @param family The name of a prior, such as `"horseshoe"`, `"gaussian"`,
#'   `"laplace"` or `"cauchy"`. Or a `fab_prior` with a scale, such as
#'   `prior_student_t(4)`, whose shape is kept.
#' @param width Numeric, at least 0: one value, or one for each row. The
#'   half-width of the range, in the units of the estimate.
#' @param probability A number between 0 and 1: the prior mass in that range.
#' @inheritParams priors
#' @return A `fab_prior` in data units.
#' @examples
#' prior_match("horseshoe", width = 0.5)
#' prior_match(prior_student_t(4), width = 2, probability = 0.8, location = 1)
#' @export
prior_match <- function(family, width, probability = 0.95, location = 0) {
  check_given("family", "width")
  scalable <- c("horseshoe", "gaussian", "laplace", "student_t", "beta_prime")
  prior <- as_normal_prior(family, "family")
  if (!prior$family %in% scalable) {
    abort(
      "`family` must be a horseshoe, Gaussian, Laplace, Student t or beta ",
      "prime prior: the others have no scale to match."
    )
  }
  width <- as_numbers(width, "width")
  refuse_rows(width < 0 | width == Inf, "width", "finite and at least 0")
  outside <- 1 - check_level(probability, "probability")
  reach <- switch(
    prior$family,
    gaussian = stats::qnorm(outside / 2, lower.tail = FALSE),
    laplace = -log(outside),
    student_t = stats::qt(outside / 2, prior$df, lower.tail = FALSE),
    horseshoe = beta_prime_reach(outside, 0.5, 0.5),
    beta_prime = beta_prime_reach(outside, prior$a, prior$b)
  )
  if (!is.finite(reach) || reach <= 0) {
    abort("No scale that a double can hold matches this `probability`.")
  }
  placed <- new_placed_prior(
    prior$family,
    scale = width / reach,
    location = location,
    units = "data"
  )
  prior[names(placed)] <- placed
  prior
}

# The r with P(|tau Z| > r) = `outside`. 1 / (1 + tau^2) is Beta(a, b), so that
# probability is an integral over x = log|Z| of a beta distribution function.
beta_prime_reach <- function(outside, a, b) {
  mass_outside <- function(log_reach) {
    integrand <- function(x) {
      logit <- 2 * (x - log_reach)
      beyond <- ifelse(
        logit < 0,
        stats::pbeta(stats::plogis(logit), a, b),
        stats::pbeta(stats::plogis(-logit), b, a, lower.tail = FALSE)
      )
      2 * stats::dnorm(exp(x)) * exp(x) * beyond
    }
    step <- min(max(log_reach - log(b / a) / 2, -39), 3)
    part <- function(from, to) {
      stats::integrate(integrand, from, to, rel.tol = 1e-11, abs.tol = 0)$value
    }
    part(-40, step) + part(step, 4)
  }
  excess <- function(log_reach) mass_outside(log_reach) - outside
  limits <- c(-300, 300)
  rethrow(context = "The scale cannot be matched: ", {
    if (excess(limits[[1]]) * excess(limits[[2]]) > 0) {
      return(Inf)
    }
    exp(stats::uniroot(excess, limits, tol = 1e-12)$root)
  })
}
