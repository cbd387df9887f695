# Questions put to the Rust core. `data` holds the columns of a result, and
# `method` is the record of how it was made: see `new_fab_interval()`.

normal_input <- function(data, method) {
  placed <- placement(method$prior)
  list(
    rows = as.double(length(data$estimate)),
    prior = method$prior,
    estimate = data$estimate,
    se = data$se,
    df = method$df,
    null = data$null,
    location = placed$location,
    scale = placed$scale,
    data_units = placed$units == "data",
    moderated = method$moderated,
    least = guard_of(method$prior)
  )
}

# The columns that Rust reads.
input_columns <- function(model) {
  switch(
    model,
    normal = c("estimate", "se"),
    binomial = c("x", "n"),
    poisson = c("x", "exposure")
  )
}

method_rows <- function(method, rows) {
  method$prior <- prior_rows(method$prior, rows)
  method$df <- take(method$df, rows)
  method$names <- method$names[rows]
  method
}

# Asks `normal` or `count` about each group of rows that shares a prior. The
# answers are lists of columns, which are joined in the order of the rows.
ask_rust <- function(data, method, normal, count, ...) {
  ask <- function(data, method) {
    if (method$model == "normal") {
      answer <- run_rust(normal, normal_input(data, method), ...)
    } else {
      answer <- run_rust(count, count_input(data, method), ...)
    }
    if (is.list(answer)) answer else list(value = answer)
  }
  if (method$prior$family != "by_row") {
    return(ask(data, method))
  }
  answers <- Map(
    function(prior, rows) {
      method$prior <- prior
      method$df <- take(method$df, rows)
      answer <- ask(lapply(data, `[`, rows), method)
      answer$row <- rows[answer$row %||% seq_along(rows)]
      answer
    },
    method$prior$priors,
    group_rows(method$prior)
  )
  joined <- join_columns(answers)
  lapply(joined, `[`, order(joined$row))
}

join_columns <- function(parts) {
  lapply(stats::setNames(nm = names(parts[[1]])), function(name) {
    unlist(lapply(parts, `[[`, name), use.names = FALSE)
  })
}

region_columns <- c("focal", "lower", "upper", "pieces")

solve_regions <- function(data, method) {
  ask_rust(
    data,
    method,
    rust_normal_regions,
    rust_count_regions,
    method$level
  )[region_columns]
}

solve_pieces <- function(data, method) {
  ask_rust(data, method, rust_normal_pieces, rust_count_pieces, method$level)
}

# `data` also holds `null`.
solve_p_values <- function(data, method) {
  ask_rust(data, method, rust_normal_p_values, rust_count_p_values)$value
}
