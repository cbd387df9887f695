#' Methods for joint regions
#'
#' Each shows a [joint region][fab_joint] beside the classical ellipsoid. The
#' bounds are the region's least and greatest values. They hold simultaneously
#' for every linear combination, as Scheffe's do, and so are wider than separate
#' intervals. Each can hold 0 although the region does not, so `print()` also
#' gives the [test][fab_pvalue] that all the parameters are 0, or are the null
#' that their model states.
#'
#' For two parameters `plot()` draws the region and the ellipse. For any other
#' number it draws the bounds. `ggplot2::autoplot()` takes the same arguments
#' and returns a ggplot.
#'
#' @param x,object A `fab_joint`.
#' @param parm A character or numeric vector: the names or positions of the
#'   parameters wanted. All of them by default.
#' @param level,conf.level A number between 0 and 1. The default is the level of
#'   the region; another is computed afresh.
#' @param L `NULL`, or a numeric matrix with a column for each of the region's
#'   parameters, or a vector for one row. Each row is a linear combination to
#'   bound in place of the parameters. If the columns have names, those that are
#'   all 0 may be left out.
#' @param digits A whole number: the significant digits to show.
#' @param n A whole number, or `Inf`: the most parameters to show. By default,
#'   up to 30 are shown whole, and of more only the first 10.
#' @param ... For `plot()`, any of `main`, `sub`, `xlab`, `ylab`, `xlim`, `ylim`
#'   and `col`. For `tidy()` and `glance()`, what [other packages][fab-tables]
#'   pass. Otherwise it must be empty.
#' @param conf.int `TRUE` or `FALSE`: whether to include the bounds.
#' @param exponentiate `TRUE` or `FALSE`: whether to undo the logarithm in every
#'   number, as for odds ratios. Its base is e, unless the model states another.
#' @return `confint()` returns a matrix of lower and upper bounds. `tidy()`
#'   returns a data frame with the columns `term`, `estimate`, `conf.low`,
#'   `conf.high`, `focal`, `classical.low` and `classical.high`. `glance()`
#'   returns one row, with the volume ratio, the `p.value` of that test and a
#'   model's `nobs`. `print()` and `plot()` return `x` invisibly.
#' @examples
#' region <- fab_joint(lm(weight ~ group, PlantGrowth))
#' tidy(region)
#' confint(region, L = rbind(`trt2 - trt1` = c(-1, 1)))
#' plot(region)
#' @name fab_joint-methods
NULL

#' @rawNamespace S3method(p_values, fab_joint, joint_p_values)
joint_p_values <- function(object, null, defaulted) {
  input <- joint_input(object)
  null <- if (defaulted) object[["null"]] %||% 0 else null
  if (length(null) == 1 && is.null(c(names(null), dim(null)))) {
    null <- rep(as_numbers(null, "null"), length(object$estimate))
  } else if (length(object$estimate) == 1 && is.null(dim(null))) {
    null <- cbind(as_numbers(null, "null"))
  }
  labels <- colnames(null) %||% names(null)
  matched <- names(object$estimate) %in% labels
  if (any(matched) && !all(matched)) {
    abort(
      "`null` names some of the parameters, but not ",
      enumerate(dQuote(names(object$estimate)[!matched], FALSE)),
      "."
    )
  }
  null <- t(null_rows(null, object$estimate, "value", "parameters"))
  known <- colSums(is.na(null)) == 0
  null <- null[, known, drop = FALSE]
  whitened <- whiten(object$whitening, null - object$prior$location)$values
  p <- rep(NA_real_, length(known))
  if (any(known)) {
    p[known] <- run_rust(rust_joint_p_values, input, c(whitened))
  }
  if (object$rank < nrow(null)) {
    possible <- whiten(object$whitening, null - object$estimate)$possible
    p[known][!possible] <- 0
    if (!all(possible)) {
      warn(
        "`null` breaks the linear relations that the estimates obey, so its ",
        "p-value is 0: see ",
        name_rows(which(known)[!possible]),
        "."
      )
    }
  }
  p
}

# The `bounds` and the `classical` ones, which are kept for the region's level.
joint_bounds <- function(region, level, combinations = NULL, arg = "level") {
  check_version(region$version)
  level <- check_level(level %||% region$level, arg)
  if (level == region$level && is.null(combinations)) {
    return(region)
  }
  joint_shape(region, level, combinations)
}

#' @rdname fab_joint-methods
#' @export
confint.fab_joint <- function(
  object,
  parm,
  level = NULL,
  L = NULL, # nolint: object_name_linter.
  ...
) {
  check_dots(...)
  combinations <- if (!is.null(L)) as_combinations(L, names(object$estimate))
  refuse_rows(anyNA(combinations), "L", "free of missing values")
  bounds <- joint_bounds(object, level, combinations)$bounds
  if (missing(parm)) {
    return(bounds)
  }
  term <- if (is.null(L)) object[["term"]]
  rows <- new_rows(nrow(bounds), rownames(bounds), term)
  bounds[select_rows(parm, rows), , drop = FALSE]
}

#' @rdname fab_joint-methods
#' @export
tidy.fab_joint <- function(
  x,
  level = NULL,
  conf.level = level,
  ...,
  conf.int = TRUE,
  exponentiate = FALSE
) {
  tolerate_dots(list(...), tidy.fab_joint)
  back <- shown_scale(x, check_flag(exponentiate, "exponentiate"))
  shape <- joint_bounds(x, conf.level)
  values <- list(
    estimate = x$estimate,
    conf.low = shape$bounds[, 1],
    conf.high = shape$bounds[, 2],
    focal = x$focal,
    classical.low = shape$classical[, 1],
    classical.high = shape$classical[, 2]
  )
  if (!check_flag(conf.int, "conf.int")) {
    values <- values[c("estimate", "focal")]
  }
  values <- lapply(values, function(column) back(unname(column)))
  list2DF(c(list(term = names(x$estimate)), values))
}

#' @rdname fab_joint-methods
#' @export
glance.fab_joint <- function(x, ...) {
  tolerate_dots(list(...), glance.fab_joint)
  check_version(x$version)
  row <- data.frame(
    parameters = length(x$estimate),
    rank = x$rank,
    df = x$df,
    conf.level = x$level,
    prior = format(x$prior),
    volume.ratio = x$volume_ratio,
    log.volume.ratio = x$log_volume_ratio,
    p.value = null_p_value(x)
  )
  row$nobs <- x[["nobs"]]
  row
}

#' @rdname fab_joint-methods
#' @export
print.fab_joint <- function(
  x,
  digits = max(3, getOption("digits") - 3),
  n = NULL,
  ...
) {
  check_dots(...)
  check_version(x$version)
  size <- length(x$estimate)
  details <- prior_details(x$prior)
  if (length(unique(x$prior$location)) > 1 && length(details) > 0) {
    details[["location"]] <- "a location for each"
  }
  say(
    paste(percent(x$level), "FAB region for", plural(size, "parameter")),
    if (x$rank < size) paste(" of rank", x$rank),
    paste0(": ", prior_phrase(x$prior, details))
  )
  say_coverage(x$coverage, describe_joint_pivot(x))
  say("Volume: ", format_volume(x), " times the classical ellipsoid's")
  table <- data.frame(x[c("estimate", "focal")], x$bounds, x$classical)
  names(table)[-(1:2)] <- c("lower", "upper", "Scheffe lower", "Scheffe upper")
  print_table(size, n, function(i) table[i, ], "parameter", digits = digits)
  cat("\n")
  say("The bounds hold simultaneously for every linear combination.")
  say_null_test(x, digits)
  if (x$pieces > 1) {
    say("The region has gaps: the bounds enclose ", x$pieces, " pieces.")
  }
  invisible(x)
}

# Where the estimates obey relations that the null breaks, it is just rejected.
null_p_value <- function(region) {
  offset <- cbind((region[["null"]] %||% 0) - region$estimate)
  possible <- whiten(region$whitening, offset)$possible
  if (possible) joint_p_values(region, 0, defaulted = TRUE) else 0
}

say_null_test <- function(region, digits) {
  p <- null_p_value(region)
  null <- region[["null"]] %||% 0
  held <- all(region$bounds[, 1] <= null & region$bounds[, 2] >= null)
  value <- unique(null)
  value <- if (length(value) == 1) format(value, digits = 4) else "its null"
  say(
    "FAB p-value for ",
    if (length(region$estimate) > 1) {
      if (length(unique(null)) == 1) "all being " else "each being "
    },
    paste0(value, ": ", format.pval(p, max(1, digits - 2)), "."),
    if (held && p <= 1 - region$level) {
      although <- paste("although every bound holds", value)
      paste0(" The region excludes that, ", although, ".")
    }
  )
}

describe_joint_pivot <- function(region) {
  if (region$df == Inf) {
    return(paste("chi-square with", region$rank, "df"))
  }
  paste("F with", region$rank, "and", signif(region$df, 6), "df")
}

# Three digits, from the logarithm where a double cannot hold the ratio.
format_volume <- function(region) {
  decades <- region$log_volume_ratio / log(10)
  if (abs(decades) < 300 || !is.finite(decades)) {
    return(format(region$volume_ratio, digits = 3))
  }
  sprintf("%.2fe%+d", 10^(decades %% 1), floor(decades))
}
