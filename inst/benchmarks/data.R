# The simulated inputs that the sections share.

# Nine effects in ten are null, and the rest are a few standard errors out.
effects <- function(n) {
  se <- stats::runif(n, 0.5, 2)
  truth <- (stats::runif(n) < 0.1) * stats::rnorm(n, 0, 4)
  list(y = stats::rnorm(n, truth, se), se = se, df = stats::runif(n, 3, 60))
}

# A curve at uneven positions, with a wave for every thousand rows.
series <- function(n) {
  at <- stats::runif(n, 0, n / 1000)
  se <- stats::runif(n, 0.5, 2)
  list(y = stats::rnorm(n, 8 * sinpi(2 * at), se), se = se, at = at)
}

design <- function(n, p) {
  x <- matrix(stats::rnorm(n * (p - 1)), n)
  list(x = x, y = stats::rnorm(n, x[, 1]))
}

counts <- function(n) {
  size <- sample(20:2000, n, replace = TRUE)
  list(x = stats::rbinom(n, size, stats::runif(n)), n = size)
}

z_interval <- function(d) {
  h <- 1.96 * d$se
  data.frame(lower = d$y - h, upper = d$y + h)
}

# Arms of 20 to 2000, or all of one `size`.
two_arms <- function(rows, size = 20:2000) {
  n <- matrix(size[sample.int(length(size), 2 * rows, replace = TRUE)], rows)
  logit <- stats::qlogis(stats::rbeta(rows, 2, 8))
  risk <- stats::plogis(c(logit + stats::rnorm(rows, sd = 0.3), logit))
  x <- matrix(stats::rbinom(2 * rows, n, risk), rows)
  list(x[, 1], n[, 1], x[, 2], n[, 2])
}
