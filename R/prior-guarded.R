#' Bound the harm that a prior can do
#'
#' A FAB test splits its error between two tails, and a prior that is sure of
#' itself can leave one tail almost nothing. If that prior is wrong, a clear
#' effect gets a long interval and a large p-value. The guard makes each tail
#' spend at least the share `least`. Coverage stays exact, and the region is the
#' narrowest under the prior that obeys this rule.
#'
#' For any prior, any degrees of freedom and any data:
#'
#' * The region lies inside the classical interval at the level
#'   `1 - 2 * least * (1 - level)`. By default, a 95% region lies inside the
#'   99.5% interval.
#' * A p-value is at most `1 / (2 * least)` times the classical one: by default,
#'   10 times.
#' * The focal point is within `qt(1 - least, df)` standard errors of the
#'   estimate: by default 1.64, with a known variance. For a count, it is inside
#'   the classical interval at the level `1 - 2 * least`.
#'
#' For proportions, rates, and odds and rate ratios, the classical interval is
#' the exact one with equal tails, such as Clopper and Pearson's, and the
#' classical p-value is twice the smaller tail. Coverage stays at least the
#' level. The guarded test is the unguarded one with its tails cut back and
#' extended, so it need not be the very narrowest. For risk differences and
#' ratios it is the [score interval][fab_risk_difference()].
#'
#' @param prior A [`fab_prior`][priors] other than a Dirichlet, or the name of
#'   one. It may be [learnt][prior_adaptive]. A guard that it already has is
#'   replaced, and so is the default learnt prior's, which depends on the df.
#' @param least A number from 0 to 0.5. With 0 there is no guard, and 0.5 gives
#'   the classical interval.
#' @inherit priors return
#' @examples
#' prior_guarded("gaussian")
#'
#' # An estimate far from a confident prior
#' doubtful <- prior_gaussian(0.5, location = -1)
#' fab_interval(6, 1, doubtful)
#' fab_interval(6, 1, prior_guarded(doubtful))
#'
#' # 40 deaths where 20 were expected, and the prior expects 16
#' fab_poisson(40, 20, prior_gamma(80, 100))
#' fab_poisson(40, 20, prior_guarded(prior_gamma(80, 100)))
#' @export
prior_guarded <- function(prior, least = 0.05) {
  check_given("prior")
  prior <- as_guardable(prior)
  least <- as_one_number(least, "least")
  refuse_rows(least < 0 | least > 0.5, "least", "from 0 to 0.5")
  prior$guard_given <- if (prior$family == "adaptive") TRUE
  with_guard(prior, least)
}

as_guardable <- function(prior) {
  if (identical(prior, "jeffreys")) {
    abort(
      "\"jeffreys\" depends on the kind of count. Guard ",
      "`prior_beta(0.5, 0.5)` for a proportion, or `prior_gamma(0.5, 0)` for ",
      "a rate."
    )
  }
  if (is_prior(prior) && serves(prior, "multinomial")) {
    abort(
      "A Dirichlet prior cannot be guarded: a test of several categories has ",
      "no two tails to share its error between."
    )
  }
  for_count <- is_prior(prior) && any(serves(prior, blended_uses))
  if (for_count) prior else as_prior(prior)
}
