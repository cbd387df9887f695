# Results as data frames. Rows keep their own prior, or the class is dropped.

#' @export
as.data.frame.fab_interval <- function(x, ...) {
  as.data.frame(plain_frame(x), ...)
}

plain_frame <- function(x, ...) {
  attr(x, "fab") <- NULL
  class(x) <- setdiff(class(x), "fab_interval")
  x
}

# dplyr and vctrs slice by their own means, so their results are plain.
#' @rawNamespace S3method(dplyr::dplyr_reconstruct, fab_interval, plain_data)
#' @rawNamespace S3method(vctrs::vec_restore, fab_interval, plain_restored)
plain_data <- function(data, template) plain_frame(data)

plain_restored <- function(x, to, ...) vctrs::vec_restore(x, plain_frame(to))

# `frame` as a result, where it still has what `record` describes.
restore_interval <- function(frame, record) {
  if (!is.data.frame(frame) || !all(core_columns(record) %in% names(frame))) {
    return(frame)
  }
  new_fab_interval(c(frame), record$names, record, .row_names_info(frame, 0L))
}

#' @export
`[.fab_interval` <- function(x, i, j, drop) {
  record <- intact_record(x)
  picks_rows <- !missing(i) && nargs() - (!missing(drop)) > 2
  x <- plain_frame(x)
  result <- NextMethod()
  if (picks_rows && !is.null(record)) {
    positions <- x[0]
    positions$row <- seq_len(nrow(x))
    rows <- positions[i, "row"]
    record <- if (!anyNA(rows)) kept_record(record, x, rows)
  }
  if (is.null(record)) result else restore_interval(result, record)
}

# The record of these rows of `x`, which notes whether the others include any
# that `fab_select()` could have chosen.
kept_record <- function(record, x, rows) {
  if (!procedure_of(record)$selects) {
    candidate <- !is.na(x[["pieces"]]) & !(record$intercept %||% NA) %in% TRUE
    if (any(replace(candidate, rows, FALSE))) {
      record$removed <- TRUE
    }
  }
  record_rows(record, rows)
}

# Adding a column keeps the class. Changing one of the result's own drops it.
after_edit <- function(edited, original) {
  own <- function(x) unclass(x)[core_columns(attr(original, "fab"))]
  if (is_intact(original) && identical(own(edited), own(original))) {
    return(edited)
  }
  plain_frame(edited)
}

#' @export
`[<-.fab_interval` <- function(x, i, j, value) after_edit(NextMethod(), x)

#' @export
`[[<-.fab_interval` <- function(x, i, j, value) after_edit(NextMethod(), x)

#' @rawNamespace S3method("$<-", fab_interval, set_column)
set_column <- function(x, name, value) {
  x[[name]] <- value
  x
}

#' @export
`names<-.fab_interval` <- function(x, value) after_edit(NextMethod(), x)

#' @export
`row.names<-.fab_interval` <- function(x, value) {
  record <- intact_record(x)
  x <- plain_frame(x)
  renamed <- NextMethod()
  if (is.null(record)) {
    return(renamed)
  }
  record$names <- NULL
  restore_interval(renamed, record)
}

#' @export
rbind.fab_interval <- function(..., deparse.level = 1) {
  parts <- Filter(Negate(is.null), list(...))
  is_result <- vapply(parts, inherits, NA, "fab_interval")
  plain <- parts
  plain[is_result] <- lapply(parts[is_result], plain_frame)
  frame <- rethrow(do.call("rbind.data.frame", plain))
  records <- if (all(is_result)) lapply(parts, intact_record)
  if (!all(is_result) || any(vapply(records, is.null, NA))) {
    return(frame)
  }
  if (length(unique(lapply(records, shared_fields))) > 1) {
    return(frame)
  }
  record <- records[[1]]
  record$coverage <- bound_coverage(records)
  sizes <- vapply(parts, nrow, 1L)
  priors <- lapply(records, `[[`, "prior")
  if (length(unique(priors)) > 1 || varies_by_row(record$prior)) {
    record$prior <- prior_by_row(priors, rep(seq_along(parts), sizes))
  }
  for (field in row_fields) {
    record[[field]] <- bound_field(lapply(records, `[[`, field), sizes)
  }
  if (anyNA(record[["null"]])) {
    record$null[is.na(record$null)] <- likelihood_of(record)$null
  }
  record$keys <- bound_keys(lapply(records, `[[`, "keys"), sizes)
  record$names <- NULL
  restore_interval(frame, record)
}

# The keys of parts of these sizes, which are missing where a part lacks them.
bound_keys <- function(keys, sizes) {
  every <- unlist(lapply(unname(keys), as.list), recursive = FALSE)
  every <- every[!duplicated(names(every))]
  filled <- function(own, size) {
    blank <- lapply(every, `[`, rep(NA_integer_, size))
    list2DF(replace(blank, names(own), own))
  }
  if (length(every) > 0) do.call(rbind, unname(Map(filled, keys, sizes)))
}

# One of the `row_fields`, from its `values` in parts of these sizes.
bound_field <- function(values, sizes) {
  if (!all(vapply(values, is.null, NA))) {
    values <- Map(recycle, lapply(values, `%||%`, NA), sizes)
    one_if_same(unlist(values, recursive = FALSE, use.names = FALSE))
  }
}

# The claim that holds for the rows of these records together.
bound_coverage <- function(records) {
  claims <- lapply(records, `[[`, "coverage")
  if (length(unique(claims)) > 1) {
    return(weakest_coverage(lapply(records, coverage_of)))
  }
  coverage <- claims[[1]]
  # Rows that are independent within each part need not be between them.
  if (length(records) > 1 && coverage$dependence == "none") {
    coverage$dependence <- "unknown"
  }
  coverage
}

# The fields of a record that results must agree on to be bound as one.
shared_fields <- function(record) {
  by_row <- c("prior", "names", "keys", row_fields)
  joinable <- c(by_row, "coverage", "witness", "version")
  shared <- Filter(Negate(is.null), record[setdiff(names(record), joinable)])
  shared[order(names(shared))]
}
