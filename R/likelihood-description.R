# What is known of each likelihood, found by the string `model` in a record.

likelihoods <- list()

# * `columns`: those of a result that the solvers read.
# * `input(data, record)`: what goes to Rust for rows that share a prior.
# * `use` and `default_prior`: what the priors that it takes have among their
#   `uses`, and the name of that for the rows that a list of priors leaves out.
# * `learner`: the name of its entry in `learners`.
# * `of_counts`: whether its rows are counts. Other rows may be a model's
#   coefficients, and on a scale of the user's choice.
# * `estimate(data)`: for counts, the classical estimates.
# * `null`: the value that is tested by default, or NULL if there is none.
#   `check_null(null)` refuses impossible ones.
# * `classical_ends(x, record, tail)`: the classical interval, with this
#   probability in each tail.
# * `classical_tail(x, record, null)`: the smaller tail of the classical test.
# * `coincidence(data)`: for each row, about the most that the chance can be of
#   the same numbers in an independent repeat.
# * `axis` and `pivot(record)`: words for the parameter and for the test.
# * `premise(record)`: a sentence on what exact coverage rests on, or NULL.
# * `guard_bounds(record)`: whether a guard keeps a region inside a classical
#   interval.
# * `logarithmic`: whether the parameter is a ratio, to be measured and drawn by
#   its logarithm.
# * `takes_per`: whether the parameter counts events for each trial or unit of
#   exposure, so that it can be shown per 1,000 of them.
new_likelihood <- function(
  columns,
  input,
  use,
  default_prior,
  learner,
  of_counts,
  null,
  check_null,
  classical_ends,
  classical_tail,
  coincidence,
  axis,
  pivot,
  premise = function(record) NULL,
  guard_bounds = function(record) TRUE,
  logarithmic = FALSE,
  takes_per = FALSE,
  ...
) {
  c(all_arguments(), list(...))
}

# About the largest chance of `x` events. A size that is a whole number, and no
# less than `x`, may be one of trials, with which the count varies less.
count_chance <- function(x, size) {
  trials <- size == round(size) & size >= x
  1 / sqrt(1 + 2 * pi * x * ifelse(trials, 1 - x / pmax(size, 1), 1))
}

likelihood_of <- function(record) {
  likelihoods[[record$model]] %||%
    abort("The likelihood \"", record$model, "\" is not known to this fabcr.")
}

likelihoods$normal <- new_likelihood(
  columns = c("estimate", "se"),
  input = function(data, record) normal_input(data, record$prior, record),
  use = "normal",
  default_prior = "horseshoe",
  learner = "estimates",
  of_counts = FALSE,
  null = 0,
  check_null = identity,
  classical_ends = function(x, record, tail) {
    half <- x$se * stats::qt(tail, record$df, lower.tail = FALSE)
    list(lower = x$estimate - half, upper = x$estimate + half)
  },
  classical_tail = function(x, record, null) {
    stats::pt(-abs(x$estimate - null) / x$se, record$df)
  },
  # A published estimate is rounded to a tenth of its standard error or so.
  coincidence = function(data) {
    ifelse(signif(data$estimate, 8) == data$estimate, 0.1, 1e-7)
  },
  axis = "Value",
  pivot = function(record) {
    df <- unique(signif(rust_range(record$df), 6))
    t <- paste("t with", paste(df, collapse = " to "), "df")
    if (df[[1]] == Inf) "z" else paste0(if (record$moderated) "moderated ", t)
  },
  premise = function(record) {
    known <- rust_range(record$df)[[1]] == Inf
    errors <- if (known) "are known." else "have those df."
    if (!record$moderated) {
      paste("Exactness needs normal estimates whose standard errors", errors)
    }
  }
)
