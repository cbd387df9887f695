# What is known of each learner, which a likelihood's description names, and the
# one way from `prior_adaptive()` to each row's prior.

learners <- list()

# * `read(data, prior, likelihood, errors)`: columns for the rows of `data`,
#   among them `usable`: whether a row's own numbers can be learnt from.
# * `input(columns, prior, model, errors)`: what goes to Rust, for those rows.
# * `prior(form, columns, prior, likelihood)`: the prior of the rows with one
#   form. Their columns are joined by the `parameters` that Rust found.
# * `families`: those of `prior_adaptive()` that it takes, or NULL for all.
# * `guards_flat`: whether rows that cannot learn keep a guard above the
#   default, whose promises the flat prior keeps by itself.
new_learner <- function(
  read,
  input,
  prior,
  parameters = c("location", "scale"),
  families = "robust",
  guards_flat = TRUE
) {
  all_arguments()
}

# The prior of each row of `data`, learnt from the others. The rows' `names`,
# and the `covariates` and `near` of `prior`, are NULL or run over those rows.
learn <- function(prior, model, data, names, errors) {
  likelihood <- likelihoods[[model]]
  learner <- learners[[likelihood$learner]]
  if (!prior$learn %in% (learner$families %||% prior$learn)) {
    abort(
      paste0("The \"", prior$learn, "\" family of `prior_adaptive()` is for "),
      "normal estimates. For counts, leave `family` at its default, or use ",
      "`prior = \"adaptive\"`."
    )
  }
  flat <- as_prior("flat", likelihood$use)
  if (learner$guards_flat && guard_of(prior) > default_guard) {
    flat <- with_guard(flat, guard_of(prior))
  }
  data <- learner$read(data, prior, likelihood, errors)
  set <- learning_set(data$usable, names, prior)
  input <- learner$input(lapply(data, take, set$rows), prior, model, errors)
  fit <- run_rust(rust_learn, replace(input, names(set$layout), set$layout))
  if (!is.null(fit[["needed"]])) {
    warn_of_few_rows(set, length(input[["values"]]), fit$needed)
    return(flat)
  }
  found <- rep(NA_integer_, length(set$complete))
  found[set$rows] <- seq_along(set$rows)
  # The last resort is listed first. It may say nothing of where a row lies.
  forms <- rev(fit$forms)
  index <- length(forms) + 1L - as.integer(fit$form)[found]
  values <- matrix(fit$parameters, length(learner$parameters))
  marks <- list(learnt = TRUE, among = sum(!is.na(index)))
  formed <- function(form, rows) {
    part <- lapply(data, take, rows)
    each <- lapply(seq_len(nrow(values)), function(k) values[k, found[rows]])
    part[learner$parameters] <- each
    own <- learner$prior(form, part, prior, likelihood)
    own <- replace(own, names(marks), marks)
    with_guard(own, part[["least"]] %||% guard_of(prior))
  }
  groups <- group_rows(list(priors = forms, index = index))
  index[is.na(index)] <- -set$complete[is.na(index)]
  others <- list(flat, unknown_prior(flat))
  prior_by_row(c(others, Map(formed, forms, groups)), index + 2L)
}

# For a row with a missing covariate or position.
unknown_prior <- function(flat) {
  prior <- if (is_flat(flat)) prior_gaussian(location = NA)
  prior %||% map_parameters(flat, function(values, name) NA_real_)
}
