# Priors whose parameters, or whose families, differ from row to row.

# The length of each parameter that may vary by row.
prior_lengths <- function(prior) {
  family <- family_of(prior)
  sizes <- lengths(.subset(prior, family$per_row))
  for (part in family$parts(prior)) {
    sizes <- c(sizes, prior_lengths(part))
  }
  sizes
}

# Row i has `priors[[index[i]]]`. The vectors in each of those priors run over
# its own rows, in order.
prior_by_row <- function(priors, index) {
  sizes <- tabulate(index, length(priors))
  if (max(sizes) == length(index)) {
    return(priors[[which.max(sizes)]])
  }
  parts <- lapply(priors, row_priors)
  offsets <- cumsum(c(0L, lengths(parts)))
  flat <- offsets[index] + 1L
  nested <- which(lengths(parts) > 1)
  whole <- list(priors = priors, index = index)
  rows <- if (length(nested) > 0) group_rows(whole)
  for (k in nested) {
    flat[rows[[k]]] <- offsets[[k]] + priors[[k]]$index
  }
  parts <- unlist(parts, recursive = FALSE, use.names = FALSE)
  used <- tabulate(flat, length(parts)) > 0
  new_prior("by_row", priors = parts[used], index = cumsum(used)[flat])
}

families$by_row <- new_family("by row", NULL, NULL, NULL)

# The rows of each of the priors in a `prior_by_row()`.
group_rows <- function(prior) {
  sizes <- tabulate(prior$index, length(prior$priors))
  if (any(sizes == length(prior$index))) {
    return(lapply(sizes, seq_len))
  }
  levels <- as.character(seq_along(prior$priors))
  groups <- structure(prior$index, levels = levels, class = "factor")
  split(seq_along(groups), groups)
}

# For each element of a list, the position of the first that is identical.
first_alike <- function(x) {
  seen <- utils::hashtab()
  for (k in rev(seq_along(x))) {
    utils::sethash(seen, x[[k]], k)
  }
  vapply(x, utils::gethash, 1L, h = seen, USE.NAMES = FALSE)
}

prior_rows <- function(prior, rows) {
  if (prior$family == "by_row") {
    sizes <- tabulate(prior$index, length(prior$priors))
    place <- integer(length(prior$index))
    place[order(prior$index)] <- sequence(sizes)
    prior$index <- prior$index[rows]
    # The prior of a single row has nothing to cut, and there can be very many.
    shared <- which(sizes > 1)
    cut <- function(own, i) prior_rows(own, place[rows[i]])
    groups <- group_rows(prior)[shared]
    prior$priors[shared] <- Map(cut, prior$priors[shared], groups)
    return(prior_by_row(prior$priors, prior$index))
  }
  map_parameters(prior, function(values, name) take(values, rows))
}

# `prior`, with `f(values, name)` for each parameter that may vary by row.
map_parameters <- function(prior, f) {
  family <- family_of(prior)
  for (name in family$per_row) {
    prior[[name]] <- f(prior[[name]], name)
  }
  if (length(row_guards(prior)) > 1) {
    prior <- with_guard(prior, f(row_guards(prior), "least"))
  }
  parts <- family$parts(prior)
  if (is.null(parts)) {
    return(prior)
  }
  family$with_parts(prior, lapply(parts, map_parameters, f))
}

# `prior`, with plain vectors in the order of the rows.
align_prior <- function(prior, rows) {
  map_parameters(prior, function(values, name) per_row(values, name, rows))
}

varies_by_row <- function(prior) {
  prior$family == "by_row" || any(prior_lengths(prior) != 1)
}

refuse_size <- function(name, size, n) {
  there <- paste(", but there", if (n == 1) "is" else "are", n)
  abort("The prior's `", name, "` is for ", plural(size, "row"), there, ".")
}

# A fixed prior, with its vectors cut to the `wanted` rows.
prior_for_rows <- function(prior, rows, wanted = seq_len(rows$n)) {
  if (all(prior_lengths(prior) == 1)) {
    return(prior)
  }
  map_parameters(prior, function(values, name) {
    plain <- is.null(attributes(values)) && length(values) == rows$n
    if (length(values) == 1 || plain && length(wanted) == rows$n) {
      return(values)
    }
    positions <- value_positions(values, name, rows, wanted) %||%
      refuse_size(name, length(values), rows$n)
    as.vector(values)[positions]
  })
}

# Whether a prior that does not differ in kind from row to row was learnt, and
# whether that was from the rows of its own result.
was_learnt <- function(prior) isTRUE(.subset2(prior, "learnt"))

was_learnt_here <- function(prior) {
  was_learnt(prior) && is.null(.subset2(prior, "earlier"))
}

# The priors that the rows have, as a list.
row_priors <- function(prior) {
  if (prior$family == "by_row") prior$priors else list(prior)
}
