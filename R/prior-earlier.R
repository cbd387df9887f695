# The earlier rows of a learnt prior.

# What a learner needs of the result `from`: its `model`; the `data` that the
# likelihood reads; the rows' `names`; all its `columns`; and any `unit` or
# `log_base` that it states.
earlier_rows <- function(from) UseMethod("earlier_rows")

#' @export
earlier_rows.default <- function(from) {
  abort(
    "`from` must be a result of `fab_interval()`, `fab_poisson()` or the ",
    paste0("like, not ", describe_type(from), ".")
  )
}

# `sites` is a list of the `covariates`, `near` and `within` that were given.
as_earlier <- function(from, sites) {
  for (arg in names(Filter(Negate(is.null), sites))) {
    if (!inherits(sites[[arg]], "formula")) {
      abort(
        paste0("With `from`, `", arg, "` must be a formula, such as `~ size`"),
        ". It is read in the columns of `from`, and in `data`."
      )
    }
  }
  earlier_rows(from)
}
