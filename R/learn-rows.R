# What every learner shares: which rows it learns from, in what order, and with
# what design. Nothing here depends on the order of named rows, or on how the
# covariates are coded.

# Beyond the coefficients of its location, a fit needs two rows for its scale,
# and the row that it is for.
spare_rows <- 3

# A covariate that the others explain to within this share of its length adds
# nothing to them. It is the tolerance of `lm()`.
aliased_below <- 1e-7

# `usable` says whose own numbers can be learnt from. `names`, and the prior's
# `covariates` and `near`, are NULL or run over the same rows. The result holds:
#
# * `rows`: the positions to hand to Rust, which cuts its folds and thins its
#   sample by position. Named rows are put in an order that the names fix.
# * `design` and `near`: a row for each of those.
# * `usable` and `complete`: for every row, whether it is among them, and
#   whether it has all its covariates and coordinates.
learning_set <- function(usable, names, prior) {
  covariates <- prior$covariates %||% matrix(0, length(usable), 0)
  complete <- rowSums(is.na(cbind(covariates, prior$near))) == 0
  usable <- usable & complete
  rows <- which(usable)
  order <- if (!is.null(names)) {
    run_rust(rust_name_order, enc2utf8(as.character(names[rows])))
  }
  rows <- if (is.null(order)) rows else rows[order]
  list(
    rows = rows,
    order = order,
    design = orthonormal_design(covariates[rows, , drop = FALSE]),
    near = prior$near[rows, , drop = FALSE],
    usable = usable,
    complete = complete
  )
}

# The design, and any positions, for Rust to read one row after another.
layout_input <- function(set) {
  positions <- if (!is.null(set$near)) list(positions = c(t(set$near)))
  c(list(design_rows = c(t(set$design))), positions)
}

# A column of ones, and uncorrelated columns with mean 0 and variance 1 that
# span the covariates. Any linear recoding of them only rotates these, which
# changes no fit.
orthonormal_design <- function(covariates) {
  n <- nrow(covariates)
  centred <- lapply(seq_len(ncol(covariates)), function(j) {
    column <- covariates[, j]
    ends <- rust_range(column)
    if (ends[[1]] < ends[[2]]) {
      # A power of two keeps the squares in range, and changes no digit.
      column <- column / 2^min(floor(log2(max(abs(ends)))), 1023)
      column - mean(column)
    }
  })
  centred <- Filter(length, centred)
  check_covariate_count(length(centred))
  design <- do.call(cbind, c(list(rep(1, n)), centred))
  if (length(centred) == 0) {
    return(design)
  }
  qr <- qr(design, tol = aliased_below)
  kept <- seq_len(qr$rank)
  inverse <- backsolve(qr$qr, diag(sqrt(n), qr$rank), qr$rank)
  design <- design[, qr$pivot[kept], drop = FALSE] %*% inverse
  design[, 1] <- 1
  design
}

# Whether there are enough rows to learn from, with a warning if not.
has_enough_rows <- function(set, rank = length(set$rows)) {
  needed <- ncol(set$design) + spare_rows
  if (rank < needed && length(set$usable) > 0) {
    warn(
      "Too few rows to learn a prior from: ",
      length(set$rows),
      " usable",
      if (rank < length(set$rows)) paste(" but of rank", rank),
      ", where ",
      needed,
      " are needed. The flat prior is used, so no row gains from the others."
    )
  }
  rank >= needed
}

# What Rust found for `set$rows`, back in the order of the usable rows.
in_row_order <- function(values, set) {
  if (is.null(set$order)) values else replace(values, set$order, values)
}

# Student's t around what the other rows predict. Its tails allow for a spread
# that was judged from few rows, and for an outlier.
predicted_prior <- function(mean, sd, least) {
  prior <- new_prior(
    "student_t",
    df = 4,
    scale = 0.9 * sd,
    location = mean,
    units = "data",
    learnt = TRUE
  )
  with_guard(prior, least)
}

# `learnt` is for the `usable` rows. Of the others, those whose covariates are
# `complete` get the flat prior, and the rest an `unknown` one.
learnt_by_row <- function(learnt, flat, unknown, usable, complete) {
  if (all(usable)) {
    return(learnt)
  }
  index <- ifelse(usable, 3L, ifelse(complete, 1L, 2L))
  prior_by_row(list(flat, unknown, learnt), index)
}
