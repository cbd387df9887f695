# The classical counterparts that results are compared with.

# The classical interval of each row. For a selected row, that is the region of
# the flat prior under the same selection.
classical_ends <- function(x) {
  method <- method_of(x)
  if (!is.null(method$selection)) {
    return(as.list(with_flat_prior(x))[c("lower", "upper")])
  }
  tail <- (1 - method$level) / 2
  if (method$model == "binomial") {
    return(list(
      lower = stats::qbeta(tail, x$x, x$n - x$x + 1),
      upper = stats::qbeta(tail, x$x + 1, x$n - x$x, lower.tail = FALSE)
    ))
  }
  if (method$model == "poisson") {
    return(list(
      lower = ifelse(x$x == 0, 0, stats::qgamma(tail, x$x) / x$exposure),
      upper = stats::qgamma(tail, x$x + 1, lower.tail = FALSE) / x$exposure
    ))
  }
  half <- x$se * stats::qt(tail, method$df, lower.tail = FALSE)
  list(lower = x$estimate - half, upper = x$estimate + half)
}

with_flat_prior <- function(x) {
  method <- method_of(x)
  method$prior <- prior_flat()
  solved_again(x, method)
}

# The widths of the regions and of their classical counterparts.
widths <- function(x) {
  classical <- if (is.null(method_of(x)$selection)) {
    ends <- classical_ends(x)
    ends$upper - ends$lower
  } else {
    region_widths(with_flat_prior(x))
  }
  list(fab = region_widths(x), classical = classical)
}

# Gaps do not count.
region_widths <- function(x) {
  width <- x$upper - x$lower
  broken <- which(x$pieces > 1)
  if (length(broken) > 0) {
    pieces <- fab_pieces(x[broken, ])
    width[broken] <- rowsum(pieces$upper - pieces$lower, pieces$row)
  }
  width
}

relative_width <- function(x) {
  both <- widths(x)
  ratio <- both$fab / both$classical
  replace(ratio, is.nan(ratio), NA)
}

# Twice the smaller tail.
classical_p_values <- function(x, null) {
  method <- method_of(x)
  tail <- switch(
    method$model,
    normal = stats::pt(-abs(x$estimate - null) / x$se, method$df),
    binomial = pmin(
      stats::pbinom(x$x, x$n, null),
      stats::pbinom(x$x - 1, x$n, null, lower.tail = FALSE)
    ),
    poisson = pmin(
      stats::ppois(x$x, null * x$exposure),
      stats::ppois(x$x - 1, null * x$exposure, lower.tail = FALSE)
    )
  )
  pmin(2 * tail, 1)
}
