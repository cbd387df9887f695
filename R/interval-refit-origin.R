# A fit's call and formula, and where they were made.

is_below <- function(env, outer) {
  !identical(env, emptyenv()) &&
    (identical(parent.env(env), outer) || is_below(parent.env(env), outer))
}

# A fit's call with its arguments named, or NULL.
call_of <- function(fit) {
  call <- attempt(stats::getCall(fit))
  if (is.call(call) && !all(nzchar(names(call)[-1] %||% ""))) {
    env <- calling_scope(call, c(fit_environments(fit), globalenv())[[1]])
    call <- attempt(match.call(fitter_of(call, env), call)) %||% call
  }
  if (is.call(call)) call
}

fitter_of <- function(call, env) {
  f <- call[[1]]
  attempt(
    if (is.name(f)) get(deparse(f), env, mode = "function") else eval(f, env)
  )
}

formula_of <- function(fit) {
  formula <- attempt(stats::formula(fit))
  if (inherits(formula, "formula")) formula else ~1
}

# Where a fit's call was made, as far as it says.
fit_environments <- function(fit) {
  formula <- attempt(stats::formula(fit))
  places <- list(attempt(fit[["call_env"]]), attr(formula, ".Environment"))
  Filter(is.environment, places)
}

data_argument <- function(call) {
  c(intersect(c("design", "data"), names(call)), "data")[[1]]
}

# `env`, with the functions of `call` that it lacks because the package that
# made the fit is loaded but not attached.
calling_scope <- function(call, env) {
  scope <- new.env(parent = env)
  exports <- function(space, name) name %in% getNamespaceExports(space)
  fitter <- fitter_of(call, env)
  home <- if (is.function(fitter)) {
    environment(fitter)
  } else {
    Find(
      function(space) exports(space, deparse1(call[[1]])),
      loadedNamespaces()
    )
  }
  if (is.character(home) || isNamespace(home)) {
    for (name in called_names(call)) {
      if (exports(home, name) && !exists(name, env, mode = "function")) {
        scope[[name]] <- getExportedValue(home, name)
      }
    }
  }
  scope
}

called_names <- function(x) {
  if (is.call(x)) {
    inner <- lapply(code_arguments(x), function(k) called_names(x[[k]]))
    c(if (is.name(x[[1]])) as.character(x[[1]]), unlist(inner))
  }
}
