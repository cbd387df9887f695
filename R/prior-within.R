# The groups within which a prior is learnt: from what the user gave as `within`
# to a code for each row.

# A formula is kept until its data are known. Anything else becomes a matrix
# like that of the covariates, with the attribute `groups`: their `labels`, and
# the `names` of their variables.
as_within <- function(within) {
  if (inherits(within, "formula")) {
    return(as_covariates(within, "within"))
  }
  columns <- if (is.data.frame(within)) c(within) else list(within)
  for (column in columns) {
    if (!is.atomic(column) || NCOL(column) > 1) {
      abort(
        "`within` must be a formula, a vector or a data frame of vectors, ",
        paste0("not ", describe_type(column), ".")
      )
    }
  }
  if (length(unique(lengths(columns))) != 1) {
    abort("`within` must have variables, all of one length.")
  }
  groups <- rethrow(groups_of(columns), "`within` cannot be used: ")
  structure(
    row_matrix(as.double(groups$group), within, "within"),
    groups = list(labels = groups$labels, names = names(columns))
  )
}

# The variables of a formula of `within`, as text: `a:b` is `a + b`.
within_terms <- function(formula) {
  terms <- rethrow(stats::terms(formula), "`within` cannot be used: ")
  rownames(attr(terms, "factors"))
}

evaluate_within <- function(formula, known) {
  terms <- within_terms(formula)
  if (length(terms) > 0) {
    evaluate_terms(terms, formula, known, "within", as_within)
  }
}

# What the rows of one group have in common, in words.
within_words <- function(groups) {
  if (is.null(groups$names)) "group" else enumerate(groups$names)
}
