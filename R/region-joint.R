#' One FAB region for several parameters
#'
#' `fab_joint()` is the FAB counterpart of a confidence ellipse: one region that
#' holds several coefficients together, such as all the levels of a factor. Its
#' coverage is exact whatever their true values are. Where they are near the
#' prior's location it is much smaller than the classical ellipsoid, and the
#' more so the more coefficients there are. Far from it, a heavy-tailed prior
#' gives nearly the classical ellipsoid.
#'
#' # The prior
#'
#' The prior is in se units, and follows the covariance of the estimates. Given
#' one shared size `tau`, the parameters are normal about `location`, with
#' `(scale * tau)^2` times that covariance. The family gives the distribution of
#' `tau`, as it does for one estimate. So the prior says that the parameters are
#' all small together or all large together, and not that a few of them are
#' large. The region does not depend on units, or on how a factor is coded.
#'
#' # Reading the bounds
#'
#' `confint()` gives the least and the greatest value of each parameter in the
#' region. Like Scheffe's intervals, these bounds hold simultaneously for
#' *every* linear combination of the parameters, even one chosen after seeing
#' the data. So they are wider than the separate intervals of [fab_coef()],
#' which are the ones to report for a single coefficient. The classical bounds
#' beside them are Scheffe's.
#'
#' The p-value of the prior's location is that of the classical F or chi-square
#' test. So the region holds 0 exactly when the classical ellipsoid does, if the
#' prior is centred there.
#'
#' With few degrees of freedom or a very small `scale`, a region can be in
#' several pieces. Printing says so, and the bounds enclose them all.
#'
#' # Redundant parameters
#'
#' Some parameters may be combinations of the others, as the pairwise
#' differences of several means are. The region then has as many dimensions as
#' their covariance has rank, and its volume is measured in those. The prior's
#' location must obey the same relations as the estimates. A null value that
#' does not is outside the region, and has a p-value of 0.
#'
#' A covariance of lower rank than the parameters themselves is refused. A
#' cluster-robust one needs more clusters than there are parameters.
#'
#' @param model A fitted model that [fab_coef()] takes and that has a covariance
#'   matrix. Or a numeric vector of estimates, with `vcov`.
#' @param parm A character or numeric vector: the names or positions of the
#'   coefficients, or the names of whole terms of the formula, which win a
#'   clash. By default, all coefficients but the intercepts and thresholds.
#' @param prior A [prior_horseshoe()], [prior_gaussian()], [prior_laplace()],
#'   [prior_student_t()] or [prior_beta_prime()] in se units with one `scale`,
#'   or the name of one. Its `location` is one number, or one for each parameter
#'   by name or in the order of `parm`, or one for each coefficient of the
#'   model. One given by name is centred on the model's null. `"flat"` gives the
#'   classical ellipsoid.
#' @param level A number between 0 and 1: the confidence level.
#' @param vcov `NULL` for the model's own covariance matrix, or a matrix, or a
#'   function that takes `model` and returns one.
#' @param df `NULL` for the model's own degrees of freedom, or a positive
#'   number: those of the one variance estimate that scales the whole covariance
#'   matrix. For a vector of estimates the default is `Inf`, a known covariance.
#' @return A list of class `fab_joint`, which inherits from `fab_region`, with:
#'
#'   * `estimate` and `focal`: named vectors. The focal point has a p-value of
#'     1, and with a known covariance it is the posterior mean.
#'   * `volume_ratio`: the region's volume over the classical ellipsoid's. With
#'     hundreds of parameters that can be too small for a double, so its
#'     logarithm is in `log_volume_ratio`.
#'   * `rank`, `df`, `level` and `prior`.
#'
#'   [fab_pvalue()] tests a vector, or each row of a matrix. See also its
#'   [methods][fab_joint-methods].
#' @examples
#' fit <- lm(mpg ~ wt + hp + drat + qsec, mtcars)
#' region <- fab_joint(fit, c("drat", "qsec"))
#' region
#' fab_pvalue(region, c(drat = 0, qsec = 1))
#' plot(region)
#'
#' # All the levels of a factor
#' fab_joint(lm(yield ~ block + N, npk), "block")
#'
#' # Estimates with a known covariance
#' fab_joint(c(a = 0.5, b = -1, c = 0.2), vcov = diag(3))$volume_ratio
#' @export
fab_joint <- function(
  model,
  parm,
  prior = "horseshoe",
  level = 0.95,
  vcov = NULL,
  df = NULL
) {
  check_given("model")
  named <- is.character(prior)
  prior <- as_joint_prior(prior)
  level <- check_level(level)
  found <- joint_estimates(model, vcov, df)
  names <- unique_names(found$rows$names %||% character(found$rows$n))
  rows <- joint_rows(if (!missing(parm)) parm, found)
  estimate <- stats::setNames(found$estimate[rows], names[rows])
  check_estimated(estimate, found$se[rows])
  null <- take(found$stated[["null"]], rows)
  prior$location <- (if (named) null) %||%
    joint_location(prior$location, found$rows, rows)
  region <- list(
    estimate = estimate,
    level = level,
    prior = prior,
    df = common_df(take(found$df, rows)),
    coverage = combined_coverage(found$coverage),
    whitening = whitening_of(found$vcov[rows, rows, drop = FALSE]),
    version = format_version
  )
  region$term <- take(found$rows$term, rows)
  region$null <- null
  region$nobs <- found$stated[["nobs"]]
  region$rows_used <- found$stated[["rows_used"]]
  region$log_base <- take(found$stated[["log_base"]], rows)
  region$rank <- nrow(region$whitening$root)
  check_rank(region$rank, found, rows)
  region$whitened <- whitened_estimate(region)

  shape <- joint_shape(region, level)
  region$focal <- if (shape$focal < 0.5) {
    prior$location + shape$focal * (estimate - prior$location)
  } else {
    estimate - (1 - shape$focal) * (estimate - prior$location)
  }
  region$volume_ratio <- exp(shape$log_volume_ratio)
  kept <- c("log_volume_ratio", "pieces", "bounds", "classical")
  structure(c(region, shape[kept]), class = c("fab_joint", "fab_region"))
}

whitened_estimate <- function(region) {
  offset <- cbind(region$estimate - region$prior$location)
  whitened <- whiten(region$whitening, offset)
  if (!whitened$possible && region$prior$family != "flat") {
    abort(
      "The covariance matrix is singular, so the estimates obey linear ",
      "relations, and the prior's `location` does not obey them. Give a ",
      "location that does, or use `parm` to leave out redundant coefficients."
    )
  }
  c(whitened$values)
}

joint_input <- function(region) {
  check_version(region$version)
  # Rust keeps a table for each prior. The location is taken off the estimates.
  input <- .subset(region, c("prior", "df", "whitened"))
  shape <- replace(unclass(input$prior), "location", 0)
  c(input, list(key = serialize(shape, NULL, xdr = FALSE)))
}

# The region at a level: its volume, its outline, and its bounds and the
# classical ones for the rows of `combinations`, by default the parameters.
joint_shape <- function(region, level, combinations = NULL, steps = 1) {
  centres <- region$estimate
  offsets <- centres - region$prior$location
  se <- region$whitening$se
  if (!is.null(combinations)) {
    centres <- (combinations %*% centres)[, 1]
    offsets <- c(combinations %*% offsets)
    se <- lengths_of(tcrossprod(loadings_of(region$whitening), combinations))
  }
  input <- joint_input(region)
  input$distance <- lengths_of(cbind(input$whitened))
  cosines <- pmin(pmax(offsets / se / input$distance, -1), 1)
  cosines[is.na(cosines)] <- 0
  input$cosines <- unname(c(-cosines, cosines))
  input$steps <- as.double(steps)
  shape <- run_rust(rust_joint_region, input, level)
  around <- function(reaches) {
    ends <- centres + se * rep(c(-1, 1), each = length(se)) * reaches
    matrix(ends, ncol = 2, dimnames = list(names(centres), tail_labels(level)))
  }
  shape$bounds <- around(shape$reaches)
  shape$classical <- around(shape$radius)
  shape
}
