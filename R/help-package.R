#' fabcr: frequentist confidence regions assisted by Bayes
#'
#' A FAB region is narrower than the classical interval where a prior expects
#' the truth to be, and has exact coverage whatever the truth is. Start with
#' `vignette("fabcr")`.
#'
#' | Your data | Function | Prior |
#' | --- | --- | --- |
#' | a regression with mostly small effects | [fab_lm()] | `"horseshoe"` |
#' | the coefficients of another model | [fab_coef()] | `"horseshoe"` |
#' | many genes, or the studies of a review | [fab_coef()] | `"adaptive"` |
#' | many estimates with standard errors | [fab_interval()] | `"adaptive"` |
#' | one estimate and a plausible range | [fab_interval()] | [prior_match()] |
#' | the means of many groups | [fab_means()] | `"adaptive"` |
#' | many proportions | [fab_binomial()] | `"adaptive"` |
#' | many rates, or observed over expected | [fab_poisson()] | `"adaptive"` |
#' | a safety table | [fab_risk_difference()] | `"horseshoe"` |
#' | many lifts from A/B tests | [fab_risk_ratio()] | `"adaptive"` |
#' | a test that you look at every day | [fab_monitor()] | `"horseshoe"` |
#' | the odds in many 2 by 2 tables | [fab_odds_ratio()] | `"adaptive"` |
#' | many pairs of rates | [fab_rate_ratio()] | `"adaptive"` |
#' | rows along age, time or a map | any above | [prior_adaptive()]: `near` |
#' | new rows, and last year's | any above | [prior_adaptive()]: `from` |
#' | a treatment's effect in subgroups | [fab_subgroups()] | its default |
#' | the top of a list of effects | [fab_select()] | that of the list |
#' | several coefficients at once | [fab_joint()] | `"horseshoe"` |
#' | one table of counts in categories | [fab_multinomial()] | its default |
#'
#' Where most effects are clearly significant, or a few groups differ widely,
#' the classical intervals are a little narrower.
#'
#' # Options
#'
#' * `fabcr.threads`, a whole number: the threads to use. By default, one for
#'   each core. Results do not depend on it.
#' * `fabcr.progress`, `TRUE` or `FALSE`: whether work that takes more than two
#'   seconds draws a progress bar. By default it does in interactive use.
#'
#' # Conditions
#'
#' Errors have the class `fabcr_error`, and warnings `fabcr_warning`. Long work
#' can be interrupted. Nothing reads or moves the random seed.
#'
#' # Large jobs
#'
#' Results, fits and priors are plain R data, so they can be saved and sent to
#' other processes. To spread a job over a cluster, forked processes or the
#' future package, give each worker a block of rows and one thread, and join the
#' blocks with `rbind()`, as in the example. An adaptive prior is then learnt
#' within each block.
#'
#' @references Cortinovis, S. and Caron, F. (2024). Bayes-assisted confidence
#'   regions: focal point estimator and bounded-influence priors.
#'   \doi{10.48550/arXiv.2410.20169}
#' @examples
#' effects <- data.frame(estimate = sin(1:1000), se = 1, df = 4 + 1:1000)
#' blocks <- split(effects, cut(seq_len(nrow(effects)), 2, labels = FALSE))
#'
#' cluster <- parallel::makeCluster(1)
#' parts <- parallel::parLapply(cluster, unname(blocks), function(block) {
#'   options(fabcr.threads = 1)
#'   fabcr::fab_interval(estimate, se, df = df, data = block)
#' })
#' parallel::stopCluster(cluster)
#' do.call(rbind, parts)
#' @keywords internal
"_PACKAGE"
