# The likelihoods that compare two groups of counts, given their total.

# `varies(data)` says whether the total leaves more than one outcome.
ratio_likelihood <- function(label, sizes, ...) {
  two_group_likelihood(
    label,
    sizes,
    # A guard of one half gives the test with equal tails.
    classical_prior = function() with_guard(prior_flat(), 0.5),
    use = "ratio",
    learner = "ratios",
    pivot = function(record) {
      paste0(label, "s given the totals; at least ", percent(record$level))
    },
    ...
  )
}

likelihoods$odds_ratio <- ratio_likelihood(
  "odds ratio",
  c("n1", "n2"),
  estimate = function(data) {
    input <- likelihoods$odds_ratio$input(data, list(prior = prior_flat()))
    run_rust(rust_odds_ratios, input)
  },
  varies = function(data) {
    events <- data$x1 + data$x2
    pmin(data$n1, data$n2, events, data$n1 + data$n2 - events) > 0
  }
)

likelihoods$rate_ratio <- ratio_likelihood(
  "rate ratio",
  c("exposure1", "exposure2"),
  estimate = function(data) {
    estimate <- data$x1 / data$x2 * (data$exposure2 / data$exposure1)
    replace(estimate, is.nan(estimate), NA)
  },
  varies = function(data) {
    pmin(data$exposure1, data$exposure2, data$x1 + data$x2) > 0
  }
)
