# What every learner shares: which rows it learns from, in what order, and with
# what design. Nothing here depends on the order of named rows, or on how the
# covariates are coded.

# A covariate that the others explain to within this share of its length adds
# nothing to them. It is the tolerance of `lm()`.
aliased_below <- 1e-7

# `usable` says whose own numbers can be learnt from. The result holds:
#
# * `rows`: the rows to hand to Rust, which cuts its folds and thins its sample
#   by their order. Named rows are put in an order that the names fix.
# * `layout`: their design and positions, one row after another.
# * `complete`: for every row, whether it has its covariates and position.
learning_set <- function(usable, names, prior) {
  covariates <- prior$covariates %||% matrix(0, length(usable), 0)
  complete <- rowSums(is.na(cbind(covariates, prior$near))) == 0
  rows <- which(usable & complete)
  if (!is.null(names)) {
    rows <- rows[run_rust(rust_name_order, enc2utf8(as.character(names[rows])))]
  }
  design <- orthonormal_design(covariates[rows, , drop = FALSE])
  layout <- list(
    rows = as.double(nrow(design)),
    width = as.double(ncol(design)),
    design = t(design),
    positions = if (!is.null(prior$near)) t(prior$near[rows, , drop = FALSE])
  )
  list(rows = rows, layout = layout, complete = complete)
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

# The `rank` of the rows is 0 if they are independent.
warn_of_few_rows <- function(set, rank, needed) {
  if (length(set$complete) > 0) {
    warn(
      paste("Too few rows to learn a prior from:", length(set$rows), "usable"),
      if (rank > 0 && rank < length(set$rows)) paste(" but of rank", rank),
      paste(", where", needed, "are needed. The flat prior is used, so no"),
      " row gains from the others."
    )
  }
}

# Some `rows` of each column of `data`, with no copy where they are all `n`.
take_each <- function(data, rows, n) {
  if (length(rows) < n || is.unsorted(rows)) lapply(data, take, rows) else data
}
