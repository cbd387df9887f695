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
#' * `term`, optionally: a character vector with the label of each estimate's
#'   term, or `NA`. A label then stands for its estimates in `parm` and in a
#'   list of priors. Without it, the terms are read from `terms(model)` if the
#'   names of the design's columns leave no doubt.
#' * `intercept`, optionally: a logical vector, `TRUE` for each intercept or
#'   threshold. These are not learnt from, and not in a joint region by default.
#'   Without it, they are the estimates of the term `"(Intercept)"`, or of that
#'   name.
#' * `null`, optionally: a number, or one for each estimate, if the value that
#'   stands for no effect is not 0. It is the centre of a prior that is given by
#'   name, and the default of [fab_pvalue()], `tidy()` and [fab_select()].
#' * `threshold`, optionally: a number, or one for each estimate, if the model's
#'   own tests are of being further than that from the null. [fab_select()] then
#'   warns unless it is given a `size`.
#' * `log_base`, optionally: a number, or one for each estimate, if they are
#'   logarithms to a base other than e. `exponentiate = TRUE` then undoes it.
#' * `nobs`, optionally: the number of observations, for `glance()`. The default
#'   is that of [nobs()].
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
#' the model's summary. The degrees of freedom are those that this table states.
#' Failing that, its p-values can confirm `df.residual()`, z, or one whole
#' number that all rows agree on.
#'
#' @param model A fitted model, or anything else that [fab_coef()] takes.
#' @param ... For methods. None is passed by fabcr.
#' @return A list as described above. fabcr's own methods may add to it, and
#'   their `coverage` may be a list that holds the `grade` with its
#'   `conditions`.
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

# The one shape that everything downstream reads:
#
# * `estimate` and `se`: plain doubles, NA for an aliased coefficient.
# * `rows`: their names and terms, as `new_rows()` holds them.
# * `column`: the name of each one's column in the design, or NULL.
# * `vcov`: a plain matrix in their order, NA where `se` is; or NULL.
# * `df`: one number or one for each; Inf for z.
# * `coverage`: a claim, as `new_coverage()` makes it.
# * `intercepts`: the positions of the intercepts.
# * `stated`: a list with any of the record's `null`, `tested_size`, `log_base`,
#   `nobs` and `rows_used`.
# * `parm`: the rows that are shown by default, or NULL for all.
# * `combinations`: a matrix, where they are linear functions of coefficients.
# * `moderated`: TRUE for limma's moderated t.
# * `annotation`: a list of further columns, or NULL.
# * `keys`: a data frame of columns for `tidy()` alone, or NULL.
#
# Only the coefficients that `parm` picks need a row in the covariance matrix.
checked_estimates <- function(model, vcov = NULL, df = NULL, parm = NULL, ...) {
  found <- rethrow(
    fab_estimates(model, ...),
    "The estimates of `model` cannot be read: ",
    "\nGive them, with their standard errors, to `fab_interval()`."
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
      "`model` has estimates, but `vcov()` gives no standard errors for it. ",
      "If it was made from a fit, give that. Otherwise give a covariance ",
      "matrix as `vcov`."
    )
  }
  found <- flat_estimates(found, covariance %||% matrix(nrow = 0, ncol = 0))
  estimate <- as_numbers(found$estimate, "estimate")
  n <- length(estimate)
  term <- found[["term"]] %||% recorded_terms(model, found$column)
  rows <- new_rows(n, names(found$estimate), checked_labels(term, "term", n))
  if (!is.null(covariance)) {
    covariance <- combined_covariance(covariance, found[["combinations"]], rows)
    parm <- parm %||% found[["parm"]]
    covariance <- align_covariance(covariance, estimate, rows, parm)
  }
  own_df <- own_df(covariance_df(vcov, found[["df"]]) %||% found[["df"]], rows)
  df <- if (!is.null(df)) check_df(one_or_each(df, "df", rows), rows$names)
  intercept <- found[["intercept"]] %||% find_intercepts(term, rows$names, n)
  list(
    estimate = estimate,
    se = standard_errors(covariance, found[["se"]], rows),
    rows = rows,
    column = found$column,
    vcov = covariance,
    df = df %||% own_df %||% Inf,
    coverage = claimed_coverage(found, vcov, df, own_df),
    intercepts = which(recycle(checked_labels(intercept, "intercept", n), n)),
    stated = stated_fields(found, model, rows),
    parm = found[["parm"]],
    combinations = found[["combinations"]],
    moderated = isTRUE(found[["moderated"]]),
    annotation = checked_annotation(found[["annotation"]], n),
    keys = found[["keys"]]
  )
}

# A method's `term` or `intercept`, which goes by position.
checked_labels <- function(x, arg, n) {
  type <- c(term = "character", intercept = "logical")[[arg]]
  values <- as.vector(x)
  typed <- typeof(values) == type || arg == "term" && all(is.na(values))
  if (!typed || !length(values) %in% c(1, n)) {
    abort("`", arg, "` must be ", type, ", with one value for each estimate.")
  }
  as.vector(values, type)
}

# A method may name its values, and leave out those of aliased coefficients.
method_values <- function(values, arg, rows) {
  labels <- names(values)
  if (length(values) > 1 && any(rows$names %in% labels)) {
    values <- values[match_columns(rows$names, labels) %||% TRUE]
  }
  one_or_each(unname(values), arg, rows)
}

# What the model states that differs from the defaults of a record.
stated_fields <- function(found, model, rows) {
  read <- function(arg, default) {
    values <- method_values(found[[arg]] %||% default, arg, rows)
    refuse_rows(is.infinite(values), arg, "finite")
    values[is.na(values)] <- default
    if (any(values != default)) one_if_same(values)
  }
  base <- read("log_base", exp(1))
  refuse_rows(base <= 0 | base == 1, "log_base", "positive, and not 1")
  nobs <- found[["nobs"]] %||% attempt(stats::nobs(model))
  stated <- list(
    null = read("null", 0),
    tested_size = read("threshold", 0),
    log_base = base,
    nobs = if (is.numeric(nobs) && isTRUE(nobs > 0)) as.vector(nobs),
    rows_used = found[["rows_used"]] %||% rows_used_by(model)
  )
  Filter(Negate(is.null), stated)
}

# `nobs()` of a Cox model counts its events. rms has its rows in two parts.
rows_used_by <- function(model) if (inherits(model, "coxph")) sum(model[["n"]])

# A row with no degrees of freedom has no interval.
own_df <- function(df, rows) {
  if (!is.null(df)) {
    df <- method_values(df, "df", rows)
    replace(df, which(df <= 0), NA)
  }
}

standard_errors <- function(covariance, se, rows) {
  if (!is.null(covariance)) {
    variance <- diag(covariance)
    refuse_rows(variance < 0, "vcov", "free of negative variances", rows$names)
    return(sqrt(variance))
  }
  recycle(method_values(se, "se", rows), rows$n)
}

assumed_z_note <- paste(
  "The degrees of freedom were not found, so z was assumed. Give `df` for",
  "t intervals."
)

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
  coverage <- with_given_df(coverage, df, own_df)
  if (is.null(df) && is.null(own_df)) {
    coverage <- at_best(coverage, "asymptotic")
    coverage$notes <- c(df = assumed_z_note)
  }
  notes <- stats::setNames(as.character(found$notes), names(found$notes))
  coverage$notes <- c(coverage$notes, notes)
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

# Satterthwaite's df for a balanced design agree only to about this share.
same_df <- 1e-6

are_same_df <- function(df) isTRUE(max(df) <= min(df) * (1 + same_df))

check_covariance <- function(found) {
  if (is.null(found$vcov)) {
    abort(
      "`model` has standard errors but no covariance matrix. Give one as ",
      "`vcov`."
    )
  }
}
