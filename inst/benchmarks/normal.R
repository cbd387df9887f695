# Normal estimates with a fixed prior.

sections$tables <- function() {
  d <- effects(1e7)
  classical <- function() z_interval(d)
  compare(
    "10^7 horseshoe, z / base R",
    function() fab_interval(d$y, d$se),
    classical,
    1.4
  )
  compare(
    "10^7 horseshoe, 10 df / base R",
    function() fab_interval(d$y, d$se, df = 10),
    classical,
    2
  )
  if (has_proc) {
    used <- peak_memory(
      bquote(d <- .(effects)(1e7)),
      quote(fab_interval(d$y, d$se))
    )
    report("10^7 horseshoe, memory / its four new columns", used / 28e7, 1.5)
  }
}

sections$rows <- function() {
  d <- effects(1e6)
  row <- function(work, target, prior, df = Inf) {
    compare(
      paste(work, "/ `pnorm()`"),
      function() fab_interval(d$y, d$se, prior, df = df),
      function() stats::pnorm(d$y),
      target,
      times = 3
    )
  }
  row("Gaussian in data units", 20, prior_gaussian(1, units = "data"))
  row("Laplace in data units", 20, prior_laplace(1, units = "data"))
  scaled <- prior_horseshoe(0.3, units = "data")
  row("Scaled horseshoe in data units", 200, scaled)
  row("Horseshoe, a df for each row", 200, "horseshoe", d$df)
  row("Both at once", 200, scaled, d$df)
  over_t <- function(work, prior) {
    compare(
      paste(work, "/ the t interval"),
      function() fab_interval(d$y, d$se, prior, df = d$df),
      function() {
        half <- stats::qt(0.975, d$df) * d$se
        data.frame(lower = d$y - half, upper = d$y + half)
      },
      2,
      times = 3
    )
  }
  over_t("Horseshoe, a df for each row", "horseshoe")
  over_t("Both at once", scaled)
  result <- fab_interval(d$y, d$se)
  compare(
    "`fab_pvalue()` at the prior's centre / `pnorm()`",
    function() fab_pvalue(result),
    function() stats::pnorm(d$y),
    2
  )
}

sections$single <- function() {
  y <- effects(2000)$y
  ours <- function() {
    for (one in y) {
      fab_interval(one, 1)
    }
  }
  report("One interval in a loop, microseconds", seconds(ours) / 2000 * 1e6)
  sample <- stats::rnorm(10)
  compare(
    "One interval / `t.test()`",
    ours,
    function() {
      for (one in y) {
        stats::t.test(sample)
      }
    },
    2.5
  )
  if (installed("FABInference")) {
    theirs <- getExportedValue("FABInference", "fabzCI")
    compare(
      "One interval / `fabzCI()`",
      ours,
      function() {
        for (one in y) {
          theirs(one, 0, 1, 1)
        }
      },
      1
    )
  }
}

# The looks lie from 2% of the plan to twice it.
sections$monitoring <- function() {
  share <- stats::runif(1e6, 0.02, 2)
  se <- 1 / sqrt(share)
  y <- stats::rnorm(1e6, stats::rt(1e6, 4), se)
  cost <- function(work, looks, target = NA) {
    rows <- seq_len(nrow(looks))
    both <- seconds(
      function() fab_monitor(looks, fraction = share[rows]),
      function() stats::pnorm(y),
      times = 3
    )
    report(
      paste0(work, ": `pnorm()` values a look"),
      both[[1]] / nrow(looks) / (both[[2]] / 1e6),
      target,
      detail = sprintf("%.3g s", both[[1]])
    )
  }
  cost("10^6 looks, Inf df", fab_interval(y, se), 100)
  cost("10^6 looks, a df for each", fab_interval(y, se, df = 1000 * share), 100)
  cost("10^5 looks at risk ratios", do.call(fab_risk_ratio, two_arms(1e5)))
}

sections$selection <- function() {
  d <- effects(1e6)
  for (df in c(Inf, 10)) {
    y <- d$y / sqrt(if (df < Inf) stats::rchisq(1e6, df) / df else 1)
    all <- fab_interval(y, d$se, df = df)
    chosen <- nrow(fab_select(all))
    both <- seconds(function() fab_select(all), function() stats::pnorm(y))
    report(
      paste("Selecting among 10^6,", df, "df: `pnorm()` values a chosen row"),
      both[[1]] / chosen / (both[[2]] / 1e6),
      1000,
      detail = sprintf("%.3g s for %d rows", both[[1]], chosen)
    )
  }
}
