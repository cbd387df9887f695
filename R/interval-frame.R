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

# `frame` as a result, where it still has what `method` describes.
restore_interval <- function(frame, method) {
  if (!is.data.frame(frame) || !all(core_columns(method) %in% names(frame))) {
    return(frame)
  }
  new_fab_interval(c(frame), method$names, method, .row_names_info(frame, 0L))
}

#' @export
`[.fab_interval` <- function(x, i, j, drop) {
  method <- record_of(x)
  picks_rows <- !missing(i) && nargs() - (!missing(drop)) > 2
  x <- plain_frame(x)
  result <- NextMethod()
  if (picks_rows && !is.null(method)) {
    positions <- x[0]
    positions$row <- seq_len(nrow(x))
    rows <- positions[i, "row"]
    method <- if (!anyNA(rows)) method_rows(method, rows)
  }
  if (is.null(method)) result else restore_interval(result, method)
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
  method <- record_of(x)
  x <- plain_frame(x)
  renamed <- NextMethod()
  if (is.null(method)) {
    return(renamed)
  }
  method$names <- NULL
  restore_interval(renamed, method)
}

#' @export
rbind.fab_interval <- function(..., deparse.level = 1) {
  parts <- Filter(Negate(is.null), list(...))
  is_result <- vapply(parts, inherits, NA, "fab_interval")
  plain <- parts
  plain[is_result] <- lapply(parts[is_result], plain_frame)
  frame <- rethrow(do.call("rbind.data.frame", plain))
  methods <- if (all(is_result)) lapply(parts, record_of)
  if (!all(is_result) || any(vapply(methods, is.null, NA))) {
    return(frame)
  }
  if (length(unique(lapply(methods, shared_fields))) > 1) {
    return(frame)
  }
  method <- methods[[1]]
  method$coverage <- bound_coverage(methods)
  sizes <- vapply(parts, nrow, 1L)
  priors <- lapply(methods, `[[`, "prior")
  if (length(unique(priors)) > 1 || varies_by_row(method$prior)) {
    method$prior <- prior_by_row(priors, rep(seq_along(parts), sizes))
  }
  if (method$model == "normal") {
    df <- unlist(Map(function(m, n) recycle(m$df, n), methods, sizes))
    method$df <- if (length(unique(df)) == 1) df[[1]] else unname(df)
  }
  method$names <- NULL
  restore_interval(frame, method)
}

# The claim that holds for the rows of these records together.
bound_coverage <- function(methods) {
  claims <- lapply(methods, `[[`, "coverage")
  if (length(unique(claims)) > 1) {
    return(weakest_coverage(lapply(methods, coverage_of)))
  }
  coverage <- claims[[1]]
  # Rows that are independent within each part need not be between them.
  if (length(methods) > 1 && coverage$dependence == "none") {
    coverage$dependence <- "unknown"
  }
  coverage
}

# The fields of a record that results must agree on to be bound as one.
shared_fields <- function(method) {
  joinable <- c("prior", "df", "names", "coverage", "witness", "version")
  shared <- Filter(Negate(is.null), method[setdiff(names(method), joinable)])
  shared[order(names(shared))]
}
