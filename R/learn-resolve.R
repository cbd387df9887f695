# From what the user gave as `prior` to one fixed prior for every row.

# The fields of a record: `prior`, and where it was learnt along one axis the
# rows' `position` and `axis`. `data` holds the columns of the likelihood
# `model`. Learners read `errors`, which may also have `unlearnt`: the rows that
# take the flat prior in place of a learnt default; and `stated`: further fields
# of the record.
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
    gather <- if (is.null(prior[["from"]])) own_rows else with_earlier_rows
    among <- gather(prior, model, data, rows, wanted, errors)
    learnt <- learn_within(prior, model, among)
    given$priors[[k]] <- learnt$prior
    fields <- with_positions(fields, learnt$near, learnt$rows, rows$n)
  }
  c(list(prior = prior_by_row(given$priors, given$index)), fields)
}

# The rows among which the `wanted` ones learn, which here are those themselves:
# their `data` and `names`; the `rows` that they are in the call; the `errors`;
# and for each of the `site_arguments`, the `sites` of a part of them.
own_rows <- function(prior, model, data, rows, wanted, errors) {
  prior$within <- prior$within %||% default_within(rows)
  args <- stats::setNames(nm = c("within", "covariates", "near"))
  list(
    data = c(take_each(data, wanted, rows$n), list(row = wanted)),
    names = rows$names[wanted],
    rows = wanted,
    errors = errors,
    sites = lapply(args, site_values, prior = prior, rows, wanted)
  )
}

# The `prior` of the rows `among` that are in the call, which learn within their
# groups as separate calls would; and the positions, `near`, of those `rows`.
learn_within <- function(prior, model, among) {
  n <- length(among$rows)
  learn_part <- function(part = NULL) {
    prior[c("covariates", "near")] <- list(
      among$sites$covariates(part),
      among$sites$near(part)
    )
    part <- part %||% seq_len(n)
    data <- take_each(among$data, part, n)
    own <- !is.na(among$rows[part])
    list(
      prior = learn(prior, model, data, among$names[part], among$errors),
      near = if (all(own)) prior$near else site_rows(prior$near, own),
      rows = among$rows[part][own]
    )
  }
  within <- among$sites$within()
  if (length(within) == 0) {
    return(learn_part())
  }
  groups <- attr(within, "groups")
  prior$grouped_by <- within_words(groups)
  parts <- group_rows(list(priors = groups$labels, index = as.integer(within)))
  within <- within[!is.na(among$rows)]
  held <- tabulate(within, length(parts)) > 0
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
