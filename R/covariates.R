# The covariates of a learnt prior: from what the user gave to one row for each
# estimate that learns.

# A formula is kept until its data are known. Anything else becomes a numeric
# matrix with no intercept, and with the row names that the user gave it.
as_covariates <- function(covariates) {
  if (inherits(covariates, "formula")) {
    if (length(covariates) != 2) {
      abort("A formula of `covariates` must be one-sided, as in `~ region`.")
    }
    return(covariates)
  }
  names <- covariate_names(covariates)
  # Sorting a data frame leaves it such row names, which need not name groups.
  numbered <- is.integer(attr(covariates, "row.names")) &&
    length(names) > 0 &&
    setequal(names, seq_along(names))
  if (is.data.frame(covariates) && ncol(covariates) > 0) {
    data <- stats::setNames(covariates, paste0("x", seq_along(covariates)))
    covariates <- formula_columns(~., data)
  }
  rows <- NROW(covariates)
  covariates <- matrix(as_numbers(covariates, "covariates"), rows)
  refuse_rows(rowSums(is.infinite(covariates)) > 0, "covariates", "finite")
  rownames(covariates) <- names
  attr(covariates, "numbered") <- if (numbered) TRUE
  covariates
}

covariate_names <- function(covariates) {
  if (is.null(dim(covariates))) {
    names(covariates)
  } else if (!is.data.frame(covariates) || .row_names_info(covariates) > 0) {
    rownames(covariates)
  }
}

# Factors are coded as `lm()` codes them.
formula_columns <- function(formula, data) {
  rethrow(context = "`covariates` cannot be used: ", {
    frame <- stats::model.frame(formula, plain_columns(data), na.action = NULL)
    terms <- attr(frame, "terms")
    if (!is.null(attr(terms, "offset"))) {
      stop("it has an offset.")
    }
    attr(terms, "intercept") <- 1L
    columns <- stats::model.matrix(terms, plain_columns(frame))
    columns[, -1, drop = FALSE]
  })
}

evaluate_covariates <- function(formula, variables) {
  used <- all.vars(formula)
  if (length(used) == 0) {
    return(NULL)
  }
  columns <- formula_columns(formula, if (!is.null(variables)) variables(used))
  # A model frame numbers its rows, and drops the names of its variables.
  rownames(columns) <- variable_names(used, formula, variables)
  columns <- as_covariates(columns)
  # The levels of a factor that no row has are not covariates.
  columns[, colSums(columns != 0, na.rm = TRUE) > 0, drop = FALSE]
}

# The names that the variables of a formula give their rows, if they all agree.
variable_names <- function(used, formula, variables) {
  given <- if (!is.null(variables)) names(variables(used))
  values <- lapply(setdiff(used, given), get0, environment(formula))
  values <- Filter(function(x) is.atomic(x) && NROW(x) > 1, values)
  names <- unique(lapply(values, function(x) rownames(x) %||% names(x)))
  named <- Filter(Negate(is.null), names)
  if (length(named) > 1) {
    abort("The variables in `covariates` name their rows in different orders.")
  }
  if (length(given) == 0 && length(names) == 1) names[[1]]
}

# `prior`, with covariates for the `rows` that learn, of `n` rows with `names`.
covariate_rows <- function(prior, rows, n, names, variables = NULL) {
  covariates <- prior$covariates
  if (inherits(covariates, "formula")) {
    covariates <- evaluate_covariates(covariates, variables)
  }
  prior$covariates <- if (!is.null(covariates)) {
    unname(covariates[
      match_covariates(covariates, rows, n, names),
      ,
      drop = FALSE
    ])
  }
  prior
}

# Without names, there is a row for all `n`, or only for the `rows` that learn.
match_covariates <- function(covariates, rows, n, names) {
  labels <- rownames(covariates)
  named <- match(names[rows], labels)
  distinct <- !anyDuplicated(names[rows]) && !anyDuplicated(labels)
  by_name <- length(named) > 0 && !anyNA(named) && distinct
  if (by_name && is.null(attr(covariates, "numbered"))) {
    return(named)
  }
  size <- nrow(covariates)
  if (!size %in% c(n, length(rows))) {
    refuse_size("covariates", size, n)
  }
  placed <- if (size == n) rows else seq_along(rows)
  elsewhere <- which(!is.na(named) & names[rows] != labels[placed])
  if (length(elsewhere) > 0) {
    warn(
      "The covariates are matched by position, although their row names put ",
      name_rows(rows[elsewhere], names),
      " elsewhere. To match by name, give each estimate's name once, as text."
    )
  }
  placed
}
