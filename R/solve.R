# Questions put to the Rust core. `data` holds the columns of a result, and
# `method` is the record of how it was made: see `new_fab_interval()`.

normal_input <- function(data, method) {
  # `$` is several times as quick without a class, and a loop notices that.
  prior <- unclass(method$prior)
  placed <- placement(prior)
  list(
    rows = as.double(length(data$estimate)),
    prior = prior,
    estimate = data$estimate,
    se = data$se,
    df = method$df,
    null = data$null,
    location = placed$location,
    scale = placed$scale,
    data_units = placed$units == "data",
    moderated = method$moderated,
    least = guard_of(prior),
    cutoff = as.double(method$selection$cutoff)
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
  if (.subset2(method$prior, "family") != "by_row") {
    answer <- if (method$model == "normal") {
      run_rust(normal, normal_input(data, method), ...)
    } else {
      run_rust(count, count_input(data, method), ...)
    }
    return(if (is.list(answer)) answer else list(value = answer))
  }
  groups <- group_rows(method$prior)
  answers <- Map(
    function(prior, rows) {
      method$prior <- prior
      method$df <- take(method$df, rows)
      answer <- ask_rust(lapply(data, take, rows), method, normal, count, ...)
      answer$row <- if (!is.null(answer$row)) rows[answer$row]
      answer
    },
    method$prior$priors,
    groups
  )
  joined <- join_columns(answers)
  rows <- joined[["row"]] %||% unlist(groups, use.names = FALSE)
  lapply(joined, `[`, order(rows))
}

join_columns <- function(parts) {
  lapply(stats::setNames(nm = names(parts[[1]])), function(name) {
    unlist(lapply(parts, `[[`, name), use.names = FALSE)
  })
}

# The share of `1 - level` that each region may spend: see `fab_select()`.
error_share <- function(method) {
  selection <- method$selection
  if (
    is.null(selection) || selection$adjust != "fcr" || selection$chosen == 0
  ) {
    return(1)
  }
  selection$chosen / selection$rows
}

# The level at which each region is solved.
working_level <- function(method) {
  share <- error_share(method)
  if (share == 1) {
    return(method$level)
  }
  min(1 - (1 - method$level) * share, 1 - .Machine$double.neg.eps)
}

region_columns <- c("focal", "lower", "upper", "pieces")

solve_regions <- function(data, method) {
  ask_rust(
    data,
    method,
    rust_normal_regions,
    rust_count_regions,
    working_level(method)
  )
}

solve_pieces <- function(data, method) {
  ask_rust(
    data,
    method,
    rust_normal_pieces,
    rust_count_pieces,
    working_level(method)
  )
}

# `data` also holds `null`.
solve_p_values <- function(data, method) {
  p <- ask_rust(data, method, rust_normal_p_values, rust_count_p_values)$value
  share <- error_share(method)
  if (share == 1) p else pmin(p / share, 1)
}
