# How time and memory grow with the rows.

sections$scaling <- function() {
  # Vectors under 32 MB can reuse memory that larger ones must ask the system
  # for. The first two routes cross that line, and the third does not.
  table <- quote(fab_interval(d$y, d$se))
  growth("base R z interval", 1e6, effects, quote(z_interval(d)), NA)
  growth("table from 10^6", 1e6, effects, table)
  growth("table from 5 million", 5e6, effects, table)
  growth(
    "data units",
    2e5,
    effects,
    quote(fab_interval(d$y, d$se, prior_laplace(units = "data")))
  )
  growth(
    "a df for each",
    5e4,
    effects,
    quote(fab_interval(d$y, d$se, df = d$df))
  )
  growth("adaptive", 1e5, effects, quote(fab_interval(d$y, d$se, "adaptive")))
  near <- quote(fab_interval(d$y, d$se, prior_adaptive(near = d$at)))
  growth("neighbours", 1e5, series, near, 13)
  growth("binomial", 2e4, counts, quote(fab_binomial(d$x, d$n)))
  growth("Poisson", 2e4, counts, quote(fab_poisson(d$x)))
  tall <- function(n) {
    list(x = matrix(stats::rnorm(19 * n), n), y = stats::rnorm(n))
  }
  growth("regression", 3e5, tall, quote(fab_lm(y ~ x, d)))
}
