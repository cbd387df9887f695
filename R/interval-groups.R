# The subgroups that `by` names, and the test that they have one effect.

# A numeric variable with more values than this is a measurement, and text with
# more is a name. So is a factor with more than `many_levels` that hold fewer
# than `fewest_each` patients on average, which is too few for any fit.
most_levels <- c(numeric = 10, text = 100)
many_levels <- 20
fewest_each <- 3

# For each term of `by`, a data frame of its variables, with their
# `value_text()` as its attribute `text`.
subgroup_terms <- function(by, variables) {
  if (!inherits(by, "formula") || length(by) != 2) {
    abort("`by` must be a one-sided formula, as in `~ sex + stage`.")
  }
  given <- if (is.list(variables)) c(variables)
  variables <- plain_columns(variables)
  frame <- rethrow(context = "`by` cannot be used: ", {
    terms <- stats::terms(by, data = variables, keep.order = TRUE)
    model.frame(terms, variables, na.action = stats::na.pass)
  })
  held <- attr(attr(frame, "terms"), "factors") > 0
  if (length(held) == 0 || any(vapply(frame, NCOL, 1L) > 1)) {
    abort("`by` must name variables with one value for each patient.")
  }
  names(frame) <- sub("^I\\((.*)\\)$", "\\1", names(frame))
  own <- intersect(names(frame), names(given))
  text <- value_text(replace(c(frame), own, given[own]))
  frame <- plain_columns(frame)
  terms <- lapply(seq_len(ncol(held)), function(j) {
    own <- frame[held[, j]]
    structure(own, text = text[names(text) %in% names(own)])
  })
  names <- vapply(terms, function(x) paste(names(x), collapse = ":"), "")
  stats::setNames(terms, names)
}

# The `variable`, the `level`, that as it is `shown`, and the `rows` of each
# subgroup that has some of the rows `kept`.
subgroups_of <- function(terms, kept) {
  each <- Map(
    function(frame, name) {
      known <- which(stats::complete.cases(frame))
      used <- intersect(known, kept)
      if (length(used) == 0) {
        abort("`", name, "` is missing for every patient.")
      }
      Map(check_level_count, frame[used, , drop = FALSE], names(frame))
      groups <- groups_of(frame[known, , drop = FALSE])
      parts <- unname(split(known, groups$group))
      present <- unique(as.integer(groups$group)[known %in% used])
      check_level_count(groups$group[known %in% used], name)
      shown <- shown_groups(groups, lapply(attr(frame, "text"), `[`, known))
      list(
        variable = rep(name, length(present)),
        level = groups$labels[sort(present)],
        shown = (shown %||% groups$labels)[sort(present)],
        rows = parts[sort(present)]
      )
    },
    terms,
    names(terms)
  )
  parts <- unlist(lapply(unname(each), `[[`, "rows"), recursive = FALSE)
  replace(join_columns(each), "rows", list(parts))
}

check_level_count <- function(values, name) {
  size <- length(unique(values))
  kind <- if (is.character(values)) "text" else "numeric"
  sparse <- size > many_levels && length(values) < fewest_each * size
  too_many <- !is.factor(values) && size > most_levels[[kind]]
  if (too_many || sparse) {
    abort(
      paste0("`", name, "` has ", size, " values, which is too many"),
      if (sparse) paste(" for", plural(length(values), "patient")),
      if (kind == "text" || is.factor(values)) {
        ". Join them into fewer"
      } else {
        ". Group them with `cut()`"
      },
      if (!sparse) ", or use `factor()` to take each one",
      "."
    )
  }
}

# Welch's test that independent estimates have one mean, which with infinite
# `df` is Cochran's. With weights w = 1 / se^2 and k estimates, the statistic is
# sum w (y - mean)^2 / (k - 1) / (1 + 2 h (k - 2) / (k^2 - 1)), where
# h = sum (1 - w / sum w)^2 / df. It is F on k - 1 and (k^2 - 1) / (3 h) df.
interaction_p_value <- function(estimate, se, df) {
  known <- !is.na(estimate)
  k <- sum(known)
  if (k < 2) {
    return(NA_real_)
  }
  y <- estimate[known]
  se <- se[known]
  share <- proportions((min(se) / se)^2)
  q <- sum(((y - sum(share * y)) / se)^2)
  h <- sum((1 - share)^2 / df[known])
  f <- q / (k - 1) / (1 + 2 * h * (k - 2) / (k^2 - 1))
  stats::pf(f, k - 1, (k^2 - 1) / (3 * h), lower.tail = FALSE)
}
