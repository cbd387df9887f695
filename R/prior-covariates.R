# The covariates of a learnt prior: from what the user gave to one row for each
# estimate that learns.

# A fit takes time in proportion to the square of their number, and this many
# take seconds.
most_covariates <- 200

check_covariate_count <- function(count) {
  if (count > most_covariates) {
    abort(
      "A prior can be learnt with at most ",
      most_covariates,
      " covariates, but there are ",
      format(count, scientific = FALSE),
      ". A factor counts once for each level after its first: merge levels, ",
      "or leave it out."
    )
  }
}

# A formula is kept until its data are known. Anything else becomes a numeric
# matrix with no intercept.
as_covariates <- function(covariates, arg = "covariates") {
  if (inherits(covariates, "formula")) {
    if (length(covariates) != 2) {
      abort("A formula of `", arg, "` must be one-sided, as in `~ x + z`.")
    }
    return(covariates)
  }
  values <- covariates
  labels <- is.factor(values) || is.character(values) || is.logical(values)
  data <- if (labels) data.frame(unname(values)) else values
  if (is.data.frame(data) && ncol(data) > 0) {
    names(data) <- paste0("x", seq_along(data))
    values <- formula_columns(~., data)
  }
  row_matrix(as_numbers(values, arg), covariates, arg)
}

# `values` as a matrix with the rows, and the row names, of what the user gave.
row_matrix <- function(values, given, arg) {
  values <- matrix(values, NROW(given))
  refuse_rows(rowSums(is.infinite(values)) > 0, arg, "finite")
  rownames(values) <- names <- covariate_names(given)
  # Sorting a data frame leaves it such row names, which need not name groups.
  numbered <- is.integer(attr(given, "row.names")) &&
    length(names) > 0 &&
    setequal(names, seq_along(names))
  attr(values, "numbered") <- if (numbered) TRUE
  values
}

covariate_names <- function(covariates) {
  if (is.null(dim(covariates))) {
    names(covariates)
  } else if (!is.data.frame(covariates) || .row_names_info(covariates) > 0) {
    rownames(covariates)
  }
}

# Factors are coded as `lm()` codes unordered ones.
formula_columns <- function(formula, data) {
  rethrow(context = "`covariates` cannot be used: ", {
    frame <- stats::model.frame(formula, plain_columns(data), na.action = NULL)
    terms <- attr(frame, "terms")
    if (!is.null(attr(terms, "offset"))) {
      stop("it has an offset.")
    }
    attr(terms, "intercept") <- 1L
    frame <- plain_columns(frame)
    frame[] <- lapply(frame, codable)
    check_covariate_count(least_columns(terms, frame))
    stats::model.matrix(terms, frame)[, -1, drop = FALSE]
  })
}

# Polynomial contrasts fail from 96 levels, and each unused level takes memory.
# A single level has no contrasts.
codable <- function(x) {
  if (is.character(x) || nlevels(x) > most_covariates) {
    x <- factor(x)
  }
  if (!is.factor(x)) {
    return(x)
  }
  if (nlevels(x) < 2) 0 * as.integer(x) else structure(x, class = "factor")
}

# A model matrix has at least this many columns, which may be too many to build.
least_columns <- function(terms, frame) {
  width <- function(x) if (is.factor(x)) nlevels(x) - 1 else NCOL(x)
  widths <- vapply(frame, width, 1)
  of_term <- function(k) prod(widths[attr(terms, "factors")[, k] > 0])
  sum(vapply(seq_along(labels(terms)), of_term, 1))
}

# `known` is a list of the variables that the caller has for its rows.
evaluate_covariates <- function(formula, known) {
  if (length(all.vars(formula)) == 0) {
    return(NULL)
  }
  columns <- formula_columns(formula, known)
  # A model frame numbers its rows, and drops the names of its variables.
  rownames(columns) <- variable_names(formula, known, "covariates")
  columns <- as_covariates(columns)
  # The levels of a factor that no row has are not covariates.
  columns[, colSums(columns != 0, na.rm = TRUE) > 0, drop = FALSE]
}

# The names that the variables of a formula give their rows, if they all agree.
variable_names <- function(formula, known, arg) {
  outside <- setdiff(used_names(formula), names(known))
  values <- lapply(outside, get0, environment(formula))
  values <- Filter(function(x) is.atomic(x) && NROW(x) > 1, values)
  names <- unique(lapply(values, function(x) rownames(x) %||% names(x)))
  named <- Filter(Negate(is.null), names)
  if (length(named) > 1) {
    abort("The variables in `", arg, "` name their rows in different orders.")
  }
  if (length(known) == 0 && length(names) == 1) names[[1]]
}

# `convert()` of a data frame with a column for each of a formula's `terms`. One
# that is `known` as it stands is not evaluated again.
evaluate_terms <- function(terms, formula, known, arg, convert) {
  evaluate <- function(term) {
    known[[term]] %||% eval(str2lang(term), known, environment(formula))
  }
  columns <- rethrow(
    lapply(stats::setNames(nm = terms), evaluate),
    paste0("`", arg, "` cannot be used: ")
  )
  values <- convert(new_frame(columns, NROW(c(columns, list(NULL))[[1]])))
  rownames(values) <- variable_names(formula, known, arg)
  values
}
