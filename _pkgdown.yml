# docs/ holds the maintainers' pages, so the site is built elsewhere.
destination: .dev/site

template:
  bootstrap: 5

reference:
  - title: Intervals
    contents:
      - fab_interval
      - fab_coef
      - fab_estimates
      - fab_means
      - fab_binomial
      - fab_risk_difference
      - fab_odds_ratio
      - fab_subgroups
      - fab_select
      - fab_monitor
  - title: Regions for several parameters
    contents: [fab_joint, fab_joint-methods, fab_multinomial]
  - title: Regression
    contents: [fab_lm, fab_lm-methods, predict.fab_lm, augment.fab_lm, fab_contrast, as_lm]
  - title: Working with results
    contents: [fab_interval-methods, fab_pvalue, fab_pieces, fab_prior]
  - title: Priors
    contents:
      - priors
      - prior_spike_slab
      - prior_custom
      - prior_adaptive
      - prior_guarded
      - prior_match
      - prior_beta
      - prior_blend
      - format.fab_prior
      - fab_spending
  - title: Plots
    contents: [plot.fab_interval, plot.fab_prior, plot.fab_multinomial]
  - title: Data and options
    contents: [gse73002, fab-tables, fabcr-package]

articles:
  - title: Articles
    navbar: ~
    contents: [fabcr, many-effects, trials, monitoring, reporting, method, regression]
