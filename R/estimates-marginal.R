# Slopes, comparisons, predictions and hypotheses from marginaleffects.

# A table of more rows has one for each observation, and its covariance matrix
# would take gigabytes.
most_correlated <- 2000

#' @export
fab_estimates.slopes <- function(model, ...) {
  if (!requireNamespace("marginaleffects", quietly = TRUE)) {
    abort("Reading `model` needs the marginaleffects package.")
  }
  stated <- function(name) attempt(marginaleffects::components(model, name))
  table <- unclass(model)
  check_marginal(table, stated)
  headings <- c(
    estimate = "estimate",
    se = "std.error",
    statistic = "statistic",
    lower = "conf.low",
    upper = "conf.high"
  )
  headings <- headings[headings %in% names(table)]
  columns <- lapply(headings, function(name) as_numbers(table[[name]], name))
  columns$null <- stated("hypothesis_null")
  rows <- marginal_rows(table, stated)
  df <- table[["df"]] %||% Inf
  check_table(columns, df, rows$names)
  covariance <- marginal_covariance(model, columns, stated)
  read <- c(headings, "term", "p.value", "df")
  list(
    estimate = stats::setNames(columns$estimate, rows$names),
    se = columns$se,
    vcov = covariance,
    combinations = if (!is.null(covariance)) stated("jacobian"),
    df = df,
    term = rows$term,
    intercept = find_intercepts(NA, rows$term, rows$n),
    null = marginal_null(stated),
    nobs = attempt(stats::nobs(stated("model"))),
    rows_used = rows_used_by(stated("model")),
    notes = c(
      other_limits_note(columns, df, stated("conf_level")),
      if (any(stated("hypothesis_direction") != "=")) one_sided_note,
      if (is.null(covariance) && rows$n %in% 2:most_correlated) stale_note
    ),
    annotation = list2DF(table[setdiff(names(table), read)], rows$n)
  )
}

#' @export
fab_estimates.comparisons <- fab_estimates.slopes

#' @export
fab_estimates.predictions <- fab_estimates.slopes

#' @export
fab_estimates.hypotheses <- fab_estimates.slopes

check_marginal <- function(table, stated) {
  if (is.null(table[["estimate"]])) {
    abort(
      "`model` is a joint test, with no estimates. Give the fitted model to ",
      "`fab_joint()`."
    )
  }
  if (!is.null(stated("draws")) && is.null(stated("inferences"))) {
    refuse_posterior()
  }
  if (is.null(table[["std.error"]])) {
    abort(
      "`model` has no standard errors. marginaleffects leaves them out with ",
      "`transform`, `vcov = FALSE` or `inferences()`, and by default from the ",
      "predictions of a glm, which need `type = \"response\"` or `\"link\"`."
    )
  }
}

# marginaleffects tests a ratio against 0 unless told otherwise, and no ratio
# has that as its value of no effect.
marginal_null <- function(stated) {
  null <- stated("hypothesis_null") %||% 0
  kind <- stated("comparison")
  ratios <- is.character(kind) &&
    all(startsWith(kind, "ratio")) &&
    is.null(stated("hypothesis"))
  if (ratios && all(null == 0)) 1 else null
}

# A row is named by its term, and by whatever else varies within that term, as
# in "wt, cyl = 4".
marginal_rows <- function(table, stated) {
  n <- length(table$estimate)
  term <- if (!is.null(table[["term"]])) as.character(table$term)
  within <- term %||% character(n)
  worded <- intersect(c("hypothesis", "contrast"), names(table))
  keys <- c(
    worded,
    grep("^contrast_", names(table), value = TRUE),
    c("group", "by"),
    stated("variable_names_by"),
    stated("variable_names_datagrid"),
    if (!is.null(term)) "rowid"
  )
  names <- within
  for (key in intersect(keys, names(table))) {
    values <- as.character(table[[key]])
    varies <- within %in% within[values != values[match(within, within)]]
    if (key == "rowid") {
      varies <- names %in% names[duplicated(names)]
    }
    text <- if (key %in% worded) values else paste(key, "=", values)
    shown <- varies | !nzchar(names) & key %in% worded
    names[shown] <- paste0(names, ifelse(nzchar(names), ", ", ""), text)[shown]
  }
  new_rows(n, if (any(nzchar(names))) names, term)
}

stale_note <- c(
  covariance = paste(
    "The covariance of the rows is not known. marginaleffects keeps it only",
    "until rows are sorted or removed."
  )
)

# `vcov()`, if it is still that of the rows as they stand.
marginal_covariance <- function(model, columns, stated) {
  covariance <- if (nrow(model) <= most_correlated) attempt(vcov(model))
  if (gives_errors(covariance, columns$se) && is_in_order(columns, stated)) {
    unname(covariance)
  }
}

# marginaleffects' derivatives are finite differences, good to about this many
# standard errors.
jacobian_error <- 1e-3

# A balanced design gives its rows one standard error, so those cannot show that
# they were sorted. Its estimates are linear in the coefficients, and can.
is_in_order <- function(columns, stated) {
  linear <- attempt({
    coefficients <- marginaleffects::get_coef(stated("model"))
    jacobian <- stated("jacobian")
    c(jacobian %*% coefficients[colnames(jacobian)])
  })
  error <- jacobian_error * max(0, columns$se, na.rm = TRUE)
  same <- function(a, b) {
    length(a) == length(b) && isTRUE(all(abs(a - b) <= error))
  }
  same(linear, columns$estimate) || !same(sort(linear), sort(columns$estimate))
}
