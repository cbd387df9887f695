#' An exact FAB region for multinomial probabilities
#'
#' The region holds every probability vector whose exact p-value exceeds
#' `1 - level`. Test one with [fab_pvalue()], bound each category with
#' `confint()`, and draw three categories with `plot()`.
#'
#' `confint()` gives simultaneous intervals for the categories, in two ways:
#'
#' * `method = "region"` gives bounds that contain the whole region. Each is
#'   found by discarding parts of the simplex in which the p-value is provably
#'   too small, until the bound is within `resolution` of a point of the region
#'   or a fixed amount of work is spent. With five or more categories, or four
#'   and thousands of observations, the work usually runs out first. The bounds
#'   are then valid but wide, and a warning
#'   says so if they may be far outside the region.
#' * `method = "bonferroni"` gives one [exact binomial region][fab_binomial] for
#'   each category, under the beta prior that the Dirichlet implies for it, at
#'   the level `1 - (1 - level) / categories`. It is quick for a table of any
#'   size, and with four or more categories it is usually the narrower. These
#'   intervals need not contain the region.
#'
#' Choose the method before seeing the intervals.
#'
#' # Large tables
#'
#' The region can be made for any table. With three or more categories a p-value
#' is a sum over outcomes, which grows with the table and with the distance of
#' the null from the data. A sum that would take more than about 20 seconds is
#' refused at once, and so are the region's bounds if they need such sums. For a
#' null near the region, that allows about a million observations in 4
#' categories, 10,000 in 6, 1,000 in 8 and 300 in 10.
#'
#' @param x Numeric, or a one-way [table()]: the count in each category. For
#'   `print()`, `tidy()` and `glance()`, a `fab_multinomial`.
#' @param prior A [prior_dirichlet()], or the string `"flat"` or `"jeffreys"`.
#' @param level,conf.level A number between 0 and 1: the confidence level. For
#'   `confint()` and `tidy()`, the region's by default.
#' @param object A `fab_multinomial`.
#' @param parm A character or numeric vector: the names or positions of the
#'   categories wanted. All of them by default.
#' @param resolution A positive number: how far outside the region a bound may
#'   be when its search stops. The default is 0.001, or a tenth of the largest
#'   possible standard error if that is less.
#' @param effort A positive number: a multiple of the default work, which takes
#'   a few seconds.
#' @param method A string: `"region"` or `"bonferroni"`.
#' @param digits A whole number: the significant digits to show.
#' @param ... For `tidy()` and `glance()`, what [other packages][fab-tables]
#'   pass. Otherwise it must be empty.
#' @param conf.int `TRUE` or `FALSE`: whether to include the bounds.
#' @param exponentiate `FALSE`: probabilities are not on a log scale.
#' @return A list of class `fab_multinomial`, which inherits from `fab_region`,
#'   with `counts`, `estimate`, `focal`, `level` and `prior`. The focal point is
#'   the vector whose log odds are the posterior means.
#'
#'   `confint()` returns a matrix of lower and upper bounds. For the region's
#'   own, its attribute `resolution` is the most by which any of them overstates
#'   the region. `tidy()` returns a data frame with a row for each category, and
#'   `glance()` one with a single row.
#' @examples
#' region <- fab_multinomial(c(a = 12, b = 3, c = 0), prior_dirichlet(5))
#' region
#' fab_pvalue(region, c(0.6, 0.3, 0.1))
#' confint(region, resolution = 0.01)
#' plot(region)
#'
#' classes <- fab_multinomial(margin.table(Titanic, 1))
#' confint(classes, method = "bonferroni")
#' @export
fab_multinomial <- function(x, prior = prior_dirichlet(1), level = 0.95) {
  check_given("x")
  prior <- as_prior(prior, "multinomial")
  if (sum(dim(x) > 1) > 1) {
    abort("`x` must be a vector, with one count for each category.")
  }
  counts <- stats::setNames(as_counts(x, "x"), names_of(x))
  prior <- align_prior(prior, rows_of(x))
  refuse_rows(is.na(counts), "x", "free of missing values", names(counts))
  k <- length(counts)
  if (k < 2) {
    abort("`x` must have at least 2 categories, not ", k, ".")
  }
  if (!length(prior$alpha) %in% c(1, k)) {
    refuse_length("alpha", "one value, or one", paste(k, "categories"))
  }
  n <- sum(counts)
  if (n > largest_count) {
    abort("`x` must add up to at most ", largest_count, ".")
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
  structure(region, class = c("fab_multinomial", "fab_region"))
}

multinomial_input <- function(region) {
  check_version(region$version)
  counts <- unname(region$counts)
  list(counts = counts, alpha = recycle(region$prior$alpha, length(counts)))
}

category_names <- function(region) {
  unique_names(all_names(region$counts))
}

# Each category against the rest. With two categories that is the region itself.
as_binomial <- function(region, level = region$level) {
  model <- multinomial_input(region)
  prior <- dirichlet_margin(model$alpha)
  counts <- stats::setNames(model$counts, category_names(region))
  fab_binomial(counts, sum(counts), prior, level)
}

# Probabilities written to a few digits must still add up to 1 this closely.
total_tolerance <- 1e-6

#' @rawNamespace S3method(p_values, fab_multinomial, multinomial_p_values)
multinomial_p_values <- function(object, null, defaulted) {
  if (defaulted) {
    refuse_no_null()
  }
  k <- length(object$counts)
  null <- null_rows(null, object$counts, "probability", "categories")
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
    p[known] <- fab_pvalue(as_binomial(object)[1, ], null[, 1])
  } else if (any(known)) {
    model <- multinomial_input(object)
    p[known] <- run_rust(rust_multinomial_p_values, model, c(t(null)))
  }
  p
}

#' @rdname fab_multinomial
#' @export
confint.fab_multinomial <- function(
  object,
  parm,
  level = NULL,
  resolution = NULL,
  effort = 1,
  method = "region",
  ...
) {
  check_dots(...)
  level <- check_level(level %||% object$level)
  names <- category_names(object)
  rows <- seq_along(names)
  if (!missing(parm)) {
    rows <- select_rows(parm, rows_of(object$counts))
  }
  resolution <- if (is.null(resolution)) {
    default_resolution(object)
  } else {
    check_shape(resolution, "resolution")
  }
  effort <- check_shape(effort, "effort")
  shape <- function(values) {
    labels <- list(names, tail_labels(level))
    matrix(values, ncol = 2, dimnames = labels)[rows, , drop = FALSE]
  }
  if (check_choice(method, c("region", "bonferroni"), "method") != "region") {
    each <- 1 - (1 - level) / length(names)
    return(shape(confint(as_binomial(object, each))))
  }
  bounds <- lapply(multinomial_bounds(object, level, resolution, effort), shape)
  slack <- abs(bounds$outer - bounds$inner)
  widths <- bounds$outer[, 2] - bounds$outer[, 1]
  if (any(slack > pmax(resolution, loose_share * widths))) {
    warn(
      "These bounds are valid, but may be up to ",
      format(max(slack), digits = 2),
      " outside the region. `method = \"bonferroni\"` is usually narrower ",
      "for a table like this."
    )
  }
  structure(bounds$outer, resolution = max(0, slack))
}

default_resolution <- function(region) {
  min(0.001, 0.05 / sqrt(sum(region$counts)))
}

# A bound that may be outside the region by this share of its interval's width
# deserves a warning.
loose_share <- 0.1

# The region does not pass the `outer` bounds, and reaches the `inner` ones.
multinomial_bounds <- function(region, level, resolution, effort) {
  if (length(region$counts) == 2) {
    exact <- confint(as_binomial(region, level))
    return(list(outer = exact, inner = exact))
  }
  model <- multinomial_input(region)
  bounds <- run_rust(rust_multinomial_bounds, model, level, resolution, effort)
  list(
    outer = matrix(bounds[c(TRUE, FALSE)], ncol = 2),
    inner = matrix(bounds[c(FALSE, TRUE)], ncol = 2)
  )
}

#' @rdname fab_multinomial
#' @export
tidy.fab_multinomial <- function(
  x,
  level = NULL,
  resolution = NULL,
  effort = 1,
  method = "region",
  ...,
  conf.level = level,
  conf.int = TRUE,
  exponentiate = FALSE
) {
  tolerate_dots(list(...), tidy.fab_multinomial)
  check_version(x$version)
  check_ratios(x, exponentiate)
  table <- data.frame(term = category_names(x), estimate = unname(x$estimate))
  if (check_flag(conf.int, "conf.int")) {
    rows <- seq_along(x$counts)
    bounds <- unname(confint(x, rows, conf.level, resolution, effort, method))
    table$conf.low <- bounds[, 1]
    table$conf.high <- bounds[, 2]
  }
  table$focal <- unname(x$focal)
  table
}

#' @rdname fab_multinomial
#' @export
glance.fab_multinomial <- function(x, ...) {
  tolerate_dots(list(...), glance.fab_multinomial)
  check_version(x$version)
  data.frame(
    parameters = length(x$counts),
    rank = length(x$counts) - 1L,
    conf.level = x$level,
    prior = format(x$prior),
    nobs = sum(x$counts)
  )
}

#' @rdname fab_multinomial
#' @export
print.fab_multinomial <- function(
  x,
  digits = max(3, getOption("digits") - 3),
  ...
) {
  check_dots(...)
  check_version(x$version)
  say(percent(x$level), " FAB region: ", format(x$prior))
  say("Coverage: exact (multinomial counts; at least ", percent(x$level), ")")
  table <- data.frame(count = x$counts, x[c("estimate", "focal")])
  row.names(table) <- category_names(x)
  print_table(nrow(table), Inf, function(i) table, "category", digits = digits)
  cat("\nconfint() bounds each category, and fab_pvalue() tests a vector.\n")
  invisible(x)
}
