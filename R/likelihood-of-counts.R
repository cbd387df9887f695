# The likelihoods of one count.

# One count `x` of some `size`. `family` is its conjugate prior, and
# `unit(size)` a typical size, in which the prior is learnt. A funnel plot reads
# `cdf`, `quantile`, `size_axis` and `possible_size(size)`, the next one up.
count_likelihood <- function(label, size, ...) {
  new_likelihood(
    columns = c("x", size),
    input = function(data, record) {
      blend <- as_blend(record$prior)
      shapes <- lapply(blend$components, function(x) x[family_of(x)$per_row])
      own <- list(
        rows = as.double(length(data$x)),
        likelihood = record$model,
        x = data$x,
        size = data[[size]],
        least = guard_of(record$prior),
        weights = blend$weights
      )
      c(own, shape = unname(unlist(shapes, recursive = FALSE)))
    },
    estimate = function(data) {
      estimate <- data$x / data[[size]]
      replace(estimate, is.nan(estimate), NA)
    },
    coincidence = function(data) count_chance(data$x, data[[size]]),
    use = tolower(label),
    default_prior = "flat",
    learner = "counts",
    of_counts = TRUE,
    takes_per = TRUE,
    null = NULL,
    pivot = function(record) {
      paste0(label, " counts; at least ", percent(record$level))
    },
    ...
  )
}

likelihoods$binomial <- count_likelihood(
  "binomial",
  "n",
  check_null = function(null, arg = "null") {
    refuse_rows(null < 0 | null > 1, arg, "a probability, from 0 to 1")
  },
  classical_ends = function(x, record, tail) {
    list(
      lower = stats::qbeta(tail, x$x, x$n - x$x + 1),
      upper = stats::qbeta(tail, x$x + 1, x$n - x$x, lower.tail = FALSE)
    )
  },
  classical_tail = function(x, record, null) {
    above <- stats::pbinom(x$x - 1, x$n, null, lower.tail = FALSE)
    pmin(stats::pbinom(x$x, x$n, null), above)
  },
  cdf = function(x, size, null, ...) stats::pbinom(x, size, null, ...),
  quantile = function(p, size, null, ...) stats::qbinom(p, size, null, ...),
  possible_size = ceiling,
  size_axis = "Number of trials",
  axis = "Probability",
  family = "beta",
  unit = function(size) 1
)

likelihoods$poisson <- count_likelihood(
  "Poisson",
  "exposure",
  check_null = function(null, arg = "null") {
    refuse_rows(null < 0, arg, "a rate of at least 0")
  },
  classical_ends = function(x, record, tail) {
    list(
      lower = ifelse(x$x == 0, 0, stats::qgamma(tail, x$x) / x$exposure),
      upper = stats::qgamma(tail, x$x + 1, lower.tail = FALSE) / x$exposure
    )
  },
  classical_tail = function(x, record, null) {
    above <- stats::ppois(x$x - 1, null * x$exposure, lower.tail = FALSE)
    pmin(stats::ppois(x$x, null * x$exposure), above)
  },
  cdf = function(x, size, null, ...) stats::ppois(x, size * null, ...),
  quantile = function(p, size, null, ...) stats::qpois(p, size * null, ...),
  possible_size = identity,
  size_axis = "Exposure",
  axis = "Rate",
  family = "gamma",
  unit = function(size) min(typical_size(size), 2^1023)
)
