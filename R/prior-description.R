# A prior is plain data. What is known of its family is in a description, which
# stands beside its constructor and is found by the string `family`.

families <- list()

# * `uses`: the likelihoods that take it.
# * `details(prior, show)`: its parameters in words. `show(name, unit)` words
#   one of them.
# * `per_row`: the parameters that may have a value for each row.
# * `named`: a function that makes it, for each string that stands for one.
# * `maker`: what follows `prior_` in its constructor, if not its own name.
# * `parts` and `with_parts`: get and set the priors inside it, as a list.
# * `table(prior)`: a data frame to print below it.
# * `learnt(prior)`: a list of what to summarise, where it was learnt.
new_family <- function(
  label,
  uses,
  details,
  per_row,
  named = NULL,
  maker = NULL,
  parts = function(prior) NULL,
  with_parts = NULL,
  table = NULL,
  learnt = function(prior) prior[c("location", "scale")],
  ...
) {
  c(all_arguments(), list(...))
}

# A family for a normal estimate, whose marginal density is in the Rust core.
# The first three are values, or functions of the prior.
#
# * `proper`: whether its density has a finite integral.
# * `tails`: whether its pull far from its location is "vanishing", "bounded" or
#   "unbounded", with a known standard error, on the worse side.
# * `tail_df`: the df that an estimated standard error must exceed for that to
#   hold in data units, or NA if that is not known. A far null has a large
#   standard error of its own, next to which the prior is almost a point. It is
#   rejected only if the t statistic's tail is then thinner than the prior's.
# * `joint`: whether `fab_joint()` takes it.
# * `reach(prior, outside)`: at a scale of 1, the distance from the location
#   that is exceeded with that probability.
normal_family <- function(
  label,
  proper,
  tails,
  tail_df,
  joint = FALSE,
  reach = NULL,
  details = placed_details,
  per_row = c("scale", "location"),
  uses = "normal",
  ...
) {
  own <- list(proper = proper, tails = tails, tail_df = tail_df, joint = joint)
  c(new_family(label, uses, details, per_row, ...), own, list(reach = reach))
}

placed_details <- function(prior, show) {
  c(show("scale", if (prior$units == "se") "se"), show("location"))
}

units_phrase <- function(prior) paste("in", prior$units, "units")

family_of <- function(prior) {
  name <- .subset2(prior, "family")
  family <- if (is.character(name) && length(name) == 1) families[[name]]
  if (is.null(family)) {
    abort("The prior's family is not known to this version of fabcr.")
  }
  family
}

# One entry of a prior's description, for this prior.
described <- function(prior, what, ...) {
  entry <- family_of(prior)[[what]]
  if (is.function(entry)) entry(prior, ...) else entry
}

# The families for which `holds`, in words.
family_labels <- function(holds) {
  enumerate(lapply(Filter(holds, families), `[[`, "label"), Inf, "or")
}

serves <- function(prior, likelihood) likelihood %in% family_of(prior)$uses

new_prior <- function(family, ...) {
  prior <- list(family = family, ...)
  class(prior) <- "fab_prior"
  prior
}

# A prior for a normal estimate, with its location, scale and units checked.
new_placed_prior <- function(family, scale = 1, location = 0, units, ...) {
  scale <- labelled_numbers(scale, "scale")
  location <- labelled_numbers(location, "location")
  refuse_rows(scale < 0 | is.infinite(scale), "scale", "finite and at least 0")
  refuse_rows(is.infinite(location), "location", "finite")
  common_length(c(scale = length(scale), location = length(location)))
  units <- check_choice(units, c("se", "data"), "units")
  new_prior(family, ..., scale = scale, location = location, units = units)
}

is_prior <- function(x) inherits(x, "fab_prior")

# The part of a prior that holds its location, scale and units.
placement <- function(prior) {
  parts <- family_of(prior)$parts(prior)
  if (length(parts) == 0) unclass(prior) else placement(parts[[1]])
}

with_guard <- function(prior, least) {
  prior[["least"]] <- if (any(least > 0)) least
  prior
}

# One guard for all rows or, in a learnt prior, one for each.
row_guards <- function(prior) .subset2(prior, "least") %||% 0

# The guard whose promises hold for every row.
guard_of <- function(prior) min(row_guards(prior))

# What Rust reads of normal estimates `data`, their prior and their record.
normal_input <- function(data, prior, record = list(df = Inf)) {
  placed <- placement(prior)
  list(
    rows = as.double(length(data$estimate)),
    likelihood = "normal",
    prior = unclass(prior),
    estimate = data$estimate,
    se = data$se,
    df = record$df,
    location = placed$location,
    scale = placed$scale,
    data_units = placed$units == "data",
    moderated = isTRUE(record$moderated),
    least = row_guards(prior)
  )
}
