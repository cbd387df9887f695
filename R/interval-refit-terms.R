# Computing once the code, such as `scale(y)`, whose value in a row depends on
# the other rows.

# `call` in a form that can be given any of its `n` rows: a name takes the place
# of such code, and `aliases` gives the code for each name. `values` must be cut
# along with the data. They are those of that code, and those that the call
# finds outside its `variables`. See `shared_value()` for `bases` and `parts`.
fixed_call <- function(call, variables, n, env, bases, parts) {
  values <- outside_values(call, n, env)
  aliases <- character()
  evaluate <- function(x, rows) {
    known <- c(variables, values)
    known <- known[intersect(all.vars(x), names(known))]
    value <- attempt(eval(x, lapply(known, argument_rows, rows), env))
    if (is.atomic(value)) value
  }
  alias <- function(x, code) {
    name <- names(aliases)[aliases == code]
    value <- if (length(name) == 0) shared_value(x, evaluate, n, bases, parts)
    if (!is.null(value)) {
      taken <- c(names(variables), all.vars(call), names(aliases))
      name <- make.unique(c(taken, make.names(code)))[[length(taken) + 1]]
      aliases[[name]] <<- code
      values[[name]] <<- value
    }
    if (length(name) == 0) x else as.name(name)
  }
  for (k in model_arguments(call)) {
    call[[k]] <- map_code(call[[k]], alias)
  }
  list(call = call, values = values, aliases = aliases)
}

# `x`, with `f(call, label)` in place of each call in it but those that join a
# formula's `terms`. The innermost go first, so that `offset()` can stay.
map_code <- function(x, f, terms = FALSE) {
  joins <- is_call_to(x, if (terms) formula_operators else "~")
  label <- variable_label(x)
  for (k in code_arguments(x)) {
    x[[k]] <- map_code(x[[k]], f, joins && holds_terms(x, k))
  }
  if (joins || is.name(x)) x else f(x, label)
}

model_arguments <- function(call) {
  setdiff(code_arguments(call), match(data_argument(call), names(call)))
}

# What `call` names in `env` that has a value for each of `n` rows.
outside_values <- function(call, n, env) {
  names <- unique(unlist(lapply(
    as.list(call)[model_arguments(call)],
    all.vars
  )))
  values <- lapply(stats::setNames(nm = names), function(name) {
    attempt(get(name, env))
  })
  Filter(function(value) is_per_row(value, n), values)
}

# The value of the code `x` in each of `n` rows, if it would have another in one
# of the `parts`, and otherwise NULL. It is computed from the first of the
# `bases` of rows that allows it. `evaluate(x, rows)` gives it for some rows.
shared_value <- function(x, evaluate, n, bases, parts) {
  value <- NULL
  for (basis in bases) {
    value <- value %||% spread_value(evaluate(x, basis), basis, n)
  }
  differs <- function(rows) {
    own <- evaluate(x, rows)
    whole <- column_rows(value, rows)
    !is.null(own) && !(same_values(own, whole) && same_order(own, whole))
  }
  if (!is.null(value) && !is.null(Find(differs, parts))) as_column(value)
}

# A value for these of `n` `rows`, with the others missing. Code that ignores
# the data has a value for them all.
spread_value <- function(value, rows, n) {
  if (NROW(value) == length(rows)) {
    column_rows(value, match(seq_len(n), rows))
  } else if (NROW(value) == n) {
    value
  }
}

as_column <- function(value) {
  # With this class, a model frame fails unless the variable is a call.
  oldClass(value) <- setdiff(oldClass(value), "pspline")
  if (identical(ncol(value), 1L) && !is.object(value)) c(value) else value
}
