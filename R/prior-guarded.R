#' Bound the harm that a prior can do
#'
#' A FAB test splits its error between two tails, and a prior that is sure of
#' itself can leave one tail almost nothing. If that prior is wrong, a clear
#' effect gets a long interval and a large p-value. The guard makes each tail
#' spend at least the share `least`. Coverage stays exact, and the region is the
#' narrowest under the prior that obeys this rule.
#'
#' For any prior, any degrees of freedom and any data:
#'
#' * The region lies inside the classical interval at the level
#'   `1 - 2 * least * (1 - level)`. By default, a 95% region lies inside the
#'   99.5% interval.
#' * A p-value is at most `1 / (2 * least)` times the classical one: by default,
#'   10 times.
#' * The focal point is within `qt(1 - least, df)` standard errors of the
#'   estimate: by default 1.64, with a known variance.
#'
#' @param prior A [`fab_prior`][priors] for a normal estimate, or the name of
#'   one. It may be [learnt][prior_adaptive]. A guard that it already has is
#'   replaced.
#' @param least A number from 0 to 0.5. With 0 there is no guard, and 0.5 gives
#'   the classical interval.
#' @inherit priors return
#' @examples
#' prior_guarded("gaussian")
#'
#' # An estimate far from a confident prior
#' doubtful <- prior_gaussian(0.5, location = -1)
#' fab_interval(6, 1, doubtful)
#' fab_interval(6, 1, prior_guarded(doubtful))
#' @export
prior_guarded <- function(prior, least = 0.05) {
  check_given("prior")
  prior <- as_normal_prior(prior)
  least <- as_one_number(least, "least")
  refuse_rows(least < 0 | least > 0.5, "least", "from 0 to 0.5")
  with_guard(prior, least)
}

with_guard <- function(prior, least) {
  prior[["least"]] <- if (least > 0) least
  prior
}

guard_of <- function(prior) prior[["least"]] %||% 0

# A classical p-value below this share of alpha is a clear result. A guard of
# half as much, the default, keeps 0 out of the region of every such row.
clear_share <- 0.1

# The rows whose region holds 0 although their estimate clearly is not 0.
buried_rows <- function(x) {
  method <- method_of(x)
  if (method$model != "normal") {
    return(integer())
  }
  clear <- clear_share * (1 - method$level)
  z <- abs(x$estimate / x$se)
  rows <- which(z > -stats::qnorm(clear / 2))
  rows <- rows[x$lower[rows] <= 0 & x$upper[rows] >= 0]
  rows <- rows[which(2 * stats::pt(-z[rows], take(method$df, rows)) < clear)]
  holding_zero(x, rows)
}

# Of `rows`, whose ends enclose 0, those where it does not lie in a gap.
holding_zero <- function(x, rows) {
  if (all(x$pieces[rows] == 1)) {
    return(rows)
  }
  pieces <- fab_pieces(x[rows, ])
  rows[unique(pieces$row[pieces$lower <= 0 & pieces$upper >= 0])]
}

# What to say of those rows, or NULL.
buried_note <- function(x) {
  rows <- buried_rows(x)
  if (length(rows) > 0) {
    paste0(
      "The prior leaves 0 in the region of ",
      name_rows(rows, row_labels(x)),
      ", although the classical p-value is below ",
      format(clear_share * (1 - method_of(x)$level)),
      ". prior_guarded() prevents that."
    )
  }
}
