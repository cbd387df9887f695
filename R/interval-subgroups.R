#' FAB intervals for a treatment's effect in subgroups
#'
#' Fits the model again in each subgroup, as for a trial's forest plot. Each
#' subgroup's prior is centred on the effect among the other patients. Those are
#' independent of it, so coverage is as exact as the subgroup's own t or z
#' statistic, however far its true effect is from theirs. Where the effect is
#' much the same for all, the intervals are about 10% narrower.
#' `vignette("trials")` says how to read and report them.
#'
#' Each interval is for its own subgroup, and is not adjusted for their number.
#' To ask whether the subgroups of a variable differ, read `p.interaction`. Do
#' not give subgroups to `fab_interval(prior = "adaptive")`, or centre their
#' prior on the overall effect: both use a subgroup's own patients, and cover
#' too rarely.
#'
#' # The fits
#'
#' They keep the model's weights, offsets, strata, subset and other terms. Code
#' such as `scale()`, `poly()`, `ns()` or `cut()` is computed once, so each term
#' has the values that it had in the model. A variable that is constant in a
#' subgroup is left out of its fit. If the treatment is in an interaction, its
#' coefficient is the effect where the other variable is 0 or at its first
#' level, and printing says so. A survey model is cut by `subset()` of its
#' design.
#'
#' Patients with a missing value of a variable in `by` are in none of its
#' subgroups, and so among the others for each. Empty levels are dropped.
#'
#' A subgroup gets a missing row if it cannot be fitted, if it lacks the level
#' that the treatment or the outcome is compared with, or if an arm has no
#' events. Where that befalls the other patients, it gets the flat prior. Each
#' is a warning. If the model's call no longer gives the model, it is refused.
#'
#' Clusters or repeated measures that span a subgroup and the others make the
#' two dependent. For a model that may have them, printing says so.
#'
#' # A function as the model
#'
#' Any model that [fab_coef()] reads can be given as a function, such as
#' `\(d) feols(y ~ treated | site, d)`. It is called with `data`, and with the
#' rows of each subgroup and of the others. Nothing is left out of its formula.
#' It is refused if a variable of the fit has other values in a subgroup than in
#' all the data, so make `scale(y)` and the like columns of `data`. Where the
#' fit does not show its variables, as a test does not, that cannot be checked,
#' and printing says so.
#'
#' @param model A fit that [update()] can make again and [fab_coef()] can read,
#'   such as an `lm`, `glm`, `coxph`, `lmer`, `feols` or `svyglm`. Or a function
#'   that takes a data frame and returns a fit.
#' @param treatment A string: the name of a coefficient, or of a term that has
#'   only one.
#' @param by A one-sided formula, such as `~ sex + (age >= 65)`. Each level of
#'   each of its variables is a subgroup, and `a:b` gives the crossed ones. Use
#'   only what was known before the treatment, and nothing of the outcome.
#'   Numbers may have up to 10 values and text up to 100: for more, use [cut()]
#'   or [factor()]. More than 20 subgroups need 3 patients each on average.
#' @param data A data frame or a survey design: the data that were fitted, with
#'   the variables in `by`. By default, those that the model's call names.
#' @param prior A fixed [`fab_prior`][priors], or the name of one, for the
#'   subgroup's effect less that among the other patients. Its `"se"` units are
#'   the standard error of the latter.
#' @param vcov `NULL` for each fit's own covariance matrix, or a function of a
#'   fit that returns one, such as `sandwich::vcovHC`.
#' @inheritParams fab_interval
#' @return A [`fab_interval`][fab_interval-methods] with rows named as in
#'   `"sex: female"`. `print()` and `plot()` also show the overall effect, with
#'   its classical interval. Its further columns are:
#'
#'   * `variable` and `level`.
#'   * `n`, the number of observations that the fit kept.
#'   * `p.interaction`, the same for all the subgroups of a variable: Welch's
#'     test that they have one effect, from their own estimates, standard errors
#'     and degrees of freedom. For z statistics it is Cochran's Q. The prior
#'     plays no part in it.
#'   * `n1` and `n2`, if the treatment has two values: the numbers treated and
#'     not. `x1` and `x2` are their events, if the outcome is binary or an event
#'     time. A response `cbind(events, others)` is counted by its trials.
#'     Weights are not counted.
#' @examples
#' fit <- lm(len ~ supp + dose, ToothGrowth)
#' fab_subgroups(fit, "supp", ~dose)
#'
#' # The same, as a function
#' fab_subgroups(\(d) lm(len ~ supp, d), "supp", ~dose, ToothGrowth)
#'
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   cox <- survival::coxph(
#'     survival::Surv(rfstime, status) ~ hormon, survival::gbsg
#'   )
#'   effects <- fab_subgroups(cox, "hormon", ~ meno + (nodes > 3) + (pgr > 20))
#'   plot(effects, exponentiate = TRUE, values = TRUE, xlab = "Hazard ratio")
#' }
#' @export
fab_subgroups <- function(
  model,
  treatment,
  by,
  data,
  prior = prior_guarded(prior_student_t(4)),
  level = 0.95,
  vcov = NULL
) {
  check_given("model", "treatment", "by")
  level <- check_level(level)
  prior <- as_prior(prior)
  data <- if (!missing(data)) data
  check_subgroup_arguments(treatment, data, prior, vcov)
  study <- if (is.function(model)) {
    function_study(model, by, data)
  } else {
    model_study(model, by, data, parent.frame(), !is.null(vcov))
  }
  groups <- study$groups
  names <- paste0(groups$variable, ": ", groups$level)
  rows <- new_rows(length(names), names)
  prior <- prior_for_rows(prior, rows)
  overall <- treatment_effect(study$shown, treatment, vcov)
  whole <- whole_effect(study$fitter, overall$row, vcov)

  fits <- lapply(groups$rows, split_effects, study$fitter, whole, vcov)
  own <- lapply(fits, `[[`, "own")
  rest <- lapply(fits, `[[`, "rest")
  lost <- c("its row is missing", "their rows are missing")
  report_fits(own, names, c("the subgroup", "the subgroups"), lost)
  flat <- paste(c("it has", "they have"), "the flat prior")
  report_fits(rest, names, rep("the patients outside", 2), flat)

  value <- function(fits, name) vapply(fits, `[[`, 1, name)
  columns <- list(estimate = value(own, "estimate"), se = value(own, "se"))
  if (!is.null(whole$role)) {
    where <- effect_setting(whole$role, whole$view$frame)
    overall$where <- if (!is.null(where)) unaliased(where, study$fitter$aliases)
  }
  errors <- list(
    coverage = subgroup_coverage(study$shown, whole, c(own, rest), vcov),
    stated = overall$stated
  )
  fields <- list(
    prior = centred_prior(prior, value(rest, "estimate"), value(rest, "se")),
    overall = overall[names(overall) %in% overall_fields]
  )
  if (!identical(groups$shown, groups$level)) {
    fields$value_labels <- paste0(groups$variable, ": ", groups$shown)
  }
  df <- value(own, "df")
  result <- normal_result(columns, df, rows, fields, level, errors)
  annotate(result, subgroup_columns_of(groups, own, whole, columns, df))
}

overall_fields <- c("name", "estimate", "se", "df", "where")

check_subgroup_arguments <- function(treatment, data, prior, vcov) {
  if (!is.character(treatment) || length(treatment) != 1) {
    abort("`treatment` must be one string: a coefficient's or a term's name.")
  }
  if (!is.null(data) && !is_data(data)) {
    abort("`data` must be a data frame, not ", describe_type(data), ".")
  }
  if (prior$family == "adaptive") {
    abort(
      "`prior` cannot be learnt from the other subgroups, which overlap, or ",
      "from earlier rows. It is already centred on the other patients."
    )
  }
  if (!is.null(vcov) && !is.function(vcov)) {
    abort(
      "`vcov` must be a function of a fit, such as `sandwich::vcovHC`, since ",
      "each subgroup has its own covariance matrix."
    )
  }
}

# A study holds the subgroups, their `fitter`, and the fit to all the data whose
# effect is `shown`.
function_study <- function(model, by, data) {
  if (!is.data.frame(data_variables(data))) {
    abort("`data` must be a data frame where `model` is a function.")
  }
  terms <- subgroup_terms(by, data_variables(data))
  n <- check_rows(terms, data)
  fit <- rethrow(model(data), "`model` failed on all the data: ")
  view <- view_of(fit, data, maker = model)
  list(
    groups = subgroups_of(terms, view$rows %||% seq_len(n)),
    fitter = function_fitter(model, data, fit, view),
    shown = fit
  )
}

# Where the errors are `replaced`, the model's own are not used.
model_study <- function(model, by, data, caller, replaced) {
  setting <- called_setting(model, data, caller, replaced)
  terms <- subgroup_terms(by, setting$variables)
  check_outside(setting, NULL)
  n <- check_rows(terms, setting$data)
  view <- view_of(setting$model, setting$data, n)
  if (is.null(view$rows)) {
    refuse_refit(
      "The rows that `model` fitted cannot be found among the ",
      n,
      " that the variables in `by` have."
    )
  }
  groups <- subgroups_of(terms, view$rows)
  inside <- lapply(groups$rows, function(rows) view$rows %in% rows)
  parts <- lapply(c(inside, lapply(inside, `!`)), function(i) view$rows[i])
  list(
    groups = groups,
    fitter = call_fitter(setting, view, n, Filter(length, parts)),
    shown = if (replaced) setting$model else model
  )
}

check_rows <- function(terms, data) {
  n <- nrow(terms[[1]])
  if (isTRUE(nrow(data_variables(data)) != n)) {
    abort("The variables in `by` must have one value for each row of the data.")
  }
  n
}

subgroup_columns_of <- function(groups, fits, whole, columns, df) {
  count <- function(name) {
    vapply(fits, function(fit) as.integer(fit$counts[[name]] %||% NA), 1L)
  }
  p <- numeric(length(fits))
  for (rows in split(seq_along(fits), groups$variable)) {
    tested <- lapply(c(columns, list(df = df)), `[`, rows)
    p[rows] <- do.call(interaction_p_value, tested)
  }
  arms <- if (!is.null(whole$view)) names(whole$count(whole$view$frame))[-1]
  c(
    groups[c("variable", "level")],
    list(n = count("n"), p.interaction = p),
    lapply(stats::setNames(nm = arms), count)
  )
}

# `prior` about `estimate`, with "se" units of `se`; or flat where that is NA.
centred_prior <- function(prior, estimate, se) {
  known <- which(!is.na(estimate))
  place <- function(prior) {
    family <- family_of(prior)
    parts <- family$parts(prior)
    if (!is.null(parts)) {
      return(family$with_parts(prior, lapply(parts, place)))
    }
    unit <- if (prior$units == "se") se[known] else 1
    placed <- list(prior$scale * unit, prior$location + estimate[known], "data")
    replace(prior, c("scale", "location", "units"), placed)
  }
  priors <- list(place(prior_rows(prior, known)), prior_flat())
  prior_by_row(priors, 1L + is.na(estimate))
}

# Models whose observations are independent, unless their call says otherwise.
independent_models <- c(
  "lm",
  "aov",
  "fab_lm",
  "glm",
  "negbin",
  "coxph",
  "survreg",
  "polr",
  "lm_robust"
)
clustering_words <- c("cluster", "clusters", "id", "error_cov")

# `fits` are those of the subgroups, and then those of the others.
subgroup_coverage <- function(model, whole, fits, vcov) {
  own <- c(list(whole$effect), utils::head(fits, length(fits) / 2))
  coverage <- weakest_coverage(Filter(length, lapply(own, `[[`, "coverage")))
  # Subgroups overlap, so their errors are correlated.
  coverage$dependence <- "known"
  words <- c(names(call_of(model)), called_names(formula_of(model)))
  response <- if (!is.null(whole$view)) whole$view$frame[[whole$response]]
  clustered <- !class(model)[[1]] %in% independent_models ||
    any(words %in% clustering_words) ||
    identical(attr(response, "type"), "counting") ||
    !is.null(vcov)
  seen <- !is.null(whole$view) && all(vapply(fits, `[[`, NA, "seen"))
  coverage$conditions <- c(
    coverage$conditions,
    if (clustered) "if no cluster or patient spans two subgroups of a variable",
    if (!seen) "if `model` scales and codes each subgroup alike"
  )
  note <- "Each prior is centred on the effect among the other patients."
  coverage$notes <- c(centre = note, coverage$notes)
  coverage
}
