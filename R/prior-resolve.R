# From what the user gave as `prior` to one fixed prior for every row.

# `names` and `n` describe the rows. `learner(prior, rows)` learns an adaptive
# prior for those rows. The rows `unlearnt` take the flat prior in place of an
# adaptive default.
resolve_prior <- function(prior, n, names, learner, unlearnt = NULL) {
  if (is_prior_list(prior)) {
    given <- split_prior_list(prior)
  } else {
    given <- list(default = as_normal_prior(prior))
    if (given$default$family != "adaptive") {
      check_prior_rows(given$default, n)
      return(given$default)
    }
  }
  priors <- c(list(given$default, prior_flat()), given$named)
  index <- rep(1L, n)
  if (given$default$family == "adaptive") {
    index[unlearnt] <- 2L
  }
  select_rows(as.character(names(given$named)), names, "prior")
  # Coefficients that are given the same prior share it, and learn together.
  first <- vapply(given$named, function(one) {
    Position(function(other) identical(one, other), priors)
  }, 1L)
  named <- match(names, names(given$named))
  index[!is.na(named)] <- first[named[!is.na(named)]]

  for (k in unique(c(1L, first))) {
    rows <- which(index == k)
    check_prior_rows(priors[[k]], n)
    priors[[k]] <- if (priors[[k]]$family == "adaptive") {
      learner(priors[[k]], rows)
    } else {
      prior_rows(priors[[k]], rows)
    }
  }
  prior_by_row(priors, index)
}

is_prior_list <- function(prior) is.list(prior) && !is.object(prior)

split_prior_list <- function(priors) {
  labels <- names(priors) %||% character(length(priors))
  unnamed <- is.na(labels) | !nzchar(labels)
  if (sum(unnamed) > 1 || anyDuplicated(labels) || length(priors) == 0) {
    abort(
      "A list given as `prior` must have at most one unnamed element, the ",
      "default, and name each of the others after a different row."
    )
  }
  priors <- lapply(priors, as_normal_prior)
  default <- if (any(unnamed)) priors[[which(unnamed)]] else prior_horseshoe()
  list(default = default, named = priors[!unnamed])
}

check_prior_rows <- function(prior, n) {
  if (prior$family == "adaptive") {
    sizes <- c(covariates = nrow(prior$covariates))
    wrong <- sizes != n
  } else {
    sizes <- prior_lengths(prior)
    wrong <- sizes != 1 & sizes != n
  }
  if (any(wrong)) {
    abort(
      "The prior's `", names(sizes)[wrong][[1]], "` is for ",
      plural(sizes[wrong][[1]], "row"), ", but there ",
      if (n == 1) "is " else "are ", n, "."
    )
  }
}
