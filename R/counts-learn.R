# Learning a prior for counts: what goes to Rust, and the blend that comes back.

as_count_learner <- function(prior) {
  default <- prior_adaptive()
  if (!is_prior(prior)) {
    return(default)
  }
  if (prior$learn != default$learn) {
    abort(
      "The \"",
      prior$learn,
      "\" family of `prior_adaptive()` is for normal estimates. For counts, ",
      "leave `family` at its default, or use `prior = \"adaptive\"`."
    )
  }
  if (!guard_of(prior) %in% c(0, guard_of(default))) {
    abort(
      "`prior_guarded()` is for normal estimates. A prior learnt for counts ",
      "has a vague component in place of a guard."
    )
  }
  prior
}

learn_counts <- function(prior, x, size, model, names) {
  n <- length(x)
  family <- c(binomial = "beta", poisson = "gamma")[[model]]
  flat <- as_count_prior("flat", family)
  covariates <- covariate_rows(prior, seq_len(n), n, names)$covariates
  design <- cbind(rep(1, n), covariates)
  complete <- !is.na(rowSums(design))
  unit <- if (family == "gamma") min(typical_size(size), 2^1023) else 1
  size <- size / unit
  usable <- complete & !is.na(x + size) & pmax(size, 1 / size) < learnable_range
  needed <- ncol(design) + spare_rows
  if (sum(usable) < needed) {
    if (n > 0) {
      warn_too_few(sum(usable), sum(usable), needed)
    }
    return(flat)
  }
  input <- list(
    binomial = family == "beta",
    x = x[usable],
    size = size[usable],
    design = c(t(unit_variance(design[usable, , drop = FALSE])))
  )
  learnt <- learnt_blend(run_rust(rust_count_learn, input), family, unit)
  unknown <- flat
  unknown[row_parameters(flat)] <- NA_real_
  prior_by_row(list(flat, unknown, learnt), 2L - complete + 2L * usable)
}

# The fit's weak penalty on the coefficients must not depend on the units of the
# covariates. A constant covariate becomes 0.
unit_variance <- function(design) {
  design <- standardise_design(design)
  for (j in seq_len(ncol(design))[-1]) {
    column <- design[, j] - mean(design[, j])
    design[, j] <- column / max(stats::sd(column), .Machine$double.xmin)
  }
  design
}

# The parameters are kept within what a user could give, so that a row's prior
# can be passed back in.
learnt_blend <- function(fit, family, unit) {
  component <- function(first, second) {
    if (family == "gamma") {
      limits <- c(.Machine$double.xmin, .Machine$double.xmax)
      rate <- pmin(pmax(second * unit, limits[[1]]), limits[[2]])
      return(prior_gamma(pmin(first, largest_count), rate))
    }
    excess <- pmax(first, second, largest_count) / largest_count
    prior_beta(
      pmin(first / excess, largest_count),
      pmin(second / excess, largest_count)
    )
  }
  values <- matrix(fit$parameters, 4)
  new_blend(
    list(
      component(values[1, ], values[2, ]),
      component(values[3, ], values[4, ])
    ),
    c(1 - fit$vague_weight, fit$vague_weight),
    learnt = TRUE
  )
}
