# Fitting some rows of a model, with each term at the values that it had.
#
# A fitter is a list of:
#
# * `fit(rows)`: the fit to those `rows` of the data, and its `view`.
# * `model` and `view`: those of all the data. See `view_of()`.
# * `taken`: the rows that were offered to that fit.
# * `aliases`: the code of each variable that was computed once, by its name.

function_fitter <- function(f, data, model, view) {
  list(
    fit = function(rows) {
      part <- data_rows(data, rows)
      fit <- f(part)
      list(model = fit, view = view_of(fit, part, maker = f))
    },
    model = model,
    view = view,
    taken = seq_len(nrow(data_variables(data)))
  )
}

# The fitter of a setting with `n` rows, whose fit has this `view`. It is to be
# asked for the `parts`, which are sets of rows that the fit kept.
call_fitter <- function(setting, view, n, parts) {
  own <- data_variables(setting$data)
  taken <- taken_rows(setting$call, own, n, setting$env)
  call <- setting$call
  call$subset <- NULL
  # A model computes its terms from all rows, its subset or the complete rows.
  for (basis in unique(list(seq_len(n), taken, view$rows))) {
    fixed <- fixed_call(
      call,
      own,
      n,
      setting$env,
      list(basis, view$rows),
      parts
    )
    check_outside(setting, fixed$values)
    fit <- function(rows, constant = NULL) {
      refit_rows(fixed, setting, rows, constant)
    }
    whole <- tryCatch(
      suppressWarnings(suppressMessages(fit(taken))),
      error = function(problem) list(model = problem)
    )
    same <- is.null(fit_fault(setting$model, whole$model, FALSE))
    if (same && identical(nrow(whole$view$frame), length(view$rows))) {
      whole$view$rows <- view$rows
      whole$fit <- function(rows) fit(rows, constants(whole$view, rows))
      return(c(whole, list(taken = taken, aliases = fixed$aliases)))
    }
  }
  refuse_refit(
    "`model` cannot be fitted to part of its rows with the same terms",
    if (length(fixed$aliases) > 0) {
      computed <- enumerate(paste0("`", fixed$aliases, "`"))
      paste0(", since all the rows go into ", computed)
    },
    ". Make each of its variables a column of its data."
  )
}

# The data that `by` is read from must be in step with those that the call
# reads: its design, or any data frame that it names, as in `d$y`.
check_outside <- function(setting, values) {
  others <- c(list(data_variables(setting$data)), values)
  if (is.list(setting$variables)) {
    for (other in Filter(is.data.frame, others)) {
      if (!identical(other, setting$variables)) {
        check_same_rows(setting$variables, other, setting$call)
      }
    }
  }
}

refit_rows <- function(fixed, setting, rows, constant) {
  call <- fixed$call
  main <- formula_argument(call)
  if (length(constant) > 0 && !is.null(main)) {
    call[[main]] <- without_variables(call[[main]], constant)
  }
  data <- setting$data
  if (!is.null(data)) {
    new <- !names(fixed$values) %in% names(data_variables(data))
    is_column <- function(x) is.atomic(x) && NCOL(x) < NROW(x)
    data <- data_rows(data, rows, Filter(is_column, fixed$values[new]))
  }
  values <- lapply(fixed$values, argument_rows, rows)
  fit <- fit_call(call, data, setting$env, values)
  n <- nrow(data_variables(data)) %||% length(rows)
  list(model = fit, view = view_of(fit, data, n))
}

# The predictors that have one value in these rows. A formula with names that
# are not variables, such as the parameters of `nls()`, has no terms to drop.
constants <- function(view, rows) {
  variables <- view$terms$variables
  if (all(names(Filter(is.name, variables)) %in% names(view$frame))) {
    frame <- view$frame[view$rows %in% rows, , drop = FALSE]
    names(Filter(is_constant, frame))
  }
}

is_constant <- function(x) {
  all(vapply(comparable(x), function(column) all(column == column[1]), NA))
}
