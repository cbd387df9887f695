# From what the user gave as `prior` to one fixed prior for every row.

# `names` and `n` describe the rows. `learner(prior, rows)` learns an adaptive
# prior for those rows. The rows `unlearnt` take the flat prior in place of an
# adaptive default. `variables(names)` gives a list of those variables that the
# caller has for its rows, for covariates that are a formula.
resolve_prior <- function(
  prior,
  n,
  names,
  learner,
  unlearnt = NULL,
  variables = NULL
) {
  if (is_prior_list(prior)) {
    given <- split_prior_list(prior)
  } else {
    prior <- as_normal_prior(prior)
    if (prior$family != "adaptive") {
      return(check_prior_rows(prior, n))
    }
    given <- list(default = prior)
  }
  priors <- c(list(given$default, prior_flat()), given$named)
  index <- rep(1L, n)
  if (given$default$family == "adaptive") {
    index[unlearnt] <- 2L
  }
  select_rows(as.character(names(given$named)), names, "prior")
  # Coefficients that are given the same prior share it, and learn together.
  first <- vapply(
    given$named,
    function(one) {
      Position(function(other) identical(one, other), priors)
    },
    1L
  )
  named <- match(names, names(given$named))
  index[!is.na(named)] <- first[named[!is.na(named)]]

  for (k in unique(c(1L, first))) {
    rows <- which(index == k)
    priors[[k]] <- if (priors[[k]]$family == "adaptive") {
      learner(covariate_rows(priors[[k]], rows, n, names, variables), rows)
    } else {
      prior_rows(check_prior_rows(priors[[k]], n), rows)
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

refuse_size <- function(name, size, n) {
  abort(
    "The prior's `",
    name,
    "` is for ",
    plural(size, "row"),
    ", but there ",
    if (n == 1) "is " else "are ",
    n,
    "."
  )
}

check_prior_rows <- function(prior, n) {
  sizes <- prior_lengths(prior)
  wrong <- sizes != 1 & sizes != n
  if (any(wrong)) {
    refuse_size(names(sizes)[wrong][[1]], sizes[wrong][[1]], n)
  }
  prior
}
