# The scale on which a result is shown: as ratios, or per so many trials.

# Whether to show ratios, which only estimates on a log scale can give.
check_ratios <- function(x, exponentiate) {
  ratios <- check_flag(exponentiate, "exponentiate")
  if (ratios && is_logarithmic(x)) {
    abort("`exponentiate` is not needed: these are ratios already.")
  }
  if (ratios && of_counts(x)) {
    abort("`exponentiate` is for estimates on a log scale, and not for counts.")
  }
  ratios
}

# The number of trials, or of units of exposure, that values are shown for.
check_per <- function(per, record) {
  if (identical(per, 1)) {
    return(per)
  }
  per <- check_positive(as_one_number(per, "per"), "per")
  likelihood <- likelihood_of(record)
  if (per != 1 && !likelihood$takes_per) {
    abort(
      "`per` is for rates, proportions and risk differences, and these are ",
      if (likelihood$logarithmic) "ratios" else "estimates in their own units",
      "."
    )
  }
  per
}

# Such as "per 1,000", "per 1,000 days" or "per day", or NULL.
per_unit <- function(record, per = 1) {
  unit <- record[["unit"]]
  if (per != 1) {
    size <- format(
      per,
      digits = 12,
      scientific = 12,
      big.mark = ",",
      decimal.mark = "."
    )
    paste(c("per", size, unit), collapse = " ")
  } else if (!is.null(unit)) {
    paste("per", sub("s$", "", unit))
  }
}

# The function that shows the values of a record's rows. As `ratios` it undoes
# their logarithms, and otherwise it multiplies them by `per`.
shown_scale <- function(record, ratios, per = 1) {
  if (!ratios) {
    return(if (per == 1) identity else function(x) per * x)
  }
  if (is.null(record[["log_base"]])) exp else function(x) log_bases(record)^x
}

log_bases <- function(record) {
  base <- record[["log_base"]] %||% NA
  replace(base, is.na(base), exp(1))
}
