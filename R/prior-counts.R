# Priors for counts.

# Beyond this a double no longer holds every whole number with room to spare.
largest_count <- 1e15

as_concentration <- function(x, arg) {
  x <- as_numbers(x, arg)
  refuse_rows(
    x < 1e-300 | x > largest_count,
    arg,
    paste("positive, and at most", largest_count)
  )
  x
}

#' Priors for counts
#'
#' The conjugate priors for [fab_binomial()], [fab_poisson()] and
#' [fab_multinomial()]. Those functions also take the names `"flat"` (all
#' shapes 1) and `"jeffreys"` (all shapes 1/2).
#'
#' @param a,b Numeric and positive, one value or one for each row: the shapes
#'   of a beta prior on the probability of success.
#' @param shape,rate Numeric, one value or one for each row: the parameters of
#'   a gamma prior on the rate per unit of exposure. `shape` is positive, and
#'   `rate` may be 0.
#' @param alpha Numeric and positive, one value or one for each category: the
#'   parameters of a Dirichlet prior.
#' @inherit priors return
#' @seealso [prior_blend()] keeps a surprising count's interval short.
#' @examples
#' prior_beta(2, 30)
#' prior_gamma(2, 100)
#' prior_dirichlet(c(8, 2, 0.5))
#' @export
prior_beta <- function(a, b) {
  check_given("a", "b")
  prior <- new_prior(
    "beta",
    a = as_concentration(a, "a"),
    b = as_concentration(b, "b")
  )
  common_length(prior_lengths(prior))
  prior
}

#' @rdname prior_beta
#' @export
prior_gamma <- function(shape, rate) {
  check_given("shape", "rate")
  rate <- as_numbers(rate, "rate")
  refuse_rows(rate < 0 | rate == Inf, "rate", "finite and at least 0")
  shape <- as_concentration(shape, "shape")
  prior <- new_prior("gamma", shape = shape, rate = rate)
  common_length(prior_lengths(prior))
  prior
}

#' @rdname prior_beta
#' @export
prior_dirichlet <- function(alpha) {
  check_given("alpha")
  alpha <- as_concentration(alpha, "alpha")
  if (length(alpha) == 0 || anyNA(alpha)) {
    abort("`alpha` must have at least one value, and no NA.")
  }
  new_prior("dirichlet", alpha = alpha)
}

# The prior of `family`, or a blend of such, from a prior or its name. Where the
# caller can `learn`, it may also be an adaptive prior.
as_count_prior <- function(prior, family, learn = FALSE) {
  family <- conjugate_family(family)
  names <- c("flat", "jeffreys", if (learn) "adaptive")
  name <- if (is_prior(prior)) {
    conjugate_family(prior$family)
  } else if (is_one_of(prior, names)) {
    tolower(prior)
  }
  if (!isTRUE(name %in% c(names, if (is_prior(prior)) family))) {
    refuse_count_prior(prior, family, names)
  }
  if (name == family) {
    return(prior)
  }
  if (name == "adaptive") {
    return(as_count_learner(prior))
  }
  shape <- if (name == "flat") 1 else 0.5
  switch(
    family,
    beta = prior_beta(shape, shape),
    gamma = prior_gamma(shape, 0),
    dirichlet = prior_dirichlet(shape)
  )
}

is_one_of <- function(x, names) {
  is.character(x) && length(x) == 1 && validEnc(x) && tolower(x) %in% names
}

refuse_count_prior <- function(prior, family, names) {
  makers <- c(
    paste0("`prior_", family, "()`"),
    if (family != "dirichlet") paste("`prior_blend()` of", family, "priors"),
    if ("adaptive" %in% names) "`prior_adaptive()`"
  )
  given <- if (is_prior(prior)) {
    paste("a", format(prior))
  } else if (is.character(prior) && length(prior) == 1) {
    encodeString(prior, quote = "\"")
  } else {
    describe_type(prior)
  }
  abort(
    "`prior` must be made by ",
    enumerate(makers, last = "or"),
    ", or be ",
    enumerate(dQuote(names, FALSE), last = "or"),
    ". It is ",
    given,
    "."
  )
}

# The mean and the sd of a proper beta or gamma prior.
count_moments <- function(prior) {
  if (prior$family == "gamma") {
    mean <- prior$shape / prior$rate
    return(list(mean = mean, sd = mean / sqrt(prior$shape)))
  }
  total <- prior$a + prior$b
  mean <- prior$a / total
  list(mean = mean, sd = sqrt(mean * (prior$b / total) / (total + 1)))
}
