# What a fit was fitted to: the values of its variables in the rows it kept.

# For a `fit` that was given `data` with `n` rows, a list of:
#
# * `terms`: those of `model_terms()`.
# * `frame`: a data frame of its variables in the rows that it kept.
# * `rows`: the positions of those in `data`, or NULL if it was fitted to other
#   data, which a function may have made from these.
#
# NULL if the fit does not show them. `maker` is the function that made the fit,
# if any.
view_of <- function(fit, data, n = nrow(data_variables(data)), maker = NULL) {
  call <- call_of(fit)
  if (is.null(call)) {
    return(NULL)
  }
  formula <- formula_of(fit)
  place <- c(fit_environments(fit), globalenv())[[1]]
  env <- calling_scope(call, place)
  kept <- kept_count(fit)
  read <- function(data, n) attempt(read_rows(fit, call, kept, data, n, env))
  given <- read(data, n)
  # Outside the function, the name of its data means something else.
  inside <- is.function(maker) && is_below(place, environment(maker))
  own <- if (inside) attempt(eval(call[[data_argument(call)]], env))
  other <- is.list(own) && !identical(own, data)
  frame <- stored_frame(fit, formula, kept) %||%
    (if (other) read(own, nrow(data_variables(own))))$frame %||%
    given$frame
  if (!is.null(frame)) {
    terms <- model_terms(formula)
    shared <- intersect(names(frame), names(given$frame))
    same <- !other ||
      all(mapply(same_values, frame[shared], given$frame[shared]))
    list(terms = terms, frame = frame, rows = if (same) given$rows)
  }
}

# The `sizes` that a fit gives for its number of rows, the surest first, and
# which of that many are `weighted` above 0.
kept_count <- function(fit) {
  values <- attempt(stats::fitted(fit)) %||% attempt(stats::residuals(fit))
  known <- if (is.atomic(values) && length(values) > 0) {
    stats::complete.cases(values)
  }
  weights <- attempt(stats::weights(fit))
  counts <- list(attempt(fit[["n"]][[1]]), attempt(stats::nobs(fit)))
  list(
    sizes = c(if (any(known)) sum(known), unlist(Filter(is.numeric, counts))),
    weighted = if (is.numeric(weights) && length(weights) == length(known)) {
      weights[known] > 0
    }
  )
}

weighted_rows <- function(rows, kept) {
  if (length(kept$weighted) == length(rows)) rows[kept$weighted] else rows
}

# The model frame that a fit holds, or NULL. For one that holds none,
# `model.frame()` would read whatever the names in its call now stand for.
held_frame <- function(fit) {
  frames <- if (isS4(fit)) {
    attributes(fit)[c("frame", "model")]
  } else if (is.list(fit)) {
    unclass(fit)[c("frame", "model")]
  }
  Find(function(frame) is.data.frame(frame) && length(frame) > 0, frames)
}

# Its variables, if it has the rows that the fit kept.
stored_frame <- function(fit, formula, kept) {
  frame <- held_frame(fit)
  if (is.data.frame(frame) && identical(nrow(frame), kept$sizes[1])) {
    values <- variable_values(formula, function(x) frame[[variable_label(x)]])
    rows <- weighted_rows(seq_len(nrow(frame)), kept)
    if (length(values) > 0) as_frame(values, rows)
  }
}

as_frame <- function(values, rows) {
  values <- lapply(plain_columns(values), function(x) {
    column_rows(if (is.character(x)) factor(x) else x, rows)
  })
  marked <- grepl(fixest_factors, names(values))
  values[marked] <- lapply(values[marked], as_levels)
  structure(values, class = "data.frame", row.names = seq_along(rows))
}

# A matrix that marks each row's level, as a factor. The reference is the level
# that has no column, or else the first.
as_levels <- function(x) {
  if (is.null(colnames(x)) || !all(x %in% 0:1) || any(rowSums(x) > 1)) {
    return(x)
  }
  codes <- c(x %*% seq_len(ncol(x)))
  droplevels(factor(codes, 0:ncol(x), c("(reference)", colnames(x))))
}

# The rows that a call's `subset` takes. fixest's may be a formula.
taken_rows <- function(call, variables, n, env) {
  subset <- eval(call[["subset"]], variables, env)
  if (inherits(subset, "formula")) {
    subset <- eval(subset[[2]], variables, environment(subset))
  }
  names <- if (is.character(subset)) row.names(variables)
  rows <- unname(stats::setNames(seq_len(n), names)[subset %||% TRUE])
  rows[!is.na(rows)]
}

# The `frame` and the `rows` of a fit, if it was fitted to `data`. The rows are
# those that it names, or else the complete ones, if they are as many as it has.
read_rows <- function(fit, call, kept, data, n, env) {
  variables <- data_variables(data)
  value <- function(x) {
    value <- attempt(eval(x, variables, env))
    if (is_per_row(value, n) && is.atomic(value)) value
  }
  values <- variable_values(formula_of(fit), value)
  arguments <- as.list(call)[-1]
  arguments[c(data_argument(call), "subset")] <- NULL
  others <- lapply(unname(arguments), variable_values, value, terms = FALSE)
  every <- c(values, unlist(others, recursive = FALSE))
  taken <- taken_rows(call, variables, n, env)
  complete <- function(values) {
    values <- c(list(seq_len(n)), unname(values))
    taken[do.call(stats::complete.cases, values)[taken]]
  }
  dropped <- attempt(stats::na.action(fit))
  sampled <- if (is_design(data)) which(stats::weights(data, "sampling") > 0)
  candidates <- if (inherits(fit, "fixest")) {
    list(if (fit$nobs_origin == n) fixest::obs(fit))
  } else {
    list(
      if (is.numeric(dropped)) taken[-dropped],
      complete(every),
      complete(values),
      intersect(complete(every), sampled)
    )
  }
  sizes <- kept$sizes %||% length(complete(every))
  rows <- candidates[stats::na.omit(match(sizes, lengths(candidates)))]
  if (length(every) > 0 && length(unlist(rows)) > 0) {
    rows <- weighted_rows(rows[[1]], kept)
    list(frame = as_frame(values %||% list(), rows), rows = rows)
  }
}
