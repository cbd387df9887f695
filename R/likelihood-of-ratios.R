# The likelihoods that compare two groups of counts, given their total.

# exp() of more than this is beyond a double.
largest_log_ratio <- 700

# `sizes` names each group's trials or exposure. `varies(data)` says whether
# the total leaves more than one outcome.
ratio_likelihood <- function(label, sizes, ...) {
  columns <- c("x1", sizes[[1]], "x2", sizes[[2]])
  input <- function(data, record) {
    prior <- record$prior
    refuse_rows(
      abs(prior$location) > largest_log_ratio,
      "location",
      paste("the logarithm of a ratio, within", largest_log_ratio, "of 0")
    )
    own <- list(
      rows = as.double(length(data$x1)),
      likelihood = record$model,
      prior = unclass(prior),
      location = prior$location,
      scale = prior$scale,
      data_units = identical(prior$units, "data"),
      least = guard_of(prior)
    )
    groups <- unclass(data)[columns]
    c(own, stats::setNames(groups, c("x1", "size1", "x2", "size2")))
  }
  # A guard of one half gives the test with equal tails.
  central <- function(record, level = NULL) {
    prior <- with_guard(prior_flat(), 0.5)
    list(model = record$model, level = level, prior = prior)
  }
  new_likelihood(
    columns = columns,
    input = input,
    use = "ratio",
    default_prior = "horseshoe",
    learner = "ratios",
    of_counts = TRUE,
    null = 1,
    check_null = function(null) {
      refuse_rows(null < 0, "null", "a ratio of at least 0")
    },
    classical_ends = function(x, record, tail) {
      solve_regions(x, central(record, 1 - 2 * tail))[c("lower", "upper")]
    },
    classical_tail = function(x, record, null) {
      n <- common_length(c(x = length(x$x1), null = length(null)))
      data <- c(lapply(unclass(x)[columns], recycle, n), list(null = null))
      solve_p_values(data, central(record)) / 2
    },
    axis = capitalise(label),
    pivot = function(record) {
      paste0(label, "s given the totals; at least ", percent(record$level))
    },
    logarithmic = TRUE,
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
