# Slow, plain versions of the tests of two risks, from their definitions. They
# take the normal p-value from `fab_interval()`, and nothing else.

# `theta` is the difference, or the log of the ratio. `first` gives the first
# risk from the second, and `range` the second risks that are possible.
risk_measures <- list(
  difference = list(
    fit = function(...) fab_risk_difference(...),
    theta = identity,
    first = function(q2, theta) pmin(1, pmax(0, q2 + theta)),
    slope = function(theta) 1,
    range = function(theta) c(max(0, -theta), min(1, 1 - theta))
  ),
  ratio = list(
    fit = function(...) fab_risk_ratio(...),
    theta = log,
    first = function(q2, theta) pmin(1, q2 * exp(theta)),
    slope = exp,
    range = function(theta) c(0, min(1, exp(-theta)))
  )
)

# The likeliest second risk, by bisection of the log likelihood's slope.
likeliest_risk <- function(x1, n1, x2, n2, theta, measure) {
  pull <- function(x, n, q) {
    ifelse(x > 0, x / q, 0) - ifelse(x < n, (n - x) / (1 - q), 0)
  }
  low <- measure$range(theta)[[1]] + 0 * x1
  high <- measure$range(theta)[[2]] + 0 * x1
  for (step in 1:60) {
    q2 <- (low + high) / 2
    first <- measure$slope(theta) * pull(x1, n1, measure$first(q2, theta))
    rises <- (first + pull(x2, n2, q2) > 0) %in% TRUE
    low[rises] <- q2[rises]
    high[!rises] <- q2[!rises]
  }
  q2
}

plain_score <- function(x1, n1, x2, n2, theta, name) {
  measure <- risk_measures[[name]]
  q2 <- likeliest_risk(x1, n1, x2, n2, theta, measure)
  q1 <- measure$first(q2, theta)
  r <- measure$slope(theta)
  v1 <- q1 * (1 - q1) / n1
  v2 <- r^2 * q2 * (1 - q2) / n2
  se <- sqrt((v1 + v2) * (n1 + n2) / (n1 + n2 - 1))
  z <- (x1 / n1 - x2 / n2 - theta) / se
  if (name == "ratio") {
    g <- (v1 * (1 - 2 * q1) / n1 - r * v2 * (1 - 2 * q2) / n2) / (6 * se^3)
    g <- pmax(-0.5, pmin(0.5, g))
    shifted <- (x1 / n1 - r * x2 / n2) / se + g
    z <- 2 * shifted / (1 + sqrt(pmax(0, 1 + 4 * g * shifted)))
    se <- se / q1
  }
  list(z = z, se = se)
}

plain_score_p <- function(x1, n1, x2, n2, theta, prior, name) {
  at <- plain_score(x1, n1, x2, n2, theta, name)
  only <- x1 + x2 == 0 & (name == "ratio" | theta == 0) |
    x1 + x2 == n1 + n2 & theta == 0
  normal <- fab_interval(theta + ifelse(only, 0, at$z * at$se), at$se, prior)
  replace(fab_pvalue(normal, theta), only, 1)
}

# The largest chance, on a grid of risks, of a table that ranks as low.
plain_exact_p <- function(x1, n1, x2, n2, theta, prior, name) {
  measure <- risk_measures[[name]]
  all <- expand.grid(x1 = 0:n1, x2 = 0:n2)
  p <- matrix(plain_score_p(all$x1, n1, all$x2, n2, theta, prior, name), n1 + 1)
  extreme <- p <= p[x1 + 1, x2 + 1] * (1 + 1e-7)
  range <- measure$range(theta)
  q2 <- range[[1]] + diff(range) * sin(seq(0, pi / 2, length.out = 1001))^2
  q2 <- pmin(q2, 1)
  masses <- function(n, q) outer(0:n, q, function(x, q) stats::dbinom(x, n, q))
  first <- masses(n1, measure$first(q2, theta))
  max(colSums(first * (extreme %*% masses(n2, q2))))
}

# The chance that the region holds the truth, for each pair of these `risks`.
# Ratios run from 0.14 to 7.4.
enumerated_coverage <- function(name, n, risks, ...) {
  all <- expand.grid(x1 = 0:n[[1]], x2 = 0:n[[2]])
  result <- risk_measures[[name]]$fit(all$x1, n[[1]], all$x2, n[[2]], ...)
  pieces <- fab_pieces(result)
  q <- expand.grid(first = risks, second = risks)
  q <- q[name == "difference" | abs(log(q$first / q$second)) <= 2, ]
  covered <- function(q1, q2) {
    truth <- if (name == "ratio") q1 / q2 else q1 - q2
    masses <- Map(stats::dbinom, lapply(n, seq, from = 0), n, c(q1, q2))
    holds <- pieces$row[pieces$lower <= truth & truth <= pieces$upper]
    sum(outer(masses[[1]], masses[[2]])[holds])
  }
  mapply(covered, q$first, q$second)
}
