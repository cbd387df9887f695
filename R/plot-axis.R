# The axis along which a result is drawn.

# Standard errors that differ by more than this cannot share an axis legibly.
legible_spread <- 50

# The axis of the parameter. Its `rule`, and the values that it `holds` whatever
# the data, are on the scale of the estimates, or of their logarithms where they
# are `logarithmic`.
value_axis <- function(x, type, units, ratios, reference, per) {
  record <- record_of(x)
  logarithmic <- is_logarithmic(x)
  shows_ratios <- ratios || logarithmic
  marked <- shows_ratios || !is.null(reference)
  in_se <- uses_se_units(x, units %||% if (marked) "data", type)
  if (in_se && ratios) {
    abort("Ratios have no `units = \"se\"`. Leave out that or `exponentiate`.")
  }
  unit <- axis_unit(x, in_se, ratios) / per
  rule <- if (is.null(reference)) {
    null_rule(record, unit, logarithmic)
  } else {
    reference_rule(reference, shows_ratios)
  }
  name <- if (ratios) "Ratio" else likelihood_of(record)$axis
  label <- function(name) {
    words <- paste(c(name, per_unit(record, per)), collapse = " ")
    paste0(words, if (in_se) ", in standard errors")
  }
  list(
    in_se = in_se,
    unit = unit,
    per = per,
    rule = rule,
    holds = if (marked) rule,
    ratios = shows_ratios,
    logarithmic = logarithmic,
    measure = measure_of(x),
    label = label(name),
    estimate_label = label(if (of_counts(x) || ratios) name else "Estimate")
  )
}

# What each row's values are divided by. A figure exponentiates natural
# logarithms, so those to another base are converted.
axis_unit <- function(x, in_se, ratios) {
  if (in_se) x$se else if (ratios) 1 / log(log_bases(record_of(x))) else 1
}

# One line can show only a null that is at one place for all the rows.
null_rule <- function(record, unit, logarithmic) {
  null <- default_null(record)
  null <- if (any(null != 0)) unique(null / unit) else unique(null)
  null <- if (logarithmic) log(null) else null
  if (length(null) == 1 && is.finite(null)) null
}

reference_rule <- function(reference, shows_ratios) {
  rule <- as_numbers(reference, "reference")
  refuse_rows(is.infinite(rule), "reference", "finite")
  rule <- rule[!is.na(rule)]
  if (shows_ratios) log(check_positive(rule, "reference")) else rule
}

# A figure with the parameter along "x" or "y".
figure_along <- function(along, axis, ..., span = NULL, make = new_figure) {
  frame <- list(axis$label, axis$rule, axis$holds, span)
  names(frame) <- paste0(along, c("lab", "_rule", "_holds", "_span"))
  frame$log <- if (axis$ratios) along
  frame$exponentiated <- axis$logarithmic
  do.call(make, c(list(...), frame), quote = TRUE)
}

uses_se_units <- function(x, units, type) {
  normal <- has_se(x)
  if (!is.null(units)) {
    return(check_choice(units, c("data", if (normal) "se"), "units") == "se")
  }
  se <- if (normal) rust_range(x$se[which(x$se > 0 & x$se < Inf)])
  uneven <- normal && se[[2]] > legible_spread * se[[1]]
  switch(type, width = normal, series = FALSE, uneven)
}
