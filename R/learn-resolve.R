# From what the user gave as `prior` to one fixed prior for every row.

# The fields of a record: `prior`, and where it was learnt along one axis the
# rows' `position` and `axis`. `data` holds the columns of the likelihood
# `model`. Learners read `errors`, which may also have:
#
# * `unlearnt`: the rows that take the flat prior in place of a learnt default.
# * `variables(names)`: a list of those variables that the caller has for its
#   rows, for covariates or positions that are a formula.
resolve_prior <- function(prior, model, data, rows, errors = NULL) {
  likelihood <- likelihoods[[model]]
  if (!is_prior_list(prior)) {
    prior <- as_prior(prior, likelihood$use)
    if (prior$family != "adaptive") {
      return(list(prior = prior_for_rows(prior, rows)))
    }
    prior <- list(prior)
  }
  given <- listed_priors(prior, likelihood, rows, errors$unlearnt)
  groups <- group_rows(given)
  fields <- list()
  for (k in given$distinct) {
    prior <- given$priors[[k]]
    wanted <- groups[[k]]
    if (prior$family != "adaptive") {
      given$priors[[k]] <- prior_for_rows(prior, rows, wanted)
      next
    }
    prior <- placed_learner(prior, rows, wanted, errors$variables)
    own <- c(take_each(data, wanted, rows$n), list(row = wanted))
    given$priors[[k]] <- learn(prior, model, own, rows$names[wanted], errors)
    fields <- with_positions(fields, prior$near, wanted, rows$n)
  }
  c(list(prior = prior_by_row(given$priors, given$index)), fields)
}

# An adaptive prior, with its covariates and positions as matrices over the
# `wanted` rows.
placed_learner <- function(prior, rows, wanted, variables) {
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
  prior
}
