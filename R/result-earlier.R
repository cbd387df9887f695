# A result as the earlier rows that a prior is learnt from.

#' @rawNamespace S3method(earlier_rows, fab_interval, as_earlier_rows)
#' @rawNamespace S3method(earlier_rows, fab_lm, as_earlier_rows)
as_earlier_rows <- function(from) {
  from <- intervals_of(from)
  record <- reword(record_of(from), "`from` cannot be used. ")
  # An intercept is not one of the effects, here as among a model's own rows.
  kept <- !recycle(record$intercept %||% NA, nrow(from)) %in% TRUE
  x <- from[kept, ]
  record <- record_of(x)
  data <- c(input_data(x), record[intersect("df", names(record))])
  list(
    model = record$model,
    data = lapply(data, recycle, nrow(x)),
    names = row_labels(x),
    columns = new_frame(given_columns(keyed_columns(x, record)), nrow(x)),
    unit = record[["unit"]],
    log_base = record[["log_base"]]
  )
}

# A column of the user's that the result renamed, such as a coordinate `x`
# beside a count, also has its own name back. That is what it has in `data`.
given_columns <- function(columns) {
  renamed <- intersect(paste0(names(columns), ".data"), names(columns))
  replace(columns, sub("[.]data$", "", renamed), columns[renamed])
}
