# R warns of partial matches in every test. One in this package's code is an
# error, and those of other packages are dropped.
test_that <- function(desc, code) {
  withr::local_options(
    warnPartialMatchArgs = TRUE,
    warnPartialMatchAttr = TRUE,
    warnPartialMatchDollar = TRUE
  )
  watched <- bquote({
    withCallingHandlers(.(substitute(code)), warning = refuse_partial_match)
  })
  eval(bquote(testthat::test_that(.(desc), .(watched))), parent.frame())
}

refuse_partial_match <- function(warning) {
  if (grepl("partial (argument )?match", conditionMessage(warning))) {
    if (deparse1(conditionCall(warning)) %in% own_calls()) {
      stop("Partial match in ", deparse1(conditionCall(warning)))
    }
    invokeRestart("muffleWarning")
  }
}

# The text of every call in the package's functions and descriptions.
own_calls <- local({
  calls_in <- function(x) {
    if (is.function(x) || is.call(x) || is.list(x)) {
      inner <- lapply(as.list(x), function(part) {
        if (!missing(part)) calls_in(part)
      })
      c(if (is.call(x)) deparse1(x), unlist(inner, use.names = FALSE))
    }
  }
  calls <- NULL
  function() calls <<- calls %||% calls_in(as.list(asNamespace("fabcr")))
})
