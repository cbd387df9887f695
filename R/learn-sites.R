# What is known of each row that learns: its covariates, position and group.

# For each argument of `prior_adaptive()` that may be a formula: the `terms`
# that the caller may have as they stand, such as the `round(age)` that names
# its groups; and how to `evaluate` it, given a list of variables.
site_arguments <- list(
  covariates = list(
    terms = function(formula) NULL,
    evaluate = function(...) evaluate_covariates(...)
  ),
  near = list(
    terms = function(formula) position_terms(formula),
    evaluate = function(...) evaluate_positions(...)
  ),
  within = list(
    terms = function(formula) within_terms(formula),
    evaluate = function(...) evaluate_within(...)
  )
)

# A function that gives `arg` of an adaptive `prior`, as a matrix or NULL, for
# the `wanted` rows or for a `part` of them.
site_values <- function(prior, arg, rows, wanted) {
  given <- prior[[arg]]
  if (!inherits(given, "formula")) {
    return(fixed_sites(given, arg, rows, wanted))
  }
  known <- formula_variables(given, site_arguments[[arg]]$terms(given), rows)
  unknown <- setdiff(used_names(given), names(known))
  listed <- !is.null(rows[["data"]]) && length(unknown) > 0
  evaluate <- function(known) {
    reword(
      site_arguments[[arg]]$evaluate(given, known),
      advice = if (listed) columns_advice(rows$data)
    )
  }
  outside <- outside_variables(unknown, given)
  by_row <- function(x) is.list(x) || NROW(x) == rows$n
  if (is.null(known) || any(vapply(outside, by_row, NA))) {
    check_outside_names(if (!is.null(known)) outside, given, arg, rows)
    return(fixed_sites(evaluate(known), arg, rows, wanted))
  }
  # The caller has all that varies by row. So the formula can see the part
  # alone, and `rank(day)` ranks a group's own days.
  function(part = NULL) {
    if (is.null(part)) {
      return(matched_sites(evaluate(known), arg, rows, wanted))
    }
    own <- evaluate(lapply(known, column_rows, wanted[part]))
    matched_sites(own, arg, new_rows(length(part)), seq_along(part))
  }
}

fixed_sites <- function(values, arg, rows, wanted) {
  whole <- matched_sites(values, arg, rows, wanted)
  function(part = NULL) if (is.null(part)) whole else site_rows(whole, part)
}

# A list of the variables of these `names` that a formula finds by itself.
outside_variables <- function(names, formula) {
  values <- lapply(stats::setNames(nm = names), get0, environment(formula))
  Filter(function(x) !is.null(x) && !is.function(x), values)
}

# A list of what `formula` reads that the caller has for its `rows`. A key
# serves only where no variable has its name.
formula_variables <- function(formula, terms, rows) {
  find <- function(names) {
    found <- if (!is.null(rows[["variables"]])) rows$variables(names)
    taken <- c(names(found), names(outside_variables(names, formula)))
    c(found, column_finder(rows[["keys"]])(setdiff(names, taken)))
  }
  known <- find(terms)
  used <- if (length(known) == 0) {
    used_names(formula)
  } else {
    used_names(str2expression(setdiff(terms, names(known))))
  }
  known <- c(known, find(setdiff(used, names(known))))
  if (length(known) > 0) known
}

# Beside the caller's variables, those from `outside` go by position. One that
# the formula indexes, as in `size[ward]`, may be in any order.
check_outside_names <- function(outside, formula, arg, rows) {
  text <- deparse1(formula)
  for (name in names(outside)) {
    own <- if (is.atomic(outside[[name]])) names(outside[[name]])
    moved <- any(own %in% rows$names) && !identical(own, rows$names)
    if (moved && !grepl(paste0(name, "["), text, fixed = TRUE)) {
      warn(
        paste0("In `", arg, "`, `", name, "` is matched by position, although"),
        " its names are in another order than the rows. Make it a column."
      )
    }
  }
}

# The rows of the matrix `values` that belong to the `wanted` rows.
matched_sites <- function(values, arg, rows, wanted) {
  if (!is.null(values)) {
    size <- nrow(values)
    by_name <- is.null(attr(values, "numbered"))
    found <- match_rows(rownames(values), size, arg, rows, wanted, by_name)
    site_rows(values, found %||% refuse_size(arg, size, rows$n))
  }
}

site_rows <- function(values, rows) {
  if (!is.null(values)) {
    structure(
      unname(values[rows, , drop = FALSE]),
      axis = attr(values, "axis"),
      groups = attr(values, "groups")
    )
  }
}
