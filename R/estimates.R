#' The estimates of a model, with their uncertainty
#'
#' This generic is how [fab_coef()] and [fab_joint()] read a model. Call it to
#' see what will be used, or write a method to make a new class work.
#'
#' # Writing a method
#'
#' A method returns a list with these elements:
#'
#' * `estimate`: a named numeric vector, on the scale where it is roughly
#'   normal.
#' * `vcov`, their covariance matrix, or else `se`, a numeric vector of their
#'   standard errors. The matrix is matched to the estimates by name where it
#'   has names, and may have further rows.
#' * `df`: the degrees of freedom, one number or one for each estimate. `Inf`
#'   stands for z. Leave it out if it is not known: z is then assumed, and
#'   printing says so.
#' * `coverage`, optionally: `"exact"` if `(estimate - truth) / se` has exactly
#'   that t or z distribution under the model, `"approximate"` if it nearly
#'   has in small samples, or by default `"asymptotic"`.
#' * `notes`, optionally: a character vector of sentences to print with the
#'   result.
#' * `annotation`, optionally: a data frame with a row for each estimate, whose
#'   columns are added to the result.
#'
#' A package need not import fabcr to add a method. It can suggest fabcr, and
#' put `S3method(fabcr::fab_estimates, my_class)` in its `NAMESPACE`.
#'
#' # Classes with no method
#'
#' The default takes `coef()` and `vcov()`. Where they fail, it asks the insight
#' package if that is installed, and then looks for a table of coefficients in
#' the model's summary. The degrees of freedom are those that reproduce the
#' p-values of that summary.
#'
#' @param model A fitted model, or anything else that [fab_coef()] takes.
#' @param ... For methods. None is passed by fabcr.
#' @return A list as described above. In fabcr's own methods, `coverage` may be
#'   a list that holds the `grade` with its `conditions`.
#' @examples
#' str(fab_estimates(t.test(extra ~ group, sleep)))
#'
#' # A method for a class of one's own: the means of a matrix's columns
#' column_means <- function(x) structure(list(x = x), class = "column_means")
#' fab_estimates.column_means <- function(model, ...) {
#'   n <- nrow(model$x)
#'   list(
#'     estimate = colMeans(model$x),
#'     se = apply(model$x, 2, sd) / sqrt(n),
#'     df = n - 1,
#'     coverage = "exact"
#'   )
#' }
#' .S3method("fab_estimates", "column_means")
#' fab_coef(column_means(as.matrix(trees)))
#' @export
fab_estimates <- function(model, ...) {
  check_given("model")
  UseMethod("fab_estimates")
}

# The estimates of any model that has a covariance matrix, with the user's
# `vcov` and `df` in place of its own. It is what `checked_estimates()` gives,
# with `vcov` never NULL, and with `term`: the label of each coefficient's term
# in the formula, or NA. `say_coverage()` prints the `coverage`.
model_estimates <- function(model, vcov = NULL, df = NULL, parm = NULL) {
  found <- checked_estimates(model, vcov, df, parm)
  if (is.null(found$vcov)) {
    abort(
      "`model` has standard errors but no covariance matrix. Give one as ",
      "`vcov`."
    )
  }
  found$term <- coefficient_terms(model, found$names, length(found$estimate))
  found
}

# The one shape that everything downstream reads:
#
# * `estimate` and `se`: plain doubles, NA for an aliased coefficient.
# * `names`: theirs, or NULL.
# * `vcov`: a plain matrix in their order, NA where `se` is; or NULL.
# * `df`: one number or one for each; Inf for z.
# * `coverage`: a claim, as `new_coverage()` makes it.
# * `intercepts`: the positions of the intercepts.
# * `moderated`: TRUE for limma's moderated t.
# * `annotation`: a list of further columns, or NULL.
#
# Only the coefficients that `parm` picks need a row in the covariance matrix.
checked_estimates <- function(model, vcov = NULL, df = NULL, parm = NULL, ...) {
  found <- rethrow(
    fab_estimates(model, ...),
    "The estimates of `model` cannot be read: "
  )
  if (!is.list(found) || length(found[["estimate"]]) == 0) {
    abort("`model` has no estimates: `fab_estimates()` gave no `estimate`.")
  }
  if (is.function(vcov)) {
    vcov <- rethrow(vcov(model), "`vcov` failed: ") %||% NA
  }
  covariance <- vcov %||% found[["vcov"]]
  if (is.null(covariance %||% found[["se"]])) {
    abort(
      "`model` has estimates but no standard errors: `vcov()` gives nothing ",
      "for it. Give a covariance matrix as `vcov`."
    )
  }
  estimate <- flatten_coefficients(found[["estimate"]], rownames(covariance))
  names <- names(estimate)
  estimate <- as_numbers(estimate, "estimate")
  if (!is.null(covariance)) {
    covariance <- align_covariance(covariance, estimate, names, parm)
  }
  n <- length(estimate)
  own_df <- own_df(found[["df"]], names, n)
  df <- if (!is.null(df)) check_df(one_or_each(df, "df", n), names)
  list(
    estimate = estimate,
    se = standard_errors(covariance, found[["se"]], names, n),
    names = names,
    vcov = covariance,
    df = df %||% own_df %||% Inf,
    coverage = claimed_coverage(found, vcov, df, own_df),
    intercepts = grep(intercept_pattern, names),
    moderated = isTRUE(found[["moderated"]]),
    annotation = checked_annotation(found[["annotation"]], n)
  )
}

# With the prefixes and suffixes that models with several parts add.
intercept_pattern <- paste0(
  "(^|[:~_.])\\(Intercept\\)(:[0-9]+)?$",
  "|(^|:)(Intercept|intrcpt)$"
)

# Values that name the estimates, each once, are put in their order.
by_name <- function(values, names) {
  labels <- names(values)
  named <- length(values) > 1 && !anyDuplicated(labels) && !is.null(names)
  if (named && any(names %in% labels)) values[names] else values
}

# A row with no degrees of freedom has no interval.
own_df <- function(df, names, n) {
  if (!is.null(df)) {
    df <- one_or_each(by_name(df, names), "df", n)
    replace(df, which(df <= 0), NA)
  }
}

standard_errors <- function(covariance, se, names, n) {
  if (!is.null(covariance)) {
    variance <- diag(covariance)
    refuse_rows(variance < 0, "vcov", "free of negative variances", names)
    return(sqrt(variance))
  }
  recycle(one_or_each(by_name(se, names), "se", n), n)
}

# The method's claim, less what the user's own `vcov` or `df` takes from it.
claimed_coverage <- function(found, vcov, df, own_df) {
  coverage <- found[["coverage"]] %||% "asymptotic"
  if (!is.list(coverage)) {
    coverage <- new_coverage(
      check_choice(coverage, coverage_grades, "coverage"),
      dependence = if (is.null(vcov %||% found[["vcov"]])) {
        "unknown"
      } else {
        "known"
      }
    )
  }
  if (!is.null(vcov)) {
    coverage <- at_best(coverage, "asymptotic")
  }
  if (!is.null(df) && (is.null(own_df) || !isTRUE(all(df == own_df)))) {
    finite <- any(df < Inf, na.rm = TRUE)
    coverage <- at_best(coverage, if (finite) "approximate" else "asymptotic")
  }
  if (is.null(df) && is.null(own_df)) {
    coverage <- at_best(coverage, "asymptotic")
    coverage$notes <- paste(
      "The degrees of freedom were not found, so z was assumed. Give `df` for",
      "t intervals."
    )
  }
  coverage$notes <- c(coverage$notes, as.character(found[["notes"]]))
  coverage
}

checked_annotation <- function(annotation, n) {
  if (length(annotation) == 0) {
    return(NULL)
  }
  if (!is.data.frame(annotation) || nrow(annotation) != n) {
    abort("`annotation` must be a data frame with a row for each estimate.")
  }
  c(annotation)
}

# The value of other people's code, or NULL if it fails. What it says of a
# model that it was only asked about in passing is not passed on.
attempt <- function(expr) {
  tryCatch(
    {
      utils::capture.output(value <- suppressMessages(suppressWarnings(expr)))
      value
    },
    error = function(problem) NULL
  )
}
