#' fabcr: frequentist confidence regions assisted by Bayes
#'
#' A FAB region is narrower than the classical interval where a prior expects
#' the truth to be, and has exact coverage whatever the truth is.
#'
#' @keywords internal
"_PACKAGE"
