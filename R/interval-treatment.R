# The effect of a treatment in one fit, and its place among the model's terms.

# The estimate of one coefficient, with its name, row, term, se, df and claim.
treatment_effect <- function(model, treatment, vcov, term = treatment) {
  found <- checked_estimates(model, vcov, parm = integer())
  row <- select_rows(treatment, found$rows, "treatment")
  # Two coefficients can share a name, and then their terms tell them apart.
  own <- row[take(found$rows$term, row) %in% term]
  row <- if (length(own) == 1) own else row
  if (length(row) > 1) {
    names <- enumerate(dQuote(found$rows$names[row], FALSE))
    abort("`treatment` stands for ", names, ". Name one coefficient.")
  }
  effect <- list(
    name = found$rows$names[[row]],
    row = row,
    term = take(found$rows$term, row),
    intercept = row %in% found$intercepts,
    estimate = found$estimate[[row]],
    se = found$se[[row]],
    df = take(found$df, row),
    coverage = found$coverage,
    stated = lapply(found$stated, take, row)
  )
  finite <- is.finite(effect$estimate + effect$se)
  if (!finite || !isTRUE(effect$df * effect$se > 0)) {
    abort("The effect of `treatment` has no estimate with a standard error.")
  }
  effect
}

# Terms that are no columns of a design.
unfitted_terms <- "^([a-z]+::)?(strata?|cluster|frailty[.a-z]*)\\("

# The design matrix of a view, with the `term` of each column. A factor has only
# the levels that occur.
view_design <- function(view) {
  terms <- view$terms
  names <- names(terms$variables)
  absent <- !names %in% names(view$frame) | grepl(unfitted_terms, names)
  usable <- colSums(terms$held[absent, , drop = FALSE]) == 0
  terms$held <- terms$held[, usable, drop = FALSE]
  terms$offsets <- NULL
  frame <- view$frame
  frame[] <- lapply(frame, function(x) {
    if (!is.factor(x)) {
      x
    } else if (is_constant(x)) {
      1
    } else {
      droplevels(x)
    }
  })
  made <- stats::terms(stats::as.formula(call("~", terms_code(terms))))
  x <- attempt(model.matrix(made, structure(frame, terms = made)))
  if (!is.null(x) && all(is.finite(x))) {
    structure(x, term = assigned_terms(attr(x, "assign"), made))
  }
}

# What `effect` is a coefficient of, in the model with this view:
#
# * `term`: the label of its term, or NA if that is not known.
# * `own`: the variables of that term.
# * `others`: those that it interacts with. For an intercept that is all, and so
#   it may be if the term is not known.
# * `levels`: for each factor among these, those of its levels that a fit needs
#   for the coefficient to keep its meaning.
treatment_role <- function(effect, model, view, x) {
  held <- view$terms$held
  labels <- as.character(colnames(held))
  # A model with several parts puts a prefix or a suffix on the name.
  inside <- labels[vapply(labels, grepl, NA, effect$name, fixed = TRUE)]
  terms <- c(
    effect$term,
    attr(x, "term")[colnames(x) == effect$name],
    if (!effect$intercept) inside[which.max(nchar(inside))]
  )
  term <- c(terms[terms %in% labels], NA)[[1]]
  own <- if (!is.na(term)) rownames(held)[held[, term]]
  joined <- colSums(held[own, , drop = FALSE]) == length(own)
  involved <- rownames(held)[rowSums(held[, joined, drop = FALSE]) > 0]
  involved <- intersect(involved, names(view$frame))
  factors <- Filter(is.factor, view$frame[involved])
  list(
    name = effect$name,
    term = term,
    own = intersect(own, involved),
    others = setdiff(involved, own),
    levels = Map(needed_levels, factors, names(factors), list(model))
  )
}

# The reference level, or under any other coding all of them.
needed_levels <- function(values, name, model) {
  recorded <- attempt(model[["contrasts"]][[name]]) %||%
    attempt(attr(model.matrix(model), "contrasts")[[name]])
  coding <- recorded %||%
    attr(values, "contrasts") %||%
    getOption("contrasts")[[1 + is.ordered(values)]]
  levels <- levels(droplevels(values))
  by_first <- identical(coding, "contr.treatment") ||
    is.matrix(coding) &&
      identical(colnames(coding), levels[-1]) &&
      identical(c(coding), c(stats::contr.treatment(levels)))
  if (by_first) levels[[1]] else levels
}

# The columns of the design `x` that may be the treatment's: the one with its
# name, or else the one whose level ends its name, or else all of its term.
treatment_columns <- function(role, x) {
  columns <- which(attr(x, "term") == role$term)
  names <- colnames(x)[columns]
  level <- substring(names, nchar(role$term) + 1)
  ending <- nchar(level) * endsWith(role$name, level)
  if (role$name %in% names) {
    columns[names == role$name]
  } else if (any(ending > 0)) {
    columns[[which.max(ending)]]
  } else {
    columns
  }
}

# Whether the other columns of `x` span one of these. A model then drops
# whichever comes last, and the one that it keeps stands for both.
is_confounded <- function(x, columns) {
  if (length(columns) == 0) {
    return(FALSE)
  }
  qr <- qr(cbind(x[, -columns, drop = FALSE], x[, columns]))
  last <- ncol(x) + 1 - seq_along(columns)
  !all(last %in% qr$pivot[seq_len(qr$rank)])
}

# A coefficient keeps its name, but not its meaning, when a factor loses the
# levels that it is compared with. So it is for the treatment's own variables,
# and for those that it interacts with, unless they are constant.
check_levels <- function(role, frame) {
  if (nrow(frame) == 0) {
    abort("There are no patients.")
  }
  varying <- names(Filter(
    Negate(is_constant),
    frame[names(frame) %in% c(role$own, role$others)]
  ))
  if (!all(role$own %in% varying)) {
    abort("All have the same treatment.")
  }
  for (name in intersect(names(role$levels), varying)) {
    refuse_absent(role$levels[[name]], frame[[name]], name)
  }
}

refuse_absent <- function(needed, values, name) {
  absent <- setdiff(needed, values)
  if (length(absent) > 0) {
    abort("None has the level \"", absent[[1]], "\" of `", name, "`.")
  }
}

# Where the model's coefficient is the effect, as in "dose = 0.5", if the
# treatment is in an interaction. Otherwise NULL.
effect_setting <- function(role, frame) {
  words <- vapply(
    if (!is.na(role$term)) role$others,
    FUN.VALUE = "",
    function(name) {
      levels <- role$levels[[name]]
      if (length(levels) > 1) {
        return(paste("the mean of the levels of", name))
      }
      paste(name, "=", levels %||% if (is.logical(frame[[name]])) FALSE else 0)
    }
  )
  if (length(words) > 0) enumerate(words, Inf)
}
