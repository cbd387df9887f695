# Every element within `absolute + relative * |expected|`.
expect_near <- function(
  actual,
  expected,
  absolute = 0,
  relative = 0,
  info = NULL
) {
  actual <- as.double(unlist(actual))
  expected <- as.double(unlist(expected))
  excess <- abs(actual - expected) - (absolute + relative * abs(expected))
  excess[which(actual == expected | is.na(actual) & is.na(expected))] <- 0
  worst <- which.max(replace(excess, is.na(excess), Inf))
  testthat::expect(
    length(expected) %in%
      c(1, length(actual)) &&
      length(actual) > 0 &&
      isTRUE(all(excess <= 0)),
    sprintf(
      "Element %d is %.15g, not %.15g.",
      worst,
      actual[worst],
      rep_len(expected, length(actual))[worst]
    ),
    info = info
  )
}

expect_refused <- function(code, pattern) {
  testthat::expect_error(code, pattern, class = "fabcr_error")
}

expect_warned <- function(code, pattern) {
  testthat::expect_warning(code, pattern, class = "fabcr_warning")
}

# A share of `n` trials that is within four standard errors of `level`.
expect_coverage <- function(covered, level, info = NULL) {
  margin <- 4 * sqrt(level * (1 - level) / length(covered))
  expect_near(mean(covered), level, margin, info = info)
}

ends <- function(x) cbind(x$focal, x$lower, x$upper)

# Whether each row's region, with its gaps, holds `truth`.
covers <- function(x, truth) {
  pieces <- fab_pieces(x)
  truth <- rep_len(truth, nrow(x))[pieces$row]
  seq_len(nrow(x)) %in%
    pieces$row[pieces$lower <= truth & truth <= pieces$upper]
}

reference <- function(name) {
  utils::read.csv(testthat::test_path("reference", paste0(name, ".csv")))
}

# The vector in a cell of a reference table.
numbers <- function(text) scan(text = as.character(text), quiet = TRUE)

prior_gallery <- function() {
  list(
    horseshoe = prior_horseshoe(),
    gaussian = prior_gaussian(2),
    laplace = prior_laplace(0.5, 1, "data"),
    flat = prior_flat(),
    small = prior_horseshoe(0.05, units = "data"),
    beta_prime = prior_beta_prime(2, 0.1),
    student = prior_student_t(4, 2),
    spike = prior_spike_slab(0.99, prior_gaussian(10)),
    spike_tail = prior_spike_slab(0.9, "horseshoe"),
    flat_spike = prior_flat_spike(0.001),
    tilt = prior_tilt(-0.7),
    mixture = prior_mixture(c(7, 3), c(-1, 3), c(0, 1), "data"),
    custom = prior_custom(function(t) stats::dt(t, 3) * stats::plogis(t))
  )
}

# What printing shows, on one line.
printed <- function(x, ...) {
  gsub(" +", " ", paste(utils::capture.output(print(x, ...)), collapse = " "))
}

expect_claim <- function(x, claim, info = NULL) {
  shown <- sub(".*Coverage: ([^(]*) \\(.*", "\\1", printed(x))
  testthat::expect_identical(shown, claim, info = info)
}

# Replaces one of the package's functions by `wrap()` of it, until `env` ends.
local_wrapped <- function(name, wrap, env = parent.frame()) {
  space <- asNamespace("fabcr")
  set <- function(value) {
    unlockBinding(name, space)
    assign(name, value, space)
    lockBinding(name, space)
  }
  original <- space[[name]]
  withr::defer(set(original), env)
  set(wrap(original))
}

count_calls <- function(name, code) {
  count <- 0
  local_wrapped(name, function(original) {
    function(...) {
      count <<- count + 1
      original(...)
    }
  })
  force(code)
  count
}
