# From what the user gave as `prior` to one fixed prior for every row.

# `learner(prior, wanted)` learns an adaptive prior for some of the `rows`. The
# rows `unlearnt` take the flat prior in place of an adaptive default.
# `variables(names)` gives a list of those variables that the caller has for its
# rows, for covariates or positions that are a formula.
resolve_prior <- function(
  prior,
  rows,
  learner,
  unlearnt = NULL,
  variables = NULL
) {
  if (is_prior_list(prior)) {
    given <- split_prior_list(prior)
  } else {
    prior <- as_prior(prior)
    if (prior$family != "adaptive") {
      return(prior_for_rows(prior, rows))
    }
    given <- list(default = prior)
  }
  priors <- c(list(given$default, prior_flat()), given$named)
  index <- rep(1L, rows$n)
  if (given$default$family == "adaptive") {
    index[unlearnt] <- 2L
  }
  # Coefficients that are given the same prior share it, and learn together.
  first <- vapply(
    given$named,
    function(one) Position(function(other) identical(one, other), priors),
    1L
  )
  labels <- names(given$named)
  picked <- if (length(labels) > 0) named_rows(labels, rows, "prior")
  # A coefficient's own prior overrides that of its term.
  for (k in order(as.character(labels) %in% rows$names)) {
    index[picked[[k]]] <- first[[k]]
  }

  for (k in unique(c(1L, first))) {
    wanted <- which(index == k)
    priors[[k]] <- if (priors[[k]]$family == "adaptive") {
      learn_for_rows(priors[[k]], rows, learner, wanted, variables)
    } else {
      prior_for_rows(priors[[k]], rows, wanted)
    }
  }
  prior_by_row(priors, index)
}

# What `learner` makes of an adaptive prior, whose covariates and positions it
# gets as matrices over the `wanted` rows.
learn_for_rows <- function(
  prior,
  rows,
  learner,
  wanted = seq_len(rows$n),
  variables = NULL
) {
  matched <- function(arg, evaluate) {
    values <- prior[[arg]]
    if (inherits(values, "formula")) {
      values <- evaluate(values, variables)
    }
    if (!is.null(values)) {
      size <- nrow(values)
      by_name <- is.null(attr(values, "numbered"))
      labels <- rownames(values)
      found <- match_rows(labels, size, arg, rows, wanted, by_name) %||%
        refuse_size(arg, size, rows$n)
      axis <- attr(values, "axis")
      structure(unname(values[found, , drop = FALSE]), axis = axis)
    }
  }
  prior$covariates <- matched("covariates", evaluate_covariates)
  prior$near <- matched("near", evaluate_positions)
  with_positions(learner(prior, wanted), prior$near)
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
  priors <- lapply(priors, as_prior)
  default <- if (any(unnamed)) priors[[which(unnamed)]] else prior_horseshoe()
  list(default = default, named = priors[!unnamed])
}
