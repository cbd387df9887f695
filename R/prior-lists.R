# Lists of priors: a default with some for named rows, or one for each row.

is_prior_list <- function(prior) is.list(prior) && !is.object(prior)

# The default of a list, or its prior for each row, as a list.
unnamed_priors <- function(priors, default = "horseshoe") {
  unnamed <- all_names(priors) %in% c("", NA)
  if (any(unnamed)) priors[unnamed] else list(default)
}

# The `priors` of a list, and each row's `index` among them. Rows that are given
# the same prior share it, and learn together.
listed_priors <- function(priors, likelihood, rows, unlearnt) {
  labels <- as.character(names(priors)[!names(priors) %in% c("", NA)])
  unnamed <- unnamed_priors(priors, likelihood$default_prior)
  allowed <- c(1, if (length(labels) == 0) rows$n)
  fits <- length(priors) > 0 && length(unnamed) %in% allowed
  if (!fits || anyDuplicated(labels)) {
    abort(
      "A list given as `prior` must have at most one unnamed element, the ",
      "default, and name each of the others after a different row. Without ",
      paste0("any names, it may have one for each row: here ", rows$n, ".")
    )
  }
  priors <- lapply(c(unnamed, "flat", priors[labels]), as_prior, likelihood$use)
  first <- first_alike(priors)
  index <- rep_len(first[seq_along(unnamed)], rows$n)
  if (length(unnamed) == 1 && priors[[1]]$family == "adaptive") {
    index[unlearnt] <- first[[2]]
  }
  picked <- if (length(labels) > 0) named_rows(labels, rows, "prior")
  # A coefficient's own prior overrides that of its term.
  for (k in order(labels %in% rows$names)) {
    index[picked[[k]]] <- first[[k + 2]]
  }
  list(priors = priors, index = index, distinct = unique(first))
}

# `prior`, or a list of them, with those that are given by name centred on
# `null`. A learnt prior finds its own centre.
centred_names <- function(prior, null) {
  if (is_prior_list(prior)) {
    default <- if (all(nzchar(names(prior) %||% ""))) list("horseshoe")
    return(lapply(c(prior, default), centred_names, null))
  }
  placed <- as_prior(prior)
  if (is.character(prior) && !placed$family %in% c("adaptive", "flat")) {
    placed$location <- null
  }
  placed
}

# The `rows`, of which there are more where one value stands for all and others
# of these `sizes`, or the prior's vectors, have several; and the `prior`.
common_rows <- function(rows, sizes, prior) {
  if (is_prior(prior) && any(prior_lengths(prior) != 1)) {
    prior <- align_prior(prior, rows)
    sizes <- c(sizes, prior_lengths(prior))
  }
  if (!is.null(rows[["fixed"]])) {
    for (arg in names(sizes)[!sizes %in% c(1, rows$n)]) {
      refuse_length(arg, "one value, or one", rows$fixed)
    }
    return(list(rows = rows, prior = prior))
  }
  n <- common_length(sizes)
  list(rows = if (n == rows$n) rows else new_rows(n), prior = prior)
}
