# Tables of coefficients, and tests that hold one estimate.

# The headings that packages give each column, in lower case, best first.
table_headings <- list(
  estimate = c("^estimate$", "^(value|coef|coefficient)$"),
  se = c(
    "^robust[ .]s\\.?e\\.?$",
    "^std[. ]*err(or)?\\.?$",
    "^(s\\.?e\\.?|se\\(coef\\))$"
  ),
  statistic = "^(statistic|[tz]([-._ ](value|ratio|stat))?)$",
  p = "^(pr\\(>.*|p([-._ ]?val(ue)?)?)$",
  df = "^df$"
)

# The position of one of those columns, or NULL.
table_position <- function(table, what) {
  headings <- if (length(dim(table)) == 2) tolower(colnames(table))
  found <- unlist(lapply(table_headings[[what]], grep, headings))
  Find(function(j) is.numeric(column_at(table, j)), found)
}

column_at <- function(table, j) {
  if (is.data.frame(table)) table[[j]] else unclass(table)[, j]
}

table_column <- function(table, what) {
  j <- table_position(table, what)
  if (!is.null(j)) as_numbers(column_at(table, j), what)
}

# "t" or "z", where the headings say which.
table_letter <- function(table) {
  headings <- tolower(colnames(table))
  for (letter in c("z", "t")) {
    pattern <- sprintf("^%s([-._ ](value|ratio|stat))?$|\\|%1$s\\|", letter)
    if (any(grepl(pattern, headings))) {
      return(letter)
    }
  }
}

# What a table with estimates and standard errors holds, or NULL for any other.
table_estimates <- function(table, names = rownames(table)) {
  estimate <- table_column(table, "estimate")
  se <- table_column(table, "se")
  if (is.null(estimate) || is.null(se)) {
    return(NULL)
  }
  statistic <- table_column(table, "statistic")
  df <- table_column(table, "df")
  if (all(is.na(df))) {
    df <- df_behind(
      statistic %||% (estimate / se),
      table_column(table, "p"),
      letter = table_letter(table)
    )
  }
  list(estimate = stats::setNames(estimate, names), se = se, df = df)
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
    found$df <- if (identical(table_letter(model), "z")) Inf else df
  }
  found
}

#' @export
fab_estimates.data.frame <- function(model, ...) {
  names <- if ("term" %in% names(model)) {
    as.character(model[["term"]])
  } else {
    row_names_of(model)
  }
  found <- table_estimates(model, names)
  if (is.null(found)) {
    abort(
      "A data frame given as `model` must have the numeric columns ",
      "`estimate` and `std.error`. Give the fitted model itself, or give two ",
      "of the columns to `fab_interval()`."
    )
  }
  refuse_ratios(found, table_column(model, "statistic"))
  read <- unlist(lapply(names(table_headings), table_position, table = model))
  stale <- c("term", "std.error", "conf.low", "conf.high", "adj.p.value")
  others <- setdiff(seq_along(model), c(read, match(stale, names(model))))
  found$annotation <- list2DF(unclass(model)[others], nrow(model))
  found
}

# Tidiers round nothing, but a table may have been through a file.
table_rounding <- 0.01

# An exponentiated table keeps the statistics of the log scale. Its standard
# errors are those of that scale too, or are multiplied by the ratio.
refuse_ratios <- function(found, statistic) {
  ratio <- found$estimate
  if (is.null(statistic) || any(ratio <= 0, na.rm = TRUE)) {
    return()
  }
  fits <- function(estimate) {
    off <- abs(estimate / found$se - statistic)
    all(off <= table_rounding * (1 + abs(statistic)), na.rm = TRUE)
  }
  if (!fits(ratio) && (fits(log(ratio)) || fits(ratio * log(ratio)))) {
    abort(
      "The estimates in `model` are exponentiated, so they are not normal. ",
      "Tidy the model with `exponentiate = FALSE`, and exponentiate the result."
    )
  }
}

#' @export
fab_estimates.fab_interval <- function(model, ...) {
  abort(
    "`model` is already a FAB result. For another prior, repeat the call that ",
    "made it."
  )
}

#' @export
fab_estimates.escalc <- function(model, ...) {
  column <- function(name) {
    model[[c(attr(model, paste0(name, ".names")), name)[[1]]]]
  }
  effect <- column("yi")
  variance <- column("vi")
  if (is.null(effect) || is.null(variance)) {
    abort("This `escalc` table has lost its effects `yi` or variances `vi`.")
  }
  labels <- attr(effect, "slab")
  names <- if (length(labels) == nrow(model)) {
    as.character(labels)
  } else {
    row_names_of(model)
  }
  variance <- as_numbers(variance, "vi")
  refuse_rows(variance < 0, "vi", "at least 0", names)
  list(
    estimate = stats::setNames(as_numbers(effect, "yi"), names),
    se = sqrt(variance),
    df = Inf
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
    coverage = "approximate"
  )
}

#' @export
fab_estimates.mira <- function(model, ...) {
  abort("`model` has a fit for each imputation. Pool them with `mice::pool()`.")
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

#' @export
fab_estimates.htest <- function(model, ...) {
  means <- model[["estimate"]]
  if (length(model[["stderr"]]) != 1 || !length(means) %in% 1:2) {
    abort(
      "This test (",
      trimws(model$method[[1]]),
      ") holds no estimate with a standard error, as `t.test()` does. For ",
      "counts, use `fab_binomial()` or `fab_poisson()`."
    )
  }
  if (length(means) == 2) {
    groups <- sub("^mean (in group|of) ", "", names(means))
    means <- stats::setNames(-diff(means), paste(groups, collapse = " - "))
  }
  student <- paste(c("One Sample", "Paired", "Two Sample"), "t-test")
  list(
    estimate = means,
    se = unname(model[["stderr"]]),
    df = as.list(model$parameter)[["df"]],
    coverage = if (trimws(model$method) %in% student) {
      "exact"
    } else {
      "approximate"
    },
    notes = sides_note(model)
  )
}

sides_note <- function(test) {
  if (any(test$alternative != "two.sided")) {
    "The test was one-sided, but the intervals are two-sided."
  }
}
