# Tables of coefficients.

# What a table with estimates and standard errors holds, or NULL for any other.
table_estimates <- function(table, names = rownames(table)) {
  columns <- table_columns(table)
  if (!is.null(columns)) {
    df <- table_df(columns)
    check_table(columns, df, names)
    estimate <- stats::setNames(columns$estimate, names)
    list(
      estimate = estimate,
      se = columns$se,
      df = df,
      null = columns[["null"]],
      notes = other_limits_note(columns, df %||% Inf)
    )
  }
}

#' @export
fab_estimates.matrix <- function(model, ...) {
  table_estimates(model) %||% refuse_model(model)
}

#' @export
fab_estimates.coeftest <- function(model, ...) {
  found <- fab_estimates.matrix(model)
  df <- attr(model, "df")
  if (!is.null(df)) {
    found$df <- if (identical(table_columns(model)$letter, "z")) Inf else df
  }
  found
}

#' @export
fab_estimates.data.frame <- function(model, ...) {
  if (isTRUE(attr(model, "exponentiate"))) {
    refuse_exponentiated()
  }
  rows <- table_rows(model)
  found <- table_estimates(model, rows$names)
  if (is.null(found)) {
    refuse_gene_table(names(model))
    abort(
      "A data frame given as `model` must have the numeric columns ",
      "`estimate` and `std.error`. Give the fitted model itself, or give two ",
      "of the columns to `fab_interval()`."
    )
  }
  read <- table_positions(model)[c("estimate", "se", "statistic", "p", "df")]
  stale <- c("term", "std.error", "conf.low", "conf.high", "adj.p.value")
  others <- setdiff(seq_along(model), c(read, match(stale, names(model))))
  found$annotation <- new_frame(.subset(model, others), nrow(model))
  rest <- setdiff(seq_along(model), c(others, read[c("estimate", "se")]))
  found$keys <- new_frame(.subset(model, rest), nrow(model))
  found$term <- rows$term
  found$intercept <- table_intercepts(model, rows$term %||% rows$names)
  found
}

# The columns, in lower case, that say which part of a model a row is from.
part_headings <- c("component", "response", "outcome", "y.level", "tau")

# Where a model's parts repeat its coefficients, the rows are named as in
# "4:wt", and "wt" stands for them all.
table_rows <- function(table) {
  label <- intersect(c("term", "Parameter"), names(table))
  if (length(label) == 0) {
    return(new_rows(nrow(table), row_names_of(table)))
  }
  term <- as.character(table[[label[[1]]]])
  parts <- unclass(table)[tolower(names(table)) %in% part_headings]
  parts <- Filter(function(part) length(unique(part)) > 1, parts)
  if (length(parts) == 0 || !anyDuplicated(term)) {
    return(new_rows(nrow(table), term))
  }
  new_rows(nrow(table), paste_columns(c(parts, list(term)), ":"), term)
}

# broom marks the thresholds of `clm()` as "intercept", and those of `polr()` as
# "scale", beside "coefficient".
table_intercepts <- function(table, names) {
  type <- table[["coef.type"]] %||% NA
  find_intercepts(NA, names, nrow(table)) |
    type %in% c("intercept", if ("coefficient" %in% type) "scale")
}

#' @export
fab_estimates.escalc <- function(model, ...) {
  heading <- function(name) c(attr(model, paste0(name, ".names")), name)[[1]]
  read <- c(heading("yi"), heading("vi"))
  effect <- model[[read[[1]]]]
  variance <- model[[read[[2]]]]
  if (is.null(effect) || is.null(variance)) {
    abort(
      "This `escalc` table has lost its effects `yi` or variances `vi`. Give ",
      "the table as `metafor::escalc()` made it."
    )
  }
  labels <- attr(effect, "slab")
  names <- if (length(labels) == nrow(model)) {
    as.character(labels)
  } else {
    row_names_of(model)
  }
  variance <- as_numbers(variance, "vi")
  refuse_rows(variance < 0, "vi", "at least 0", names)
  effect <- as_numbers(effect, "yi")
  others <- .subset(model, setdiff(names(model), read))
  own <- stats::setNames(list(effect, variance), read)
  list(
    estimate = stats::setNames(effect, names),
    se = sqrt(variance),
    df = Inf,
    intercept = FALSE,
    keys = new_frame(c(others, own), nrow(model))
  )
}

#' @export
fab_estimates.mipo <- function(model, ...) {
  pooled <- model$pooled
  labels <- pooled[seq_len(match("m", names(pooled)) - 1)]
  names <- if (length(labels) > 0) paste_columns(rev(labels), ":")
  list(
    estimate = stats::setNames(pooled$estimate, names %||% rownames(pooled)),
    se = sqrt(pooled$t),
    df = pooled$df,
    term = if (length(labels) > 1) as.vector(labels[["term"]]),
    keys = if (length(labels) > 1) labels[names(labels) != "term"],
    coverage = "approximate"
  )
}

#' @export
fab_estimates.MIresult <- function(model, ...) {
  list(
    estimate = model$coefficients,
    vcov = model$variance,
    df = model$df,
    coverage = "approximate"
  )
}
