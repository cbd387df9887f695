# The effect of a treatment among some rows, if it means what it does in all.

# What the fits to some rows are judged by: the `effect` in all the rows, and
# where the fit shows its variables, the treatment's `role`, the `outcome` and a
# function to `count` rows. `fitter` is as in `call_fitter()`, and `row` is the
# position of the coefficient.
whole_effect <- function(fitter, row, vcov) {
  view <- fitter$view
  whole <- list(effect = treatment_effect(fitter$model, row, vcov), view = view)
  if (is.null(view)) {
    return(whole)
  }
  x <- view_design(view)
  role <- treatment_role(whole$effect, fitter$model, view, x)
  response <- view$terms$response %||% ""
  outcome <- outcome_of(fitter$model, view$frame[[response]], role$name)
  treated <- treated_value(role, view$frame, x)
  whole <- c(whole, list(role = role, response = response, outcome = outcome))
  whole$count <- arm_counter(role$own, treated, response, outcome)
  check_design(whole, view)
  whole
}

# Of a treatment with two values, the one that its coefficient is for.
treated_value <- function(role, frame, x) {
  values <- if (length(role$own) == 1) comparable(frame[[role$own]])
  if (length(values) == 1 && length(unique(values[[1]])) == 2) {
    column <- treatment_columns(role, x)
    rank <- if (length(column) == 1) x[, column] else frame[[role$own]]
    values[[1]][[which.max(as.double(rank))]]
  }
}

# What can be told from the variables alone, even of a fit that failed.
check_coding <- function(whole, frame) {
  check_levels(whole$role, frame)
  y <- frame[[whole$response]]
  if (!is.null(y)) {
    refuse_absent(whole$outcome$reference, y, whole$response)
  }
}

check_design <- function(whole, view) {
  x <- view_design(view) %||% matrix(0, nrow(view$frame), 0)
  role <- whole$role
  columns <- treatment_columns(role, x)
  if (is_confounded(x, columns)) {
    abort("The treatment cannot be told apart from the model's other terms.")
  }
  cells <- view$frame[names(view$frame) %in% c(role$own, role$others)]
  y <- view$frame[[whole$response]]
  outcome <- whole$outcome
  why <- if (!is.null(y) && !is.null(outcome$count) && outcome$floor) {
    separation(outcome, y, x, columns, if (!is.na(role$term)) cells)
  }
  if (!is.null(why)) {
    abort(why, ", so the effect has no finite estimate.")
  }
}

# The effect among these rows, with their `counts`, and the fit's `frame` and
# `warnings`. If it cannot be had, it is NA, and `failure` says why.
part_effect <- function(rows, fitter, whole, vcov) {
  quietly <- function(expr) {
    with_warnings(tryCatch(suppressMessages(expr), error = identity))
  }
  fitting <- quietly(fitter$fit(rows))
  fit <- fitting$value
  view <- fit[["view"]]
  frame <- view$frame %||% expected_frame(whole$view, rows)
  checked <- !is.null(whole$view) && !is.null(frame)
  reading <- quietly({
    if (checked) {
      check_coding(whole, frame)
    }
    if (inherits(fit, "error")) {
      stop(fit)
    }
    if (checked && !is.null(view)) {
      check_design(whole, view)
    }
    treatment_effect(fit$model, whole$effect$name, vcov, whole$effect$term)
  })
  effect <- reading$value
  if (inherits(effect, "error")) {
    failure <- unaliased(trimws(conditionMessage(effect)), fitter$aliases)
    effect <- list(estimate = NA, se = NA, df = NA, failure = failure)
  } else {
    effect$warnings <- unique(trimws(c(fitting$warnings, reading$warnings)))
  }
  counts <- if (checked) attempt(whole$count(frame))
  counts <- counts %||% list(n = nrow(frame) %||% effect$stated[["nobs"]])
  c(effect, list(counts = counts, frame = view$frame))
}

expected_frame <- function(view, rows) {
  if (!is.null(view$rows)) view$frame[view$rows %in% rows, , drop = FALSE]
}

# `text`, with the code in place of the names that stand for it.
unaliased <- function(text, aliases) {
  for (name in names(aliases)[order(-nchar(names(aliases)))]) {
    text <- gsub(name, aliases[[name]], text, fixed = TRUE)
  }
  text
}

# The effects in the subgroup with these `rows`, and among the others.
split_effects <- function(rows, fitter, whole, vcov) {
  inside <- fitter$taken %in% rows
  parts <- list(own = fitter$taken[inside], rest = fitter$taken[!inside])
  effects <- lapply(parts, part_effect, fitter, whole, vcov)
  frames <- lapply(effects, `[[`, "frame")
  if (!is.null(whole$view)) {
    check_within(frames, whole$view$frame)
  }
  # A fit that shows no variables can still show that it ignored its data.
  is_whole <- function(effect) {
    identical(effect[c("estimate", "se")], whole$effect[c("estimate", "se")])
  }
  if (all(vapply(effects, is_whole, NA))) {
    refuse_other_rows()
  }
  lapply(effects, function(effect) {
    effect$seen <- !is.null(effect$failure) || !is.null(effect$frame)
    effect[names(effect) != "frame"]
  })
}

# One warning for each thing that went wrong in the `fits` with these `names`.
# `whose` and `instead` are phrases for one subgroup and for several.
report_fits <- function(fits, names, whose, instead) {
  report <- function(part, words) {
    warn_once_each(lapply(fits, `[[`, part), function(has) {
      form <- min(sum(has), 2)
      who <- paste(whose[[form]], enumerate(dQuote(names[has], FALSE)))
      words(who, instead[[form]])
    })
  }
  report("failure", function(who, instead) {
    paste0("There is no estimate for ", who, ", so ", instead, ". ")
  })
  report("warnings", function(who, ...) paste0("In the fit to ", who, ": "))
}
