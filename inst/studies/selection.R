# Coverage and width among the discoveries, by simulation.

# Each gives `n` true effects, and the prior that they were drawn from.
selection_settings <- list(
  `90% null, else normal` = list(
    draw = function(n) stats::rnorm(n, 0, 2) * (stats::runif(n) < 0.1),
    prior = fabcr::prior_spike_slab(0.9, fabcr::prior_gaussian(2))
  ),
  `All normal, sd 1.2` = list(
    draw = function(n) stats::rnorm(n, 0, 1.2),
    prior = fabcr::prior_gaussian(1.2)
  ),
  `80% null, else Laplace` = list(
    draw = function(n) {
      1.5 * (stats::rexp(n) - stats::rexp(n)) * (stats::runif(n) < 0.2)
    },
    prior = fabcr::prior_spike_slab(0.8, fabcr::prior_laplace(1.5))
  )
)

# `n` estimates with a standard error of 1, chosen at a false discovery rate of
# 5%. The width is from end to end, and `bias` is that of the focal point, away
# from 0.
run_selection <- function(setting, n = 4e5) {
  truth <- setting$draw(n)
  estimate <- stats::rnorm(n, truth)
  select <- function(prior, ...) {
    fabcr::fab_select(fabcr::fab_interval(estimate, 1, prior), fdr = 0.05, ...)
  }
  results <- list(
    `Benjamini-Yekutieli` = select("flat", adjust = "fcr"),
    `Conditional, flat` = select("flat"),
    `FAB, horseshoe` = select("horseshoe"),
    `FAB, learnt` = select("adaptive"),
    `FAB, true prior` = select(setting$prior)
  )
  rows <- as.integer(rownames(results[[1]]))
  unadjusted <- fabcr::fab_interval(estimate[rows], 1, "flat")
  measure <- function(result) {
    c(
      coverage = mean(fabcr::fab_pvalue(result, truth[rows]) > 0.05),
      width = mean(result$upper - result$lower),
      bias = mean(sign(result$estimate) * (result$focal - truth[rows]))
    )
  }
  t(vapply(c(list(Unadjusted = unadjusted), results), measure, numeric(3)))
}
