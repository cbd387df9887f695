# The positions of a learnt prior: from what the user gave as `near` to a
# matrix, and to the axis that a record's rows lie along.

most_coordinates <- 3

# The classes whose numbers are positions, although they are not numeric.
time_classes <- c("Date", "POSIXct", "difftime")

# A formula is kept until its data are known. Anything else becomes a matrix
# like that of the covariates. With one column, it has the attribute `axis`.
as_positions <- function(near) {
  if (inherits(near, "formula")) {
    return(as_covariates(near, "near"))
  }
  columns <- if (is.data.frame(near)) as.list(near) else list(near)
  columns <- lapply(columns, as_coordinates)
  width <- sum(vapply(columns, NCOL, 1))
  if (!width %in% seq_len(most_coordinates)) {
    abort("`near` must have one, two or three dimensions, not ", width, ".")
  }
  if (length(unique(vapply(columns, NROW, 1))) > 1) {
    abort("The variables in `near` have different lengths.")
  }
  positions <- row_matrix(unlist(columns, use.names = FALSE), near, "near")
  if (width == 1) {
    axis <- list(label = colnames(near), kind = attr(columns[[1]], "kind"))
    attr(positions, "axis") <- axis
  }
  positions
}

# A matrix of doubles. That of a time keeps its class and so on as its `kind`.
as_coordinates <- function(x) {
  if (inherits(x, "POSIXlt")) {
    x <- as.POSIXct(x)
  }
  if (inherits(x, time_classes)) {
    kind <- attributes(x)[names(attributes(x)) %in% c("tzone", "units")]
    kind$class <- intersect(class(x), c(time_classes, "POSIXt"))
    return(structure(as.matrix(as.double(x)), kind = kind))
  }
  if (is.factor(x) || is.character(x)) {
    abort(
      "`near` must hold numbers or dates, not ",
      describe_type(x),
      ". Give each level its place as a number, or use it in `covariates`."
    )
  }
  matrix(as_numbers(x, "near"), NROW(x), prod(dim(x)[-1]))
}

# Each term of a formula is a coordinate.
position_terms <- function(formula) {
  terms <- rethrow(stats::terms(formula), "`near` cannot be used: ")
  if (any(attr(terms, "order") > 1) || !is.null(attr(terms, "offset"))) {
    abort("A formula of `near` must list its coordinates, as in `~ x + y`.")
  }
  labels(terms)
}

evaluate_positions <- function(formula, known) {
  evaluate_terms(position_terms(formula), formula, known, "near", as_positions)
}

# The fields of a record of `n` rows, with the `position` and the `axis` of the
# `wanted` ones, if `near` has an axis.
with_positions <- function(record, near, wanted, n) {
  axis <- attr(near, "axis")
  if (!is.null(axis)) {
    record$position <- record$position %||% rep(NA_real_, n)
    record$position[wanted] <- near
    each <- rep_len(record$axis %||% list(NA), if (length(wanted) < n) n else 1)
    record$axis <- replace(each, pmin(wanted, length(each)), list(axis))
  }
  record
}

# The `values` and the `label` of the one axis that all `n` rows of a record lie
# along, or NULL.
positions_of <- function(record, n) {
  axes <- unique(record[["axis"]])
  if (length(axes) == 1 && is.list(axes[[1]])) {
    values <- recycle(record$position, n)
    attributes(values) <- axes[[1]]$kind
    list(values = values, label = axes[[1]]$label)
  }
}
