# The learners for counts, and for the ratios of two.

# A blend of a conjugate prior that fits the other rows with a vague one.
learners$counts <- new_learner(
  read = function(data, prior, likelihood, errors) {
    unit <- likelihood$unit(teaching(data[[2]], data))
    size <- data[[2]] / unit
    usable <- !is.na(data$x + size) & pmax(size, 1 / size) < learnable_range
    list(x = data$x, size = size, unit = unit, usable = usable)
  },
  input = function(data, prior, model, errors) c(data, likelihood = model),
  prior = function(form, data, prior, likelihood) {
    fitted <- families[[likelihood$family]]$fitted
    components <- list(
      fitted(data$first, data$second, data$unit),
      fitted(data$vague_first, data$vague_second, data$unit)
    )
    new_blend(components, c(1 - data$weight[1], data$weight[1]))
  },
  parameters = c("first", "second", "vague_first", "vague_second", "weight")
)

# Whether a row can be learnt from depends only on its totals, which its test
# holds fixed.
learners$ratios <- new_learner(
  read = function(data, prior, likelihood, errors) {
    c(data, list(unit = 1, usable = likelihood$varies(data) %in% TRUE))
  },
  input = function(data, prior, model, errors) {
    likelihoods[[model]]$input(data, list(model = model, prior = prior_flat()))
  },
  prior = function(...) formed_prior(...)
)
