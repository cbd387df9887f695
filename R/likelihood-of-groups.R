# What the likelihoods that compare two groups of counts have in common.

# exp() of more than this is beyond a double.
largest_log_ratio <- 700

# `sizes` names each group's trials or exposure. The classical test is that of
# `classical_prior()`. The defaults are those of a ratio.
two_group_likelihood <- function(
  label,
  sizes,
  classical_prior,
  logarithmic = TRUE,
  null = 1,
  check_null = function(null) {
    refuse_rows(null < 0, "null", "a ratio of at least 0")
  },
  ...
) {
  columns <- c("x1", sizes[[1]], "x2", sizes[[2]])
  input <- function(data, record) {
    placed <- placement(record$prior)
    refuse_rows(
      logarithmic & abs(placed$location) > largest_log_ratio,
      "location",
      paste("the logarithm of a ratio, within", largest_log_ratio, "of 0")
    )
    own <- list(
      rows = as.double(length(data$x1)),
      likelihood = record$model,
      exact = record[["exact"]],
      prior = unclass(record$prior),
      location = placed$location,
      scale = placed$scale,
      data_units = identical(placed$units, "data"),
      least = guard_of(record$prior)
    )
    groups <- unclass(data)[columns]
    c(own, stats::setNames(groups, c("x1", "size1", "x2", "size2")))
  }
  classical <- function(record, level = NULL) {
    own <- list(level = level, prior = classical_prior())
    c(record[names(record) %in% c("model", "exact")], own)
  }
  new_likelihood(
    columns = columns,
    input = input,
    default_prior = "horseshoe",
    of_counts = TRUE,
    null = null,
    check_null = check_null,
    classical_ends = function(x, record, tail) {
      solve_regions(x, classical(record, 1 - 2 * tail))[c("lower", "upper")]
    },
    classical_tail = function(x, record, null) {
      n <- common_length(c(x = length(x$x1), null = length(null)))
      data <- c(lapply(unclass(x)[columns], recycle, n), list(null = null))
      solve_p_values(data, classical(record)) / 2
    },
    coincidence = function(data) {
      count_chance(data$x1, data[[sizes[[1]]]]) *
        count_chance(data$x2, data[[sizes[[2]]]])
    },
    axis = capitalise(label),
    logarithmic = logarithmic,
    ...
  )
}
