# The exact sum walks at most this many outcomes, which takes a few seconds.
most_outcomes <- 2e8

# The walk recurses once for each category.
most_categories <- 1000

#' An exact FAB region for multinomial probabilities
#'
#' The region holds every probability vector whose exact p-value exceeds
#' `1 - level`. Test one with [fab_pvalue()], bound each category with
#' `confint()`, and draw three categories with `plot()`.
#'
#' With three or more categories the p-value is a sum over outcomes, of which
#' there may be at most 2e8. That allows 19,998 observations in 3 categories,
#' 1,060 in 4, 260 in 5 and 29 in 10. There may be at most 1,000 categories.
#'
#' The bounds of `confint()` always contain the whole region, so they hold
#' simultaneously. Each is found by discarding parts of the simplex in which
#' the p-value is provably too small, until the bound is within `resolution` of
#' a point of the region or a fixed amount of work is spent. With four or more
#' categories the work usually runs out first.
#'
#' @param x Numeric, or a one-way [table()]: the count in each category. For
#'   `print()`, a `fab_region`.
#' @param prior A [prior_dirichlet()], or the string `"flat"` or `"jeffreys"`.
#' @param level A number between 0 and 1: the confidence level. For
#'   `confint()` and `tidy()`, the region's by default.
#' @param object A `fab_region`.
#' @param parm A character or numeric vector: the names or positions of the
#'   categories wanted. All of them by default.
#' @param resolution A positive number: how far outside the region a bound may
#'   be when its search stops.
#' @param effort A positive number: a multiple of the default work, which takes
#'   a few seconds.
#' @param digits A whole number: the significant digits to show.
#' @param ... For `tidy()`, passed to `confint()`. Otherwise it must be empty.
#' @return A list of class `fab_region`, with `counts`, `estimate`, `focal`,
#'   `level` and `prior`. The focal point is the vector whose log odds are the
#'   posterior means.
#'
#'   `confint()` returns a matrix of lower and upper bounds. Its attribute
#'   `resolution` is the most by which any of them overstates the region.
#' @examples
#' region <- fab_multinomial(c(a = 12, b = 3, c = 0), prior_dirichlet(5))
#' region
#' fab_pvalue(region, c(0.6, 0.3, 0.1))
#' confint(region, resolution = 0.01)
#' plot(region)
#' @export
fab_multinomial <- function(x, prior = prior_dirichlet(1), level = 0.95) {
  check_given("x")
  prior <- as_count_prior(prior, "dirichlet")
  if (sum(dim(x) > 1) > 1) {
    abort("`x` must be a vector, with one count for each category.")
  }
  counts <- stats::setNames(as_counts(x, "x"), names_of(x))
  refuse_rows(is.na(counts), "x", "free of missing values", names(counts))
  k <- length(counts)
  if (k < 2 || k > most_categories) {
    abort(
      "`x` must have from 2 to ",
      most_categories,
      " categories, not ",
      k,
      "."
    )
  }
  if (!length(prior$alpha) %in% c(1, k)) {
    abort(
      "The prior's `alpha` has ",
      length(prior$alpha),
      " values, but there ",
      "are ",
      k,
      " categories."
    )
  }
  n <- sum(counts)
  if (k > 2 && lchoose(n + k - 1, k - 1) > log(most_outcomes)) {
    abort(
      "The exact sum is too large: ",
      plural(n, "observation"),
      " in ",
      k,
      " categories have more than the limit of ",
      plural(most_outcomes, "outcome"),
      ". Merge categories, or use ",
      "`fab_binomial()` for each."
    )
  }
  region <- list(
    counts = counts,
    estimate = counts / if (n > 0) n else NA,
    level = check_level(level),
    prior = prior,
    version = format_version
  )
  focal <- from_rust(rust_multinomial_focal(multinomial_input(region)))
  region$focal <- stats::setNames(focal, names(counts))
  structure(region, class = "fab_region")
}

multinomial_input <- function(region) {
  check_version(region$version)
  counts <- unname(region$counts)
  list(counts = counts, alpha = recycle(region$prior$alpha, length(counts)))
}

category_names <- function(region) {
  unique_names(names(region$counts) %||% character(length(region$counts)))
}

# Two categories are a binomial, whose solver has no limit on the count.
as_binomial <- function(region, level = region$level) {
  model <- multinomial_input(region)
  prior <- prior_beta(model$alpha, rev(model$alpha))
  counts <- stats::setNames(model$counts, category_names(region))
  fab_binomial(counts, sum(counts), prior, level)
}

# Probabilities written to a few digits must still add up to 1 this closely.
total_tolerance <- 1e-6

region_p_values <- function(region, null) {
  k <- length(region$counts)
  null <- if (is.data.frame(null)) as.matrix(null) else null
  if ((if (is.matrix(null)) ncol(null) else length(null)) != k) {
    abort(
      "`null` must have one probability for each of the ",
      k,
      " categories."
    )
  }
  # Names in another order say which category each probability is for.
  labels <- if (is.matrix(null)) colnames(null) else names(null)
  order <- match(names(region$counts), labels)
  null <- matrix(as_numbers(null, "null"), ncol = k)
  if (setequal(order, seq_len(k))) {
    null <- null[, order, drop = FALSE]
  }
  totals <- rowSums(null)
  refuse_rows(
    rowSums(null < 0) > 0 | abs(totals - 1) > total_tolerance,
    "null",
    "probabilities that are at least 0 and add up to 1"
  )
  known <- !is.na(totals)
  null <- null[known, , drop = FALSE] / totals[known]
  p <- rep(NA_real_, length(known))
  if (k == 2) {
    p[known] <- fab_pvalue(as_binomial(region)[1, ], null[, 1])
  } else if (any(known)) {
    model <- multinomial_input(region)
    p[known] <- run_rust(rust_multinomial_p_values, model, c(t(null)))
  }
  p
}

#' @rdname fab_multinomial
#' @export
confint.fab_region <- function(
  object,
  parm,
  level = NULL,
  resolution = 1e-3,
  effort = 1,
  ...
) {
  check_dots(...)
  level <- check_level(level %||% object$level)
  names <- category_names(object)
  rows <- if (missing(parm)) seq_along(names) else select_rows(parm, names)
  resolution <- check_shape(resolution, "resolution")
  effort <- check_shape(effort, "effort")
  if (length(names) == 2) {
    outer <- inner <- confint(as_binomial(object, level))
  } else {
    bounds <- run_rust(
      rust_multinomial_bounds,
      multinomial_input(object),
      level,
      resolution,
      effort
    )
    outer <- bounds[c(TRUE, FALSE)]
    inner <- bounds[c(FALSE, TRUE)]
  }
  shape <- function(values) {
    values <- matrix(
      values,
      ncol = 2,
      dimnames = list(names, tail_labels(level))
    )
    values[rows, , drop = FALSE]
  }
  structure(shape(outer), resolution = max(0, shape(abs(outer - inner))))
}

#' @rdname fab_multinomial
#' @export
tidy.fab_region <- function(x, level = NULL, ...) {
  bounds <- unname(confint(x, seq_along(x$counts), level, ...))
  data.frame(
    term = category_names(x),
    estimate = unname(x$estimate),
    conf.low = bounds[, 1],
    conf.high = bounds[, 2],
    focal = unname(x$focal)
  )
}

#' @rdname fab_multinomial
#' @export
print.fab_region <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  check_dots(...)
  check_version(x$version)
  say(percent(x$level), " FAB region: ", format(x$prior))
  say("Coverage: exact (multinomial counts; at least ", percent(x$level), ")")
  cat("\n")
  table <- data.frame(
    count = x$counts,
    estimate = x$estimate,
    focal = x$focal,
    row.names = category_names(x)
  )
  print(table, digits = digits)
  cat("\nconfint() bounds each category, and fab_pvalue() tests a vector.\n")
  invisible(x)
}
