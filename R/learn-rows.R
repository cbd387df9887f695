# What every learner shares: which rows it learns from, in what order, and with
# what design. Nothing here depends on the order of named rows, or on how the
# covariates are coded.

# A covariate that the others explain to within this share of its length adds
# nothing to them. It is the tolerance of `lm()`.
aliased_below <- 1e-7

# A new row's covariates are unlike any combination of the earlier ones if they
# miss the nearest by this share of their range. That is well above what an
# aliased covariate can miss it by.
unseen_from <- 1e-4

# Nor do the earlier rows tell of covariates that are this many times as far
# from their centre as any of their own.
furthest_site <- 100

# `usable` says whose own numbers can be learnt from, and `earlier` is as in
# `learn()`. The result holds:
#
# * `rows`: the rows to hand to Rust, which cuts its folds and thins its sample
#   by their order. Named rows are put in an order that the names fix.
# * `served`: the rows that get a prior.
# * `wanted`: the positions among those of the ones that Rust is to predict.
# * `complete`: whether each of those served has its covariates and position.
# * `layout`: the design and positions of the `rows`, one after another, and
#   then of any new rows that are wanted.
learning_set <- function(usable, names, prior, earlier = NULL) {
  covariates <- prior$covariates %||% matrix(0, length(usable), 0)
  complete <- rowSums(is.na(cbind(covariates, prior$near))) == 0
  rows <- which(usable & complete)
  new <- NULL
  if (!is.null(earlier)) {
    new <- rows[!earlier[rows]]
    rows <- rows[earlier[rows]]
  }
  if (!is.null(names)) {
    rows <- rows[run_rust(rust_name_order, enc2utf8(as.character(names[rows])))]
  }
  covariates <- covariates[c(rows, new), , drop = FALSE]
  design <- orthonormal_design(covariates, length(rows))
  if (length(new) > 0) {
    seen <- seen_sites(design, covariates, length(rows))
    design <- design[c(rep(TRUE, length(rows)), seen), , drop = FALSE]
    new <- new[seen]
  }
  near <- prior[["near"]]
  layout <- list(
    rows = as.double(length(rows)),
    width = as.double(ncol(design)),
    design = t(design),
    positions = if (!is.null(near)) t(near[c(rows, new), , drop = FALSE])
  )
  served <- if (is.null(earlier)) seq_along(usable) else which(!earlier)
  list(
    rows = rows,
    served = served,
    wanted = if (is.null(earlier)) rows else match(new, served),
    complete = complete[served],
    layout = layout
  )
}

# A column of ones, and columns that span the covariates, which over the first
# `n` rows are uncorrelated, with mean 0 and variance 1. Any linear recoding of
# the covariates only rotates these, which changes no fit.
orthonormal_design <- function(covariates, n) {
  first <- function(x) if (n < NROW(x)) column_rows(x, seq_len(n)) else x
  centred <- lapply(seq_len(ncol(covariates)), function(j) {
    column <- covariates[, j]
    ends <- rust_range(first(column))
    if (ends[[1]] < ends[[2]]) {
      # A power of two keeps the squares in range, and changes no digit.
      column <- column / 2^min(floor(log2(max(abs(ends)))), 1023)
      column - mean(first(column))
    }
  })
  centred <- Filter(length, centred)
  check_covariate_count(length(centred))
  design <- do.call(cbind, c(list(rep(1, nrow(covariates))), centred))
  if (length(centred) == 0) {
    return(design)
  }
  qr <- qr(first(design), tol = aliased_below)
  kept <- seq_len(qr$rank)
  inverse <- backsolve(qr$qr, diag(sqrt(n), qr$rank), qr$rank)
  design <- design[, qr$pivot[kept], drop = FALSE] %*% inverse
  design[, 1] <- 1
  design
}

# For each row after the first `n`, whether those say anything of it. They do
# not if its `design` cannot give its covariates back, as for a new level.
seen_sites <- function(design, covariates, n) {
  old <- seq_len(nrow(design)) <= n
  fitted <- design[old, , drop = FALSE]
  is_restored <- function(j) {
    x <- covariates[, j] / 2 - covariates[1, j] / 2
    back <- design %*% crossprod(fitted, x[old] / n)
    abs(back - x)[!old] <= unseen_from * pmax(max(abs(x[old]), 0), abs(x[!old]))
  }
  restored <- lapply(seq_len(ncol(covariates)), is_restored)
  reach <- sqrt(rowSums(design^2))
  near <- reach[!old] <= furthest_site * max(reach[old], 0)
  Reduce(`&`, restored, near) %in% TRUE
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
