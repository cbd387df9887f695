# What is known of each learner, which a likelihood's description names, and the
# one way from `prior_adaptive()` to each row's prior.

learners <- list()

# * `read(data, prior, likelihood, errors)`: columns for the rows of `data`,
#   among them `usable`: whether a row's own numbers can be learnt from. A
#   prior may depend on the `size` of its own row. What the rows have in common,
#   such as a unit, comes from those that are `teaching()`.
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

# The values `x` of the rows of `data` that are learnt from.
teaching <- function(x, data) {
  if (is.null(data[["earlier"]])) x else x[data$earlier]
}

# The prior of each row of `data`, learnt from the others. Where its column
# `earlier` marks some rows, only those are learnt from, and only the rest get a
# prior. The rows' `names`, and the `covariates` and `near` of `prior`, are NULL
# or run over the rows.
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
  earlier <- data[["earlier"]]
  data <- learner$read(data, prior, likelihood, errors)
  set <- learning_set(data$usable, names, prior, earlier)
  cut <- function(rows) take_each(data, rows, length(data$usable))
  input <- learner$input(cut(set$rows), prior, model, errors)
  data <- cut(set$served)
  input$wanted_sizes <- take(data[["size"]], set$wanted)
  idle <- length(set$wanted) == 0 && length(set$rows) > 0
  fit <- if (!idle) {
    run_rust(rust_learn, replace(input, names(set$layout), set$layout))
  }
  if (!is.null(fit[["needed"]])) {
    warn_of_few_rows(set, length(input[["values"]]), fit$needed)
    return(flat)
  }
  fitted_priors(fit, set, data, prior, likelihood, flat)
}

# The priors of the rows of `data`, which the `set` serves, from Rust's `fit`.
fitted_priors <- function(fit, set, data, prior, likelihood, flat) {
  learner <- learners[[likelihood$learner]]
  n <- length(set$served)
  found <- replace(rep(NA_integer_, n), set$wanted, seq_along(set$wanted))
  # The last resort is listed first. It may say nothing of where a row lies.
  forms <- rev(fit$forms)
  index <- length(forms) + 1L - as.integer(fit$form)[found]
  marks <- if (is.null(prior[["from"]])) {
    list(learnt = TRUE, among = sum(!is.na(index)))
  } else {
    list(learnt = TRUE, earlier = TRUE)
  }
  marks$grouped_by <- prior[["grouped_by"]]
  formed <- function(form, rows) {
    values <- take_each(fit$parameters, found[rows], length(set$wanted))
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
