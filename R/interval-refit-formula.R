# The variables and terms of a formula, in any package's dialect.

is_call_to <- function(x, names) {
  is.call(x) && is.name(x[[1]]) && as.character(x[[1]]) %in% names
}

# What joins the variables of a formula.
formula_operators <- c(
  "~",
  "+",
  "-",
  "*",
  "/",
  ":",
  "^",
  "(",
  "%in%",
  "|",
  "||"
)

# A variable's name, as a model frame has it.
variable_label <- function(x) if (is.name(x)) as.character(x) else deparse1(x)

# The positions of a call's arguments that are themselves code.
code_arguments <- function(x) {
  if (is.call(x) && !is_call_to(x, c("::", "function", "quote"))) {
    is_code <- function(k) {
      is.call(x[[k]]) || is.name(x[[k]]) && nzchar(as.character(x[[k]]))
    }
    Filter(is_code, seq_along(x)[-1])
  }
}

# Whether argument `k` of `x`, which joins variables, is a formula's terms. A
# response is ordinary code, as in `y - baseline ~ treated`.
holds_terms <- function(x, k) {
  !(is_call_to(x, "~") && length(x) == 3 && k == 2)
}

# A named list of the variables in `x` for which `value()` gives something. One
# that it cannot give, such as the smooth `s(age)`, stands for its arguments.
variable_values <- function(x, value, terms = TRUE) {
  joins <- is_call_to(x, if (terms) formula_operators else "~")
  own <- if (!joins) value(x)
  if (!is.null(own)) {
    return(stats::setNames(list(own), variable_label(x)))
  }
  inner <- lapply(code_arguments(x), function(k) {
    variable_values(x[[k]], value, joins && holds_terms(x, k))
  })
  inner <- unlist(inner, recursive = FALSE)
  inner[!duplicated(names(inner))]
}

# fixest writes instruments as `y ~ x | site | treated ~ assigned`.
has_instruments <- function(formula) {
  length(formula) == 3 && is_call_to(formula[[2]], "~")
}

# Where the parts of the right side stand, which `|` separates. The first has
# the coefficients.
formula_parts <- function(formula) {
  path <- if (has_instruments(formula)) 2:3 else length(formula)
  later <- list()
  while (is_call_to(formula[[path]], "|")) {
    later <- c(list(c(path, 3)), later)
    path <- c(path, 2)
  }
  c(list(path), later)
}

# The `variables` of one part, the terms that have each as the logical matrix
# `held`, and its `intercept` and `offsets`.
part_terms <- function(part) {
  terms <- stats::terms(stats::as.formula(call("~", part)))
  variables <- as.list(attr(terms, "variables"))[-1]
  names(variables) <- vapply(variables, variable_label, "")
  labels <- list(names(variables), labels(terms))
  held <- attr(terms, "factors") > 0
  list(
    variables = variables,
    held = matrix(held, length(variables), length(labels[[2]]), FALSE, labels),
    intercept = attr(terms, "intercept") == 1,
    offsets = variables[attr(terms, "offset")]
  )
}

# Those of the coefficients, with the label of the `response`.
model_terms <- function(formula) {
  parts <- lapply(formula_parts(formula), function(path) formula[[path]])
  main <- parts[[1]]
  if (has_instruments(formula)) {
    main <- call("+", main, parts[[length(parts)]])
    formula <- formula[[2]]
  }
  terms <- attempt(part_terms(main)) %||% part_terms(1)
  c(
    terms,
    list(
      response = if (length(formula) == 3) {
        variable_label(formula[[2]])
      }
    )
  )
}

# The right side of a formula with these `terms`. A term that has lost all its
# variables is the intercept.
terms_code <- function(terms) {
  closed <- lapply(unname(terms$variables), function(x) {
    operator <- is.call(x) && !grepl("^[[:alpha:].]", deparse1(x[[1]]))
    if (operator) call("(", x) else x
  })
  join <- function(operator, parts) {
    Reduce(function(a, b) call(operator, a, b), parts)
  }
  each <- lapply(seq_len(ncol(terms$held)), function(j) {
    join(":", closed[terms$held[, j]]) %||% 1
  })
  each <- unique(c(each, unname(terms$offsets)))
  join(
    "+",
    c(
      if (!terms$intercept) {
        0
      } else if (length(each) == 0) {
        1
      },
      each
    )
  )
}

# `formula`, with the `constant` variables taken out of its terms. Later parts
# lose those that the first does, as a list of instruments must.
without_variables <- function(formula, constant) {
  parts <- formula_parts(formula)
  for (path in parts) {
    terms <- attempt(part_terms(formula[[path]])) %||% part_terms(1)
    gone <- names(terms$variables) %in% constant & rowSums(terms$held) > 0
    if (identical(path, parts[[1]])) {
      constant <- names(terms$variables)[gone]
    }
    if (any(gone)) {
      terms$held[gone, ] <- FALSE
      formula[[path]] <- terms_code(terms)
    }
  }
  formula
}
