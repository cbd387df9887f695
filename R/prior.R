# What all priors share: their class, their rows, and strings that name them.

new_prior <- function(family, ...) {
  prior <- list(family = family, ...)
  class(prior) <- "fab_prior"
  prior
}

# A prior for a normal estimate, with its location, scale and units checked.
new_placed_prior <- function(family, ..., scale = 1, location = 0, units) {
  scale <- as_numbers(scale, "scale")
  location <- as_numbers(location, "location")
  refuse_rows(scale < 0 | is.infinite(scale), "scale", "finite and at least 0")
  refuse_rows(is.infinite(location), "location", "finite")
  common_length(c(scale = length(scale), location = length(location)))
  units <- check_choice(units, c("se", "data"), "units")
  new_prior(family, ..., scale = scale, location = location, units = units)
}

is_prior <- function(x) inherits(x, "fab_prior")

count_families <- c("beta", "gamma", "dirichlet", "beta_blend", "gamma_blend")

# The part of a prior that holds its location, scale and units.
placement <- function(prior) {
  if (prior$family == "spike_slab") placement(prior$slab) else prior
}

named_priors <- list(
  horseshoe = function() prior_horseshoe(),
  gaussian = function() prior_gaussian(),
  normal = function() prior_gaussian(),
  laplace = function() prior_laplace(),
  cauchy = function() prior_student_t(1),
  flat = function() prior_flat(),
  adaptive = function() prior_adaptive()
)

built_priors <- new.env(parent = emptyenv())

# A prior for a normal estimate, from a prior or its name.
as_normal_prior <- function(prior, arg = "prior") {
  if (is.character(prior)) {
    name <- check_choice(prior, names(named_priors), arg)
    if (is.null(built_priors[[name]])) {
      built_priors[[name]] <- named_priors[[name]]()
    }
    return(built_priors[[name]])
  }
  if (!is_prior(prior)) {
    abort(
      "`",
      arg,
      "` must be a prior such as `prior_horseshoe()`, or the name ",
      "of one, not ",
      describe_type(prior),
      "."
    )
  }
  if (any(unclass(prior)$family == count_families)) {
    abort(
      "`",
      arg,
      "` is a ",
      family_names[[prior$family]],
      " prior, which is for counts. Use it ",
      "with `fab_binomial()`, `fab_poisson()` or `fab_multinomial()`."
    )
  }
  prior
}

# A prior that is fully specified, for the functions that describe one.
as_fixed_prior <- function(prior, arg = "prior") {
  prior <- as_normal_prior(prior, arg)
  if (prior$family == "adaptive") {
    abort(
      "`",
      arg,
      "` has not been learnt yet. Compute the intervals, and take ",
      "a row's prior from them with `fab_prior()`."
    )
  }
  prior
}

# The names of the parameters that may have one value for each row.
row_parameters <- function(prior) {
  switch(
    prior$family,
    beta = c("a", "b"),
    gamma = c("shape", "rate"),
    c("scale", "location")
  )
}

prior_lengths <- function(prior) {
  prior <- unclass(prior)
  if (is_blend(prior)) {
    return(unlist(lapply(prior$components, prior_lengths)))
  }
  prior <- placement(prior)
  lengths(.subset(prior, row_parameters(prior)))
}

# Row i has `priors[[index[i]]]`. The vectors in each of those priors run over
# its own rows, in order.
prior_by_row <- function(priors, index) {
  parts <- lapply(priors, function(prior) {
    if (prior$family == "by_row") prior$priors else list(prior)
  })
  offsets <- cumsum(c(0L, lengths(parts)))
  flat <- offsets[index] + 1L
  for (k in which(lengths(parts) > 1)) {
    flat[index == k] <- offsets[[k]] + priors[[k]]$index
  }
  parts <- unlist(parts, recursive = FALSE, use.names = FALSE)
  used <- which(tabulate(flat, length(parts)) > 0)
  if (length(used) <= 1) {
    return(parts[[c(used, 1)[[1]]]])
  }
  new_prior("by_row", priors = parts[used], index = match(flat, used))
}

# The rows of each of the priors in a `prior_by_row()`.
group_rows <- function(prior) {
  levels <- as.character(seq_along(prior$priors))
  groups <- structure(prior$index, levels = levels, class = "factor")
  split(seq_along(groups), groups)
}

prior_rows <- function(prior, rows) {
  if (prior$family == "by_row") {
    place <- integer(length(prior$index))
    place[order(prior$index)] <- sequence(tabulate(prior$index))
    prior$index <- prior$index[rows]
    own <- lapply(group_rows(prior), function(i) place[rows[i]])
    return(prior_by_row(Map(prior_rows, prior$priors, own), prior$index))
  }
  if (prior$family == "spike_slab") {
    prior$slab <- prior_rows(prior$slab, rows)
    return(prior)
  }
  if (is_blend(prior)) {
    prior$components <- lapply(prior$components, prior_rows, rows)
    return(prior)
  }
  for (name in row_parameters(prior)) {
    prior[[name]] <- take(prior[[name]], rows)
  }
  prior
}

varies_by_row <- function(prior) {
  prior$family == "by_row" || any(prior_lengths(prior) != 1)
}
