# Summaries of the priors that were learnt.

# Quantiles over the rows of the parameters that were learnt, or NULL.
describe_learnt <- function(prior) {
  parts <- if (prior$family == "by_row") prior$priors else list(prior)
  parts <- Filter(function(part) isTRUE(part$learnt), parts)
  if (length(parts) == 0) {
    return(NULL)
  }
  values <- join_columns(lapply(parts, function(part) {
    if (is_blend(part)) {
      return(count_moments(part$components[[1]]))
    }
    if (part$family != "mixture") {
      return(list(location = part$location, scale = part$scale))
    }
    centre <- sum(part$weights * part$means)
    spread <- sum(part$weights * ((part$means - centre)^2 + part$sds^2))
    list(
      mean = part$location + part$scale * centre,
      sd = part$scale * sqrt(spread),
      components = length(part$weights),
      `horseshoe weight` = part$tail$weight
    )
  }))
  quantiles <- c(Min = 0, Median = 0.5, Max = 1)
  t(vapply(values, stats::quantile, quantiles, quantiles, na.rm = TRUE))
}

say_learnt <- function(learnt, digits) {
  if (!is.null(learnt)) {
    cat("\nThe learnt priors, over the rows:\n")
    print(
      t(apply(learnt, 1, format, digits = digits)),
      quote = FALSE,
      right = TRUE
    )
  }
}
