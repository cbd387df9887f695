# Tables whose columns contradict their estimates and standard errors.

# Stops if the table's other columns say that `estimate` and `se` are not what
# they seem.
check_table <- function(columns, df, names) {
  refuse_ratios(columns)
  refuse <- function(bad, fault) {
    if (any(bad, na.rm = TRUE)) {
      abort(
        "`model` contradicts itself: ",
        fault,
        ", in ",
        name_rows(which(bad), names),
        ". If the estimates and standard errors are right, leave out the ",
        "other columns. If the tests are not of 0, add their `null` as one."
      )
    }
  }
  statistic <- columns[["statistic"]]
  wald <- wald_statistic(columns)
  if (!is.null(statistic) && is.null(statistic_power(statistic, wald))) {
    refuse(
      statistic_differs(statistic, wald),
      "the statistic is not the estimate over its standard error"
    )
  }
  limits <- table_limits(columns)
  refuse(
    pmin(limits$below, limits$above) < -limits$slack,
    "the estimate is not between its limits"
  )
  refuse(
    is_symmetric(limits) & !has_credible_level(limits, columns, df),
    "the standard error does not fit the limits at any usual level"
  )
}

# The distances from each estimate to its limits, which are NA if it has none.
table_limits <- function(columns) {
  lower <- columns[["lower"]] %||% NA_real_
  upper <- columns[["upper"]] %||% NA_real_
  list(
    below = columns$estimate - lower,
    above = upper - columns$estimate,
    slack = rounding_of(columns$estimate, 1) +
      pmax(rounding_of(lower), rounding_of(upper)) +
      p_relative * abs(columns$estimate)
  )
}

is_symmetric <- function(limits) {
  abs(limits$above - limits$below) <= 2 * limits$slack & limits$above < Inf
}

# Symmetric limits are some quantile of standard errors away: from that of a 50%
# interval to that of a genome-wide one, or with no df to that of 95% at 1 df.
has_credible_level <- function(limits, columns, df) {
  most <- if (is.null(df)) 13 else stats::qt(1e-9, abs(df), lower.tail = FALSE)
  error <- rounding_of(columns$se, 1)
  limits$above + limits$slack >= 0.67 * (columns$se - error) &
    limits$below - limits$slack <= most * (columns$se + error)
}

# The levels that a table's limits are taken to have, if they fit. Higher ones
# are what an adjustment for multiplicity gives.
usual_levels <- c(0.8, 0.89, 0.9, 0.95)

# What to say where the table's own limits are not z or t intervals, or NULL.
# Their quantile may have been rounded, as 1.96 is.
other_limits_note <- function(columns, df, level = NULL) {
  limits <- table_limits(columns)
  missed <- function(level) {
    quantile <- stats::qt((1 + level) / 2, replace(df, which(df <= 0), NA))
    half <- quantile * columns$se
    slack <- limits$slack + quantile * rounding_of(columns$se, 1) + 1e-4 * half
    off <- pmax(abs(limits$below - half), abs(limits$above - half))
    any(off > slack, na.rm = TRUE)
  }
  if (all(vapply(level %||% usual_levels, missed, NA))) {
    c(
      limits = paste(
        "These are pointwise intervals from the standard errors. They are not",
        "the table's own, which may be simultaneous, profiled or resampled."
      )
    )
  }
}

refuse_ratios <- function(columns) {
  if (all(columns$estimate > 0, na.rm = TRUE) && are_ratios(columns)) {
    refuse_exponentiated()
  }
}

# An exponentiated table keeps the tests of the log scale. Its standard errors
# are those of that scale too, or are multiplied by the ratio.
are_ratios <- function(columns) {
  ratio <- columns$estimate
  plain <- wald_statistic(columns)
  logged <- lapply(list(1, ratio), function(factor) {
    change <- factor * log(ratio) / ratio
    slack <- plain$slack * (abs(change) + factor / ratio)
    list(value = change * ratio / columns$se, slack = slack)
  })
  statistic <- columns[["statistic"]] %||% columns[["chisq"]]
  explains <- function(wald) {
    !is.null(
      if (is.null(statistic)) {
        confirmed_df(wald$value, columns[["p"]], slack = wald$slack)
      } else {
        statistic_power(statistic, wald)
      }
    )
  }
  if (explains(plain)) {
    return(FALSE)
  }
  any(vapply(logged, explains, NA)) || has_ratio_limits(columns)
}

# Profile limits at 90% to 99% are about this many standard errors to each side.
usual_quantiles <- c(1.5, 3)

# Whether the limits suit the log scale, and not their own: they are symmetric
# on it, or only on it as far apart as is usual.
has_ratio_limits <- function(columns) {
  limits <- table_limits(columns)
  # The upper limit that the lower one implies, and what rounding does to it.
  factor <- columns$estimate / (columns$estimate - limits$below)
  negative <- any(factor <= 0 | columns[["upper"]] <= 0, na.rm = TRUE)
  if (negative || all(is_symmetric(limits), na.rm = TRUE)) {
    return(FALSE)
  }
  missed <- abs((factor - 1) * columns$estimate - limits$above)
  is_usual <- function(width) {
    half <- width / (2 * columns$se)
    all(half > usual_quantiles[[1]] & half < usual_quantiles[[2]], na.rm = TRUE)
  }
  all(missed <= (1 + factor^2) * limits$slack, na.rm = TRUE) ||
    !is_usual(columns$upper - columns$lower) &&
      is_usual(log(columns$upper / columns$lower))
}
