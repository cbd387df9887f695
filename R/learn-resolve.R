# From what the user gave as `prior` to one fixed prior for every row.

# The fields of a record: `prior`, and where it was learnt along one axis the
# rows' `position` and `axis`. `data` holds the columns of the likelihood
# `model`. Learners read `errors`, which may also have `unlearnt`: the rows that
# take the flat prior in place of a learnt default.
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
    learnt <- learn_within(prior, model, data, rows, wanted, errors)
    given$priors[[k]] <- learnt$prior
    fields <- with_positions(fields, learnt$near, learnt$rows, rows$n)
  }
  c(list(prior = prior_by_row(given$priors, given$index)), fields)
}

# The `prior` of the `wanted` rows, which learn within their groups as separate
# calls would; and the positions, `near`, of those `rows`.
learn_within <- function(prior, model, data, rows, wanted, errors) {
  prior$within <- prior$within %||% default_within(rows)
  within <- site_values(prior, "within", rows, wanted)()
  covariates <- site_values(prior, "covariates", rows, wanted)
  near <- site_values(prior, "near", rows, wanted)
  learn_part <- function(part = NULL) {
    prior[c("covariates", "near")] <- list(covariates(part), near(part))
    at <- if (is.null(part)) wanted else wanted[part]
    own <- c(take_each(data, at, rows$n), list(row = at))
    learnt <- learn(prior, model, own, rows$names[at], errors)
    list(prior = learnt, near = prior$near, rows = at)
  }
  if (length(within) == 0) {
    return(learn_part())
  }
  groups <- attr(within, "groups")
  prior$grouped_by <- within_words(groups)
  parts <- group_rows(list(priors = groups$labels, index = as.integer(within)))
  held <- lengths(parts) > 0
  each <- for_each_group(parts[held], groups$labels[held], learn_part)
  positions <- lapply(each, `[[`, "near")
  list(
    prior = prior_by_row(lapply(each, `[[`, "prior"), cumsum(held)[within]),
    near = if (!is.null(positions[[1]])) {
      structure(do.call(rbind, positions), axis = attr(positions[[1]], "axis"))
    },
    rows = unlist(lapply(each, `[[`, "rows"))
  )
}

default_within <- function(rows) {
  if (length(rows[["groups"]]) > 0) as_within(new_frame(rows$groups, rows$n))
}

# `f` of each of the `parts`. Its errors name the group, and like warnings are
# given once.
for_each_group <- function(parts, labels, f) {
  labels <- encodeString(labels, quote = "\"")
  named <- function(has) {
    whose <- if (length(labels[has]) == 1) "the group " else "the groups "
    paste0("In ", whose, enumerate(labels[has]), ": ")
  }
  each <- lapply(seq_along(parts), function(k) {
    with_warnings(reword(f(parts[[k]]), named(k)))
  })
  warn_once_each(lapply(each, `[[`, "warnings"), named)
  lapply(each, `[[`, "value")
}
