# The likelihoods that compare two risks by their score. A record's `exact` says
# whether the score's own p-value is used, or only ranks the tables.

# `test` names the score. `rough(data)` gives an `estimate` of what the prior is
# for, and its `variance`, which are finite for any counts in arms that are not
# empty.
risk_likelihood <- function(label, test, ...) {
  two_group_likelihood(
    label,
    c("n1", "n2"),
    classical_prior = function() prior_flat(),
    use = "normal",
    learner = "risks",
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
  estimate = function(data) {
    estimate <- data$x1 / data$n1 - data$x2 / data$n2
    replace(estimate, is.nan(estimate), NA)
  },
  rough = function(data) {
    variance <- function(x, n) (x + 1) * (n - x + 1) / (n + 2)^3
    list(
      estimate = data$x1 / data$n1 - data$x2 / data$n2,
      variance = variance(data$x1, data$n1) + variance(data$x2, data$n2)
    )
  }
)

likelihoods$risk_ratio <- risk_likelihood(
  "risk ratio",
  "the score, corrected for skewness",
  estimate = function(data) {
    estimate <- (data$x1 / data$n1) / (data$x2 / data$n2)
    replace(estimate, is.nan(estimate), NA)
  },
  rough = function(data) {
    share <- data$n1 / (data$n1 + data$n2)
    arm <- function(x, n, added) {
      risk <- (x + added) / (n + 2 * added)
      list(log = log(risk), variance = (1 - risk) / (x + 0.5))
    }
    first <- arm(data$x1, data$n1, share)
    second <- arm(data$x2, data$n2, 1 - share)
    list(
      estimate = first$log - second$log,
      variance = first$variance + second$variance
    )
  }
)
