#' FAB intervals for group means
#'
#' Use this for the means of many groups, such as schools, from their raw
#' observations. By default each group has a prior
#' [learnt from the other groups][prior_adaptive]. With normal observations,
#' coverage is exact for every group, however far it is from the rest. For
#' groups along age, time or a map, give their positions, as in
#' `prior = prior_adaptive(near = ~age)`.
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
#'   `tidy()` adds a column for each variable that makes the groups. The rows
#'   of a `haven::labelled` group are named by its codes, and printed and
#'   plotted with its labels.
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
  given <- group_frame(formula, data)
  frame <- plain_columns(given)
  data <- data %||% environment(formula)
  y <- response_of(frame)
  whole <- list(rep(names(frame)[[1]], nrow(frame)))
  groups <- groups_of(if (ncol(frame) > 1) frame[-1] else whole)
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
    group_mean_rows(groups, data, frame),
    prior,
    level,
    errors = list(
      coverage = new_coverage(
        "exact",
        dependence = if (var.equal) "known" else "none",
        notes = if (any(df == 0)) c(single = single_note)
      ),
      shared_noise = var.equal,
      stated = c(
        list(intercept = FALSE, correlation = 0, nobs = length(y)),
        labelled_groups(groups, data, given)
      )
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
  frame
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

# A row for each group. Its keys have the types that they have in `data`.
group_mean_rows <- function(groups, data, frame) {
  rows <- new_rows(length(groups$labels), groups$labels)
  keys <- lapply(frame[-1], column_rows, groups$first)
  own <- observed_variables(names(keys), data, frame)
  keys[names(own)] <- lapply(own, column_rows, kept_rows(frame)[groups$first])
  rows$keys <- new_frame(keys, rows$n)
  rows$variables <- function(names) {
    values <- observed_variables(names, data, frame)
    terms <- setdiff(intersect(names, names(keys)), names(values))
    c(group_values(values, kept_rows(frame), groups$group), keys[terms])
  }
  rows
}

# The field of a record that names the groups by their value labels, or NULL if
# no variable has any. Those of a column of `data` are not in the `frame`.
labelled_groups <- function(groups, data, frame) {
  text <- value_text(c(frame)[-1])
  own <- value_text(observed_variables(names(frame)[-1], data, frame))
  text[names(own)] <- lapply(own, `[`, kept_rows(frame))
  if (length(text) > 0) list(value_labels = shown_groups(groups, text))
}

# The rows of the data that a model frame did not drop.
kept_rows <- function(frame) {
  dropped <- attr(frame, "na.action")
  rows <- seq_len(nrow(frame) + length(dropped))
  if (length(dropped) > 0) rows[-dropped] else rows
}

# Those variables that `data` has for each of its rows.
observed_variables <- function(names, data, frame) {
  size <- nrow(frame) + length(attr(frame, "na.action"))
  values <- lapply(stats::setNames(nm = names), function(name) {
    if (is.environment(data)) get0(name, data) else data[[name]]
  })
  Filter(function(x) is.atomic(x) && !is.null(x) && NROW(x) == size, values)
}

# The one value that each variable has in each group, among its `rows`.
group_values <- function(values, rows, group) {
  per_group <- function(x, name) {
    pick <- function(i) column_rows(x, i)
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
  Map(per_group, values, names(values))
}
