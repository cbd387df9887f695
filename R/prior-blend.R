#' A mixture of priors for a count
#'
#' A single beta or gamma prior gives a very long interval to a count that it
#' did not expect. Moving a little of its weight to a vague prior cures that,
#' and costs the expected counts almost nothing. A blend can also say that the
#' truth is near one of several values.
#'
#' The regions are exact, as for a single prior. Between the counts that one
#' component explains and those that another does, they often have gaps: see
#' [fab_pieces()].
#'
#' @param ... The components: priors made by [prior_beta()], or priors made by
#'   [prior_gamma()] with positive rates, or other blends. Their parameters may
#'   have one value for each row.
#' @param weights Numeric, at least 0, with one value for each component: their
#'   prior probabilities. They are scaled to add up to 1. This argument must be
#'   named.
#' @inherit priors return
#' @seealso [fab_binomial()] can learn such a prior from the other rows.
#' @examples
#' expected <- prior_beta(50, 950)
#' careful <- prior_blend(expected, prior_beta(1, 1), weights = c(0.98, 0.02))
#' careful
#'
#' fab_binomial(c(20, 120), 400, expected)
#' fab_binomial(c(20, 120), 400, careful)
#' @export
prior_blend <- function(..., weights) {
  parts <- unname(list(...))
  family <- blend_family(parts)
  check_given("weights")
  weights <- as_numbers(weights, "weights")
  if (length(weights) != length(parts)) {
    abort(
      "`weights` must have one value for each of the ",
      plural(length(parts), "prior"),
      ", not ",
      length(weights),
      "."
    )
  }
  refuse_rows(
    !is.finite(weights) | weights < 0,
    "weights",
    "finite and at least 0"
  )
  refuse_rows(all(weights == 0), "weights", "positive for at least one prior")
  parts <- lapply(parts, as_blend)
  components <- unlist(lapply(parts, `[[`, "components"), recursive = FALSE)
  weights <- unlist(Map(
    `*`,
    weights / max(weights),
    lapply(parts, `[[`, "weights")
  ))
  weights <- weights / sum(weights)
  if (family == "gamma") {
    rates <- unlist(lapply(components, `[[`, "rate"))
    if (any(rates == 0, na.rm = TRUE)) {
      abort(
        "Each gamma prior in a blend must have a positive `rate`. With a rate ",
        "of 0 it has no total mass, so its weight would mean nothing."
      )
    }
  }
  blend <- new_blend(components[weights > 0], weights[weights > 0])
  common_length(prior_lengths(blend))
  blend
}

blend_family <- function(parts) {
  families <- vapply(
    parts,
    function(part) if (is_prior(part)) conjugate_family(part$family) else "",
    ""
  )
  family <- unique(families)
  if (length(family) != 1 || !family %in% c("beta", "gamma")) {
    abort(
      "The priors to blend must all be made by `prior_beta()`, or all by ",
      "`prior_gamma()`, and `weights` must be named. For normal estimates, ",
      "see `prior_mixture()`."
    )
  }
  family
}

new_blend <- function(components, weights, ...) {
  family <- paste0(components[[1]]$family, "_blend")
  new_prior(family, components = components, weights = weights, ...)
}

conjugate_family <- function(family) sub("_blend$", "", family)

is_blend <- function(prior) endsWith(prior$family, "_blend")

as_blend <- function(prior) {
  if (is_blend(prior)) prior else new_blend(list(prior), 1)
}
