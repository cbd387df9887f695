# The likelihoods that compare two risks by their score. A record's `exact` says
# whether the score's own p-value is used, or only ranks the tables.

# `test` names the score. For learning, `rough(x, n)` gives an `estimate` of one
# arm's risk or of its log, and its `variance`, which are finite for any counts.
risk_likelihood <- function(label, test, ...) {
  two_group_likelihood(
    label,
    c("n1", "n2"),
    classical_prior = function() prior_flat(),
    use = "normal",
    learner = "risks",
    # An exact test only takes its order of the tables from the guarded one.
    guard_bounds = function(record) !record$exact,
    pivot = function(record) {
      if (record$exact) {
        level <- percent(record$level)
        paste0(label, "s by an unconditional test; at least ", level)
      } else {
        paste0(label, "s by ", test)
      }
    },
    ...
  )
}

likelihoods$risk_difference <- risk_likelihood(
  "risk difference",
  "Miettinen and Nurminen's score",
  null = 0,
  check_null = function(null) {
    refuse_rows(abs(null) > 1, "null", "a difference of risks, from -1 to 1")
  },
  logarithmic = FALSE,
  takes_per = TRUE,
  estimate = function(data) {
    estimate <- data$x1 / data$n1 - data$x2 / data$n2
    replace(estimate, is.nan(estimate), NA)
  },
  rough = function(x, n) {
    risk <- (x + 1) / (n + 2)
    list(estimate = risk, variance = risk * (1 - risk) / (n + 2))
  }
)

likelihoods$risk_ratio <- risk_likelihood(
  "risk ratio",
  "the score, corrected for skewness",
  estimate = function(data) {
    estimate <- (data$x1 / data$n1) / (data$x2 / data$n2)
    replace(estimate, is.nan(estimate), NA)
  },
  rough = function(x, n) {
    risk <- (x + 0.5) / (n + 1)
    list(estimate = log(risk), variance = (1 - risk) / (x + 0.5))
  }
)
