# The covariates, positions and groups of earlier rows and new ones together.

# As `site_values()`, for the rows of the data frame `earlier` and then the
# `wanted` ones.
stacked_sites <- function(formula, arg, earlier, rows, wanted) {
  if (is.null(formula) || length(all.vars(formula)) == 0) {
    return(function(part = NULL) NULL)
  }
  variables <- stacked_variables(formula, arg, earlier, rows, wanted)
  function(part = NULL) {
    part <- part %||% seq_len(nrow(variables))
    own <- variables[part, , drop = FALSE]
    fixed <- fixed_terms(formula, arg, own, part <= nrow(earlier))
    values <- site_arguments[[arg]]$evaluate(fixed$terms, fixed$known)
    site_rows(values, seq_along(part))
  }
}

# A data frame of what `formula` reads in both. Anything else that it reads is
# the same for all rows.
stacked_variables <- function(formula, arg, earlier, rows, wanted) {
  terms <- site_arguments[[arg]]$terms(formula)
  new <- formula_variables(formula, terms, rows)
  as_they_stand <- intersect(intersect(terms, names(new)), names(earlier))
  rest <- str2expression(as.character(setdiff(terms, as_they_stand)))
  used <- used_names(if (is.null(terms)) formula else rest)
  outside <- outside_variables(setdiff(used, names(new)), formula)
  constant <- setdiff(names(outside), names(earlier))
  names <- union(as_they_stand, setdiff(used, constant))
  lacking <- setdiff(if (length(names) > 0) names else used, names(earlier))
  if (length(lacking) > 0) {
    abort(
      paste0("`", arg, "` reads `", lacking[[1]], "`, which is not a column "),
      "of `from`.",
      columns_advice(earlier)
    )
  }
  new <- c(new, Filter(function(x) NROW(x) == rows$n, outside))
  lacking <- setdiff(names, names(new))
  if (length(lacking) > 0) {
    abort(
      paste0("`", arg, "` reads `", lacking[[1]], "`, which `from` has and "),
      "these rows do not. Make it a column of `data`."
    )
  }
  both <- list(.subset(earlier, names), lapply(new[names], column_rows, wanted))
  stack_columns(both, c(nrow(earlier), length(wanted)), arg)
}

stack_columns <- function(both, sizes, arg) {
  both <- lapply(both, plain_columns)
  kind <- function(x) {
    if (is.factor(x) || is.character(x)) "labels" else c(oldClass(x), mode(x))
  }
  for (name in names(both[[1]])) {
    pair <- lapply(both, `[[`, name)
    blank <- vapply(pair, function(x) is.logical(x) && all(is.na(x)), NA)
    if (!any(blank) && length(unique(lapply(pair, kind))) > 1) {
      abort(
        paste0("In `", arg, "`, `", name, "` is ", describe_type(pair[[1]])),
        paste0(" in `from`, but ", describe_type(pair[[2]]), " here.")
      )
    }
  }
  frames <- Map(new_frame, both, sizes)
  rethrow(do.call(rbind, frames), paste0("`", arg, "` cannot be used: "))
}

# The `terms` of `formula`, in which `poly()`, `scale()` and the like keep what
# they found in the `earlier` rows, as for `predict()`; and the variables, with
# the values of those terms, as `known`. Any other term whose value in a row
# depends on the other rows is refused.
fixed_terms <- function(formula, arg, variables, earlier) {
  context <- paste0("`", arg, "` cannot be used: ")
  terms <- rethrow(stats::terms(formula), context)
  calls <- as.list(attr(terms, "variables"))[-1]
  names(calls) <- vapply(calls, deparse1, "", backtick = TRUE)
  value <- function(call, rows = TRUE) {
    eval(call, variables[rows, , drop = FALSE], environment(formula))
  }
  known <- c(variables)
  for (name in setdiff(names(calls), names(known))) {
    first <- attempt(value(calls[[name]], earlier))
    call <- calls[[name]] <- stats::makepredictcall(first, calls[[name]])
    known[[name]] <- rethrow(value(call), context)
    agrees <- function(rows) {
      alone <- attempt(value(call, rows))
      is.null(alone) || is_repeat(alone, column_rows(known[[name]], rows))
    }
    if (!agrees(earlier) || !agrees(!earlier)) {
      abort(
        paste0("In `", arg, "`, the value of `", name, "` in a row depends "),
        "on the other rows, so it would not mean the same in `from` as here. ",
        "Make it a column of both."
      )
    }
  }
  for (values in Filter(is.double, known[names(calls)])) {
    infinite <- rowSums(is.infinite(as.matrix(values))) > 0
    refuse_rows(infinite[earlier], arg, "finite in `from`")
    refuse_rows(infinite[!earlier], arg, "finite")
  }
  attr(terms, "predvars") <- as.call(c(quote(list), unname(calls)))
  list(terms = terms, known = known)
}
