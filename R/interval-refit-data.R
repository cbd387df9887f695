# The data of a fit, which are a data frame or a survey design, and their rows.

is_design <- function(x) inherits(x, c("survey.design", "svyrep.design"))

is_data <- function(x) is.list(x) || is.environment(x)

data_variables <- function(data) {
  if (is_design(data)) model.frame(data) else data
}

# These `rows` of `data`, with further `columns` that have a value for each of
# its rows. A design keeps what it needs of the others for its variances.
data_rows <- function(data, rows, columns = NULL) {
  if (is_design(data)) {
    if (length(columns) > 0) {
      data <- do.call(update, c(list(data), columns))
    }
    kept <- seq_len(nrow(data_variables(data))) %in% rows
    return(do.call(subset, list(data, kept)))
  }
  data <- data[rows, , drop = FALSE]
  for (name in names(columns)) {
    data[[name]] <- column_rows(columns[[name]], rows)
  }
  data
}

is_per_row <- function(x, n) {
  (is.atomic(x) || is.data.frame(x) || inherits(x, "Matrix")) &&
    NROW(x) == n &&
    length(dim(x)) <= 2
}

# The rows of what a call names, where a square matrix is the covariance of the
# rows.
argument_rows <- function(x, rows) {
  square <- !is.data.frame(x) && identical(nrow(x), NCOL(x))
  if (square) x[rows, rows, drop = FALSE] else column_rows(x, rows)
}

# A variable as a list of plain columns, to be compared. Labels lose the spaces
# that `strata()` pads them with.
comparable <- function(x) {
  if (is.factor(x)) {
    return(list(gsub(" ", "", levels(x), fixed = TRUE)[x]))
  }
  if (is.character(x)) {
    return(comparable(factor(x)))
  }
  x <- if (is.atomic(x)) unclass(x) else as.matrix(x)
  x <- if (is.double(x)) signif(x, 12) else x
  columns <- lapply(seq_len(NCOL(x)), function(j) {
    as.vector(if (is.matrix(x)) x[, j] else x)
  })
  stats::setNames(columns, colnames(x))
}

# One code for each pair of two codes, which are at most the number of rows.
joint_codes <- function(a, b) {
  codes <- a + (length(b) + 1) * b
  match(codes, codes)
}

# Whether two variables agree row by row. A matrix with a column for each level
# may lack those that do not occur.
same_values <- function(a, b) {
  a <- comparable(a)
  b <- comparable(b)
  if (length(a) != length(b) && any(names(a) %in% names(b))) {
    a <- a[names(a) %in% names(b)]
    b <- b[names(a)]
  }
  agree <- function(x, y) {
    length(x) == length(y) && isTRUE(all(x == y | is.na(x) & is.na(y)))
  }
  length(a) == length(b) && all(mapply(agree, a, b))
}

# Whether two factors have the levels that both use in one order, which decides
# what the others are compared with.
same_order <- function(a, b) {
  used <- lapply(list(a, b), function(x) {
    if (is.factor(x)) levels(droplevels(x))
  })
  identical(intersect(used[[1]], used[[2]]), intersect(used[[2]], used[[1]]))
}

# Stops unless the rows of `data` are those of `own`, a data frame that the
# model's `call` reads in its place.
check_same_rows <- function(data, own, call) {
  shared <- intersect(names(data), names(own))
  words <- unlist(strsplit(deparse(call), "[^[:alnum:]._]+"))
  shared <- if (any(shared %in% words)) intersect(shared, words) else shared
  same <- function(name) same_values(data[[name]], own[[name]])
  differing <- Find(Negate(same), shared)
  if (!is.null(differing) || isTRUE(nrow(data) != nrow(own))) {
    refuse_refit(
      "`model` does not take its variables from `data`, whose rows are not ",
      "those that it fitted",
      if (!is.null(differing)) paste0(": `", differing, "` differs"),
      ". Give the same rows in the same order."
    )
  }
}

refuse_refit <- function(...) {
  abort(
    ...,
    " You can also give `model` as a function that fits a data frame, as in ",
    "`\\(d) lm(y ~ treated, d)`."
  )
}
