#' FAB intervals for group means
#'
#' Computes each group's mean and standard error from raw data, and by default
#' gives each group a prior [learnt from the other groups][prior_adaptive].
#' With normal observations, coverage is exact for every group, however far it
#' is from the rest. For groups along age, time or a map, give their positions,
#' as in `prior = prior_adaptive(near = ~age)`.
#'
#' Rows with a missing value are dropped, and so are groups with no rows. A
#' group of one has no variance of its own, so it gets the whole line unless
#' the variance is pooled.
#'
#' @param formula A formula, `response ~ group`. With several terms on the
#'   right, each combination of their values is a group. `response ~ 1` gives
#'   one mean. That has no others to learn from, so its default prior is the
#'   flat one, which gives the interval of [t.test()].
#' @param data A data frame, a list or an environment. By default, the
#'   environment of `formula`.
#' @param var.equal `TRUE` or `FALSE`: whether to pool the variance over the
#'   groups.
#' @inheritParams fab_interval
#' @return A [`fab_interval`][fab_interval-methods] with one row for each
#'   group, in the order of its levels, and with the group's size in `n`.
#' @examples
#' fab_means(weight ~ feed, chickwts)
#' fab_means(breaks ~ wool + tension, warpbreaks, var.equal = TRUE)
#' fab_means(weight ~ 1, PlantGrowth, prior = prior_horseshoe(location = 5))
#' @export
fab_means <- function(
  formula,
  data,
  prior = "adaptive",
  level = 0.95,
  var.equal = FALSE
) {
  check_given("formula")
  var.equal <- check_flag(var.equal, "var.equal")
  data <- if (!missing(data)) data
  frame <- group_frame(formula, data)
  y <- response_of(frame)
  groups <- groups_of(frame)
  group <- groups$group
  # One mean has no others to learn from.
  if (ncol(frame) == 1 && missing(prior)) {
    prior <- "flat"
  }
  by_group <- function(values, f) {
    vapply(split(values, group), f, 1, USE.NAMES = FALSE)
  }
  size <- by_group(y, length)
  means <- by_group(y, mean)
  unit <- max(abs(y - means[group]), .Machine$double.xmin)
  squares <- by_group(((y - means[group]) / unit)^2, sum)
  df <- size - 1
  if (var.equal && length(y) > 0) {
    df <- sum(df)
    squares <- sum(squares)
    if (df == 0) {
      abort("Every group has one observation, so there is no variance to pool.")
    }
  }
  se <- replace(unit * sqrt(squares / df / size), df == 0, Inf)
  if (any(se == 0)) {
    warn(
      "The observations do not vary, so the interval is a point, in ",
      name_rows(which(se == 0), groups$labels),
      "."
    )
  }
  result <- normal_intervals(
    means,
    se,
    pmax(df, 1),
    new_rows(length(means), groups$labels),
    prior,
    level,
    errors = list(
      coverage = new_coverage(
        "exact",
        dependence = if (var.equal) "known" else "none",
        notes = if (any(df == 0)) c(single = single_note)
      ),
      shared_noise = var.equal,
      stated = list(intercept = FALSE, correlation = 0),
      variables = function(names) {
        group_variables(names, data %||% environment(formula), frame, group)
      }
    )
  )
  result$n <- as.integer(size)
  result
}

single_note <- paste(
  "A group with one observation has no variance of its own, so its interval is",
  "the whole line. Use var.equal = TRUE to pool the variance."
)

# The response and the grouping variables, without incomplete rows.
group_frame <- function(formula, data) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    abort("`formula` must be a formula of the form `response ~ group`.")
  }
  data <- plain_columns(whole_ids(data, formula)) %||% environment(formula)
  frame <- rethrow(
    stats::model.frame(formula, data, na.action = stats::na.omit)
  )
  if (
    !is.null(stats::model.offset(frame)) ||
      any(vapply(frame[-1], NCOL, 1L) > 1)
  ) {
    abort("The right side of `formula` must name the groups, and nothing else.")
  }
  plain_columns(frame)
}

# Doubles cannot hold every 64-bit id, so those that name groups become factors.
whole_ids <- function(data, formula) {
  if (!is.list(data)) {
    return(data)
  }
  terms <- rethrow(stats::terms(formula, data = data))
  named <- Filter(is.name, as.list(attr(terms, "variables"))[-(1:2)])
  for (name in intersect(as.character(named), names(data))) {
    ids <- data[[name]]
    if (inherits(ids, "integer64") && requireNamespace("bit64")) {
      levels <- as.character(sort(unique(ids)))
      data[[name]] <- factor(as.character(ids), levels)
    }
  }
  data
}

# `factor()` tells numbers and times apart by their text. That rightly merges
# 0.1 + 0.2 with 0.3, but also ids of 16 digits, and times within a second.
group_factor <- function(values) {
  if (!is.double(values) || inherits(values, "Date")) {
    values <- factor(values, exclude = NULL)
    return(list(codes = as.integer(values), labels = levels(values)))
  }
  key <- as.double(values)
  key <- ifelse(abs(key) < 1e15, signif(key, 15), key)
  levels <- sort(unique(key))
  labels <- as.character(values[match(levels, key)])
  if (anyDuplicated(labels) && !is.object(values)) {
    labels <- ifelse(abs(levels) < 1e15, labels, sprintf("%.17g", levels))
  }
  list(codes = match(key, levels), labels = labels)
}

# The group of each observation, and the groups' labels. Groups are told apart
# by their values, since two of them can have the same label.
groups_of <- function(frame) {
  factors <- lapply(frame[-1], group_factor)
  codes <- rep(1, nrow(frame))
  for (values in factors) {
    codes <- (codes - 1) * length(values$labels) + values$codes
    codes <- match(codes, sort(unique(codes)))
  }
  first <- match(seq_len(max(codes, 0)), codes)
  labels <- if (length(factors) == 0) {
    rep(names(frame), length(first))
  } else {
    paste_columns(lapply(factors, function(f) f$labels[f$codes[first]]), ":")
  }
  list(
    group = factor(codes, seq_along(first), unique_names(labels)),
    labels = labels
  )
}

# One value for each group, of those variables that `data` has for each of its
# rows, and of the terms that make the groups. `frame` knows which rows were
# dropped.
group_variables <- function(names, data, frame, group) {
  dropped <- attr(frame, "na.action")
  rows <- setdiff(seq_len(nrow(frame) + length(dropped)), dropped)
  values <- lapply(stats::setNames(nm = names), function(name) {
    if (is.environment(data)) get0(name, data) else data[[name]]
  })
  is_column <- function(x) {
    is.atomic(x) && NROW(x) == length(rows) + length(dropped)
  }
  values <- Filter(is_column, values)
  per_group <- function(x, name) {
    pick <- function(i) if (is.matrix(x)) x[i, , drop = FALSE] else x[i]
    known <- stats::complete.cases(pick(rows))
    first <- rows[known][match(levels(group), group[known])]
    differs <- as.matrix(pick(rows[known]) != pick(first[group[known]]))
    varying <- unique(group[known][rowSums(differs) > 0])
    if (length(varying) > 0) {
      abort(
        "The covariate `",
        name,
        "` must be constant within each group, but it varies in ",
        enumerate(dQuote(varying, FALSE)),
        "."
      )
    }
    pick(first)
  }
  terms <- setdiff(intersect(names, names(frame)[-1]), names(values))
  first <- match(levels(group), group)
  c(Map(per_group, values, names(values)), lapply(frame[terms], `[`, first))
}
