# Tests that hold one estimate.

#' @export
fab_estimates.htest <- function(model, ...) {
  means <- model[["estimate"]]
  if (length(model[["stderr"]]) != 1 || !length(means) %in% 1:2) {
    abort(
      "This test (",
      trimws(model$method[[1]]),
      ") holds no estimate with a standard error, as `t.test()` does. ",
      way_round(model)
    )
  }
  if (length(means) == 2) {
    groups <- sub("^mean (in group|of) ", "", names(means))
    means <- stats::setNames(-diff(means), paste(groups, collapse = " - "))
  }
  student <- paste(c("One Sample", "Paired", "Two Sample"), "t-test")
  list(
    estimate = means,
    se = unname(model[["stderr"]]),
    df = as.list(model$parameter)[["df"]],
    coverage = if (trimws(model$method) %in% student) {
      "exact"
    } else {
      "approximate"
    },
    null = unname(model[["null.value"]]),
    notes = sides_note(model)
  )
}

# What to do in place of a test that cannot be read.
way_round <- function(test) {
  measure <- c(names(test[["estimate"]]), "")[[1]]
  switch(
    measure,
    `probability of success` = ,
    p = "Give the counts to `fab_binomial()`.",
    `event rate` = "Give the count to `fab_poisson()`.",
    `rate ratio` = paste(
      "Give the counts and their exposures to `fab_rate_ratio()`. To adjust",
      "for more, give `fab_coef()` a fit such as",
      "`glm(x ~ group + offset(log(exposure)), poisson)`."
    ),
    `prop 1` = paste(
      "Give the counts of two groups to `fab_risk_difference()`,",
      "`fab_risk_ratio()` or `fab_odds_ratio()`. To adjust for more, give",
      "`fab_coef()` a fit such as `glm(cbind(x, n - x) ~ group, binomial)`."
    ),
    `odds ratio` = ,
    `common odds ratio` = paste(
      "For the odds ratio of each table, give the counts to",
      "`fab_odds_ratio()`. For a common or an adjusted one, give `fab_coef()`",
      "a fit such as",
      "`glm(cbind(x, n - x) ~ group, binomial)`."
    ),
    paste(
      "Give `fab_coef()` a model of the same data, or give an estimate and its",
      "standard error to `fab_interval()`."
    )
  )
}

one_sided_note <- c(
  sides = "The test was one-sided, but the intervals are two-sided."
)

sides_note <- function(test) {
  if (any(test$alternative != "two.sided")) one_sided_note
}
