# The `...` of methods. Other packages pass their own arguments to `tidy()`,
# `glance()` and `predict()`, and their users' too, whatever the model is.

# What those packages pass of their own accord. None bears on our numbers.
passing_arguments <- list(
  modelsummary = c("coef_rename", "gof_map", "shape", "vcov_type"),
  marginaleffects = "numderiv",
  mice = c("effects", "parametric"),
  easystats = "verbose"
)

# Arguments that ask for other numbers, which a method without them must refuse.
table_requests <- c("level", "conf.level", "conf_level", "prior", "vcov")
prediction_requests <- c("data", "conf.level", "scale", "df", "pred.var", "tol")

# A name this few letters from one of a method's own is taken for a slip. At
# least two letters must be left, or any short name would be one for `per`.
slip_letters <- 2

# `dots` is `list(...)` of `method`. What is in `requests`, has no name or looks
# misspelt is refused. Any other unknown argument is ignored, with a warning.
tolerate_dots <- function(dots, method, requests = table_requests) {
  given <- all_names(dots)
  unset <- given %in% c(requests, "terms") & vapply(dots, is.null, NA)
  unknown <- !unset & !given %in% unlist(passing_arguments)
  if (!any(unknown)) {
    return(invisible())
  }
  own <- setdiff(names(formals(method))[-1], "...")
  most <- pmin(slip_letters, nchar(own) - 2)
  near <- utils::adist(own, given, ignore.case = TRUE) <= most
  refused <- !nzchar(given) | given %in% requests | colSums(near) > 0
  do.call(check_dots, dots[unknown & refused], quote = TRUE)
  names <- enumerate(paste0("`", unique(given[unknown]), "`"))
  warn("Unknown argument, which is ignored: ", names, ".")
}

# For methods whose generic has `...`: an unknown argument is never ignored.
check_dots <- function(...) {
  if (...length() > 0) {
    given <- ...names() %||% character(...length())
    given <- ifelse(
      is.na(given) | !nzchar(given),
      "an unnamed value",
      paste0("`", given, "`")
    )
    abort("Unknown argument: ", enumerate(unique(given)), ".")
  }
}
