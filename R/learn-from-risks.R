# The learner for differences and ratios of risks.

# It is that of normal estimates, given a rough estimate for each row. A row's
# standard error depends on its counts as much as its estimate does, so its
# prior may depend on neither. Hence the unit is not a typical standard error,
# and whether a row is learnt from depends only on the sizes of its arms: a row
# that dropped out would move the folds, and the count of rows.
learners$risks <- new_learner(
  read = function(data, prior, likelihood, errors) {
    first <- likelihood$rough(data$x1, data$n1)
    second <- likelihood$rough(data$x2, data$n2)
    estimate <- first$estimate - second$estimate
    list(
      estimate = estimate,
      variance = first$variance + second$variance,
      unit = 1,
      usable = !is.na(estimate) & data$n1 > 0 & data$n2 > 0
    )
  },
  input = function(data, prior, model, errors) {
    c(data, likelihood = model, family = prior$learn, known_noise = TRUE)
  },
  prior = function(...) formed_prior(...),
  families = NULL,
  guards_flat = FALSE
)
