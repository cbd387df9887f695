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
  n <- length(data$usable)
  input <- learner$input(take_each(data, set$rows, n), prior, model, errors)
  fit <- run_rust(rust_learn, replace(input, names(set$layout), set$layout))
  if (!is.null(fit[["needed"]])) {
    warn_of_few_rows(set, length(input[["values"]]), fit$needed)
    return(flat)
  }
  found <- replace(rep(NA_integer_, n), set$rows, seq_along(set$rows))
  # The last resort is listed first. It may say nothing of where a row lies.
  forms <- rev(fit$forms)
  index <- length(forms) + 1L - as.integer(fit$form)[found]
  marks <- list(learnt = TRUE, among = sum(!is.na(index)))
  marks$grouped_by <- prior[["grouped_by"]]
  formed <- function(form, rows) {
    values <- take_each(fit$parameters, found[rows], length(set$rows))
    part <- replace(take_each(data, rows, n), learner$parameters, values)
    own <- learner$prior(form, part, prior, likelihood)
    own <- replace(own, names(marks), marks)
    with_guard(own, part[["least"]] %||% guard_of(prior))
  }
  groups <- group_rows(list(priors = forms, index = index))
  index[is.na(index)] <- -set$complete[is.na(index)]
  # A row with a missing covariate or position has a missing prior.
  unknown <- if (is_flat(flat)) prior_gaussian(location = NA)
  unknown <- unknown %||% map_parameters(flat, function(...) NA_real_)
  prior_by_row(c(list(flat, unknown), Map(formed, forms, groups)), index + 2L)
}
