# Making a model's call again. A setting is a list of:
#
# * `call`, with the model's formulas written out, and its `env`.
# * `data`: a data frame or a survey design, or NULL if the call has neither.
# * `variables`: where `by` is looked up.
# * `model`: the fit to all the data.

# A fit that is made again agrees to this, in standard errors. One that starts
# from its earlier result, as `glm.nb()` does, or searches in another order,
# agrees to the second, and its model frame must then be the same. Rounding adds
# a share of the estimate.
same_fit <- 1e-6
close_fit <- 1e-3
fit_rounding <- 1e-12

# The setting in which the call of `model` gives the same fit again. What the
# call names may have changed since, and the fit may have kept it. Its standard
# errors need not agree if they are `replaced`.
called_setting <- function(model, data, caller, replaced) {
  call <- call_of(model)
  if (is.null(call)) {
    refuse_refit(
      "`model` must be a fit that `update()` can make again, such as an `lm`, ",
      paste0("`glm` or `coxph`, not ", describe_type(model), ".")
    )
  }
  if (inherits(model, "fab_lm")) {
    call$prior <- "flat"
  }
  faults <- list()
  for (env in unique(c(fit_environments(model), caller))) {
    for (setting in possible_settings(model, call, data, env)) {
      setting$model <- try_fit(setting$call, setting$data, setting$env)
      fault <- fit_fault(model, setting$model, replaced)
      if (is.null(fault)) {
        return(setting)
      }
      faults <- c(faults, list(fault))
    }
  }
  faults <- c(
    unlist(faults),
    gone = "The data of `model` are no longer there. Give them as `data`."
  )
  refuse_refit(faults[[which.min(match(names(faults), fault_order))]])
}

# From the nearest miss to the furthest.
fault_order <- c("errors", "estimates", "failure", "gone")

possible_settings <- function(model, call, given, env) {
  env <- calling_scope(call, env)
  argument <- data_argument(call)
  named <- attempt(eval(call[[argument]], env))
  kept <- c(data = "data", design = "survey.design")[[argument]]
  own <- Filter(is_data, unique(list(named, attempt(model[[kept]]))))
  sources <- if (is.null(call[[argument]])) {
    list(given)
  } else if (is.null(given) || argument == "design" && !is_design(given)) {
    own
  } else {
    list(given)
  }
  settings <- lapply(sources, function(data) {
    variables <- data_variables(data)
    if (is.null(call[[argument]]) || !is.data.frame(variables)) {
      call$data <- data <- NULL
      env <- if (is.environment(variables)) {
        calling_scope(call, variables)
      } else {
        list2env(as.list(variables)[nzchar(names(variables))], parent = env)
      }
    }
    lapply(written_calls(model, call, variables, env), function(call) {
      variables <- data_variables(given) %||% variables
      list(call = call, env = env, data = data, variables = variables)
    })
  })
  unlist(settings, recursive = FALSE)
}

# The arguments that hold a model's main formula.
formula_arguments <- c("formula", "fml", "fixed", "model", "mods", "yi")

formula_argument <- function(call) {
  is_formula <- function(name) is_call_to(call[[name]], "~")
  Find(is_formula, intersect(formula_arguments, names(call)))
}

# The call with its formulas as code: first with the one that the fit kept,
# since the call's may be made from variables that have changed.
written_calls <- function(model, call, variables, env) {
  code <- function(formula) {
    if ("." %in% all.vars(formula) && is.list(variables)) {
      formula <- attempt(stats::terms(formula, data = variables)) %||% formula
    }
    as.call(as.list(formula))
  }
  for (name in setdiff(names(call)[-1], c(data_argument(call), "subset", ""))) {
    value <- attempt(eval(call[[name]], env))
    if (inherits(value, "formula")) {
      call[[name]] <- code(value)
    }
  }
  kept <- attempt(stats::formula(model))
  main <- utils::head(intersect(formula_arguments, names(call)), 1)
  if (length(main) == 0 || !inherits(kept, "formula")) {
    return(list(call))
  }
  unique(list(replace(call, main, list(code(kept))), call))
}

# The value of `call` on `data`, where it also finds the list `values`.
fit_call <- function(call, data, env, values = NULL) {
  if (!is.null(data)) {
    call[[data_argument(call)]] <- quote(.fab_data)
  }
  eval(call, list2env(c(values, list(.fab_data = data)), parent = env))
}

# The same, or its error.
try_fit <- function(...) {
  tryCatch(suppressWarnings(suppressMessages(fit_call(...))), error = identity)
}

# Why the fit `again` is not `model`, named as in `fault_order`, or NULL.
fit_fault <- function(model, again, replaced) {
  if (inherits(again, "error")) {
    why <- trimws(conditionMessage(again))
    return(c(failure = paste0("`model` cannot be fitted again (", why, ").")))
  }
  own <- checked_estimates(model, parm = integer())
  found <- attempt(checked_estimates(again, parm = integer()))
  agree <- function(name, tolerance) {
    a <- own[[name]]
    b <- found[[name]]
    allowed <- tolerance * own$se + fit_rounding * abs(own$estimate)
    identical(is.na(a), is.na(b)) && all(abs(a - b) <= allowed, na.rm = TRUE)
  }
  close <- !(agree("estimate", same_fit) && agree("se", same_fit))
  tolerance <- if (close && same_frames(model, again)) close_fit else same_fit
  if (!agree("estimate", tolerance)) {
    c(
      estimates = paste(
        "The call of `model` now gives other estimates: its data or other",
        "variables have changed since, or the fit has. Fit it again, or",
        "give the data that were fitted as `data`."
      )
    )
  } else if (!replaced && !agree("se", tolerance)) {
    c(
      errors = paste(
        "The standard errors of `model` are not those that its call gives.",
        "Give as `vcov` the function that makes their covariance matrix from a",
        "fit."
      )
    )
  }
}

# Whether two fits have the same model frame, in any order of its rows.
same_frames <- function(...) {
  frames <- lapply(list(...), function(fit) {
    frame <- held_frame(fit)
    if (is.data.frame(frame)) {
      columns <- unname(unlist(lapply(frame, comparable), recursive = FALSE))
      lapply(columns, `[`, do.call(order, c(columns, method = "radix")))
    }
  })
  !is.null(frames[[1]]) && identical(frames[[1]], frames[[2]])
}
