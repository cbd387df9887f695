# Binding the rows of several results, by `rbind()` or through vctrs.

#' @export
rbind.fab_interval <- function(..., deparse.level = 1) {
  parts <- Filter(Negate(is.null), list(...))
  is_result <- vapply(parts, inherits, NA, "fab_interval")
  plain <- parts
  plain[is_result] <- lapply(parts[is_result], plain_frame)
  frame <- rethrow(do.call("rbind.data.frame", plain))
  record <- if (all(is_result)) bound_record(parts)
  if (is.null(record)) {
    return(frame)
  }
  if (!is.null(record[["value_labels"]])) {
    # They take the prefixes and suffixes that row names take.
    labelled <- lapply(parts, function(x) labelled_frame(x)["estimate"])
    record$value_labels <- row.names(do.call("rbind.data.frame", labelled))
  }
  restore_interval(frame, record)
}

# The record of the rows of these results, without their names. It is NULL if
# they cannot share one.
bound_record <- function(parts) {
  records <- lapply(parts, intact_record)
  altered <- any(vapply(records, is.null, NA))
  if (altered || length(unique(lapply(records, shared_fields))) > 1) {
    return(NULL)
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
  record
}

# The keys of parts of these sizes, which are missing where a part lacks them.
# One whose type or value labels differ between the parts becomes text.
bound_keys <- function(keys, sizes) {
  bound <- function(name) {
    own <- unname(lapply(keys, `[[`, name))
    held <- !vapply(own, is.null, NA)
    kind <- function(x) list(oldClass(x), mode(x), attr(x, "labels"))
    if (length(unique(lapply(own[held], kind))) > 1) {
      own[held] <- lapply(own[held], as_text)
    }
    blank <- function(size) column_rows(own[held][[1]], rep(NA_integer_, size))
    own[!held] <- lapply(sizes[!held], blank)
    frames <- Map(function(x, size) new_frame(list(key = x), size), own, sizes)
    attempt(do.call(rbind, frames)$key) %||% unlist(lapply(own, as_text))
  }
  names <- unique(unlist(lapply(keys, names)))
  if (length(names) > 0) {
    new_frame(lapply(stats::setNames(nm = names), bound), sum(sizes))
  }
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

# vctrs binds data frames by finding a prototype that has the columns of them
# all, filling that with their rows, and restoring the class. Ours remembers the
# `parts` that it stands for, in order, and so can bind their records.
new_prototype <- function(frame, parts) {
  structure(frame, parts = parts, class = c("fab_prototype", "data.frame"))
}

bare_prototype <- function(x) new_frame(x, nrow(x))

# vctrs does not say which rows it took, so any that it slices are plain.
#' @rawNamespace S3method(vctrs::vec_restore, fab_interval, restore_slice)
restore_slice <- function(x, to, ...) {
  x <- vctrs::vec_restore(x, plain_frame(to))
  if (nrow(x) == 0) new_prototype(x, list(to)) else x
}

#' @rawNamespace S3method(vctrs::vec_ptype2, fab_prototype.fab_prototype,
#'   join_prototypes)
join_prototypes <- function(x, y, ...) {
  parts <- c(attr(x, "parts"), attr(y, "parts"))
  new_prototype(vctrs::df_ptype2(x, y, ...), parts)
}

#' @rawNamespace S3method(vctrs::vec_cast, fab_prototype.fab_interval,
#'   cast_part)
#' @rawNamespace S3method(vctrs::vec_cast, fab_prototype.fab_prototype,
#'   cast_part)
cast_part <- function(x, to, ...) vctrs::df_cast(x, to, ...)

# vctrs takes `x[0]` to add a column for the parts' names.
#' @export
`[.fab_prototype` <- function(x, ...) {
  taken <- NextMethod()
  if (is.data.frame(taken)) new_prototype(taken, attr(x, "parts")) else taken
}

#' @rawNamespace S3method(vctrs::vec_restore, fab_prototype, restore_bound)
restore_bound <- function(x, to, ...) {
  parts <- attr(to, "parts")
  x <- vctrs::vec_restore(x, bare_prototype(to))
  if (nrow(x) == 0) {
    return(new_prototype(x, parts))
  }
  whole <- nrow(x) == sum(vapply(parts, nrow, 1L))
  record <- if (whole) bound_record(parts)
  own <- if (!is.null(record)) lapply(parts, own_columns, record)
  if (is.null(own) || !identical(own_columns(x, record), join_columns(own))) {
    return(x)
  }
  named <- !all(vapply(lapply(parts, row_names_of), is.null, NA))
  each <- function(f) if (named) unlist(lapply(unname(parts), f))
  names <- each(function(part) row_labels(part) %||% row.names(part))
  shown <- if (named) unique_names(each(row.names))
  marked(new_fab_interval(c(x), names, record, shown))
}
