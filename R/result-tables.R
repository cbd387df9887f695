# Results and regions in the tables of parameters and performance, through which
# modelsummary reads a model first. The numbers are those of `tidy()` and
# `glance()`.

# `effects`, `ci_random` and `pretty_names` are what modelsummary asks of every
# model.
#' @rawNamespace S3method(parameters::model_parameters, fab_interval,
#'   parameter_table)
#' @rawNamespace S3method(parameters::model_parameters, fab_region,
#'   parameter_table)
parameter_table <- function(
  model,
  ci = level_of(model),
  ...,
  exponentiate = FALSE,
  p_adjust = NULL,
  keep = NULL,
  drop = NULL,
  verbose = TRUE,
  effects = NULL,
  ci_random = NULL,
  pretty_names = NULL
) {
  levels <- vapply(ci, check_level, 1, "ci")
  tidied <- function(level) {
    tidy(
      model,
      conf.int = !is.null(level),
      conf.level = level,
      exponentiate = exponentiate,
      ...
    )
  }
  quietly <- if (check_flag(verbose, "verbose")) identity else suppressWarnings
  tables <- quietly(lapply(if (is.null(ci)) list(NULL) else levels, tidied))
  terms <- tables[[1]]$term
  rows <- which(has_match(terms, keep, TRUE) & !has_match(terms, drop, FALSE))
  columns <- parameter_columns(model, tables, levels, exponentiate)
  table <- new_frame(lapply(columns, `[`, rows), length(rows))
  if (!is.null(p_adjust)) {
    table$p <- adjusted_p_values(table[["p"]], p_adjust, "p_adjust")
  }
  labels <- if (!inherits(model, "fab_region")) shown_labels(model)
  labels <- stats::setNames(labels %||% terms, terms)[rows]
  table <- structure(
    table,
    ci = ci,
    exponentiate = exponentiate,
    p_adjust = p_adjust,
    pretty_names = labels,
    pretty_labels = labels,
    class = c("parameters_model", "see_parameters_model", "data.frame")
  )
  as_fab_parameters(table, tables[[1]][rows, ])
}

level_of <- function(x) {
  if (inherits(x, "fab_region")) x$level else record_of(x)$level
}

has_match <- function(terms, patterns, otherwise) {
  if (is.null(patterns)) {
    return(rep(otherwise, length(terms)))
  }
  grepl(paste(patterns, collapse = "|"), terms, perl = TRUE)
}

# The columns of `tables`, one for each of the `levels`, as parameters names and
# scales them.
parameter_columns <- function(model, tables, levels, exponentiate) {
  first <- tables[[1]]
  columns <- list(Parameter = first$term, Coefficient = first$estimate)
  test <- NULL
  if (has_se(model)) {
    record <- record_of(model)
    slope <- if (exponentiate) first$estimate * log(log_bases(record)) else 1
    columns$SE <- first$std.error * abs(slope)
    test <- list(first$statistic, recycle(record$df, nrow(first)))
    letter <- if (all(record$df == Inf, na.rm = TRUE)) "z" else "t"
    names(test) <- c(letter, "df_error")
  }
  if (length(levels) == 1) {
    columns$CI <- rep(levels, nrow(first))
  }
  for (k in seq_along(levels)) {
    suffix <- if (length(levels) > 1) paste0("_", levels[[k]])
    names <- paste0(c("CI_low", "CI_high"), suffix)
    columns[names] <- tables[[k]][c("conf.low", "conf.high")]
  }
  c(columns, test, if ("p.value" %in% names(first)) list(p = first$p.value))
}

# `table`, which says what its intervals are and keeps its rows of `tidy()`.
as_fab_parameters <- function(table, tidied) {
  structure(
    table,
    ci_method = NULL,
    footer_text = "The intervals and p-values are FAB ones, from fabcr.",
    tidied = tidied,
    class = c("fab_parameters", class(table))
  )
}

# In broom's style the table has the other columns of `tidy()` too, under their
# own names, so that modelsummary can show them or arrange the rows by them.
#' @rawNamespace S3method(insight::standardize_names, fab_parameters,
#'   standard_table)
standard_table <- function(data, style = "easystats", ...) {
  table <- NextMethod()
  tidied <- attr(data, "tidied")
  if (identical(style, "broom") && identical(data$Parameter, tidied$term)) {
    further <- setdiff(names(tidied), names(table))
    table[further] <- tidied[further]
  }
  table
}

# A paper reports how much data there was, and not how the intervals compare.
# The other figures of `glance()` are there if `metrics` names them, or
# modelsummary's `gof_map` does.
#' @rawNamespace S3method(performance::model_performance, fab_interval,
#'   performance_table)
#' @rawNamespace S3method(performance::model_performance, fab_region,
#'   performance_table)
performance_table <- function(model, metrics = "all", ..., gof_map = NULL) {
  row <- glance(model)
  row$nobs <- rows_used_of(model) %||% row[["nobs"]]
  wanted <- c("nobs", metrics, unlist(gof_map))
  row <- row[identical(metrics, "all") | names(row) %in% wanted]
  structure(row, class = c("performance_model", "data.frame"))
}

#' @rawNamespace S3method(insight::n_obs, fab_interval, observations_of)
#' @rawNamespace S3method(insight::n_obs, fab_region, observations_of)
observations_of <- function(x, ...) rows_used_of(x) %||% glance(x)[["nobs"]]

# A table's N where that is not `nobs`, as for a Cox model, or NULL.
rows_used_of <- function(x) {
  record <- if (inherits(x, "fab_interval")) record_of(x) else x
  n <- unique(record[["rows_used"]])
  if (all(is.na(n))) NULL else if (length(n) > 1) NA else n
}
