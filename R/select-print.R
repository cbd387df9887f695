# What a selection claims, and how it is put in words.

# The claim that is left after this selection. Only a fixed cutoff leaves the
# other rows out of it.
selected_coverage <- function(coverage, selection) {
  if (selection$rule == "p" && selection$adjust == "conditional") {
    return(coverage)
  }
  switch(
    coverage$dependence,
    none = coverage,
    unknown = if_independent(coverage),
    at_best(coverage, "approximate")
  )
}

say_selection <- function(selection) {
  value <- selection$value
  say(
    formatC(selection$chosen, format = "d", big.mark = ","),
    " of ",
    plural(selection$rows, "row"),
    " chosen: ",
    switch(
      selection$rule,
      fdr = paste(
        "Benjamini-Hochberg at a false discovery rate of",
        percent(value)
      ),
      p = paste("those with p <", format(value, digits = 4)),
      top = paste("the top", formatC(value, format = "d", big.mark = ","))
    )
  )
}

# What the coverage of a selected result is coverage of.
selection_scope <- function(method) {
  if (method$selection$adjust == "conditional") {
    return("given that a row is chosen")
  }
  paste("for a false coverage rate of at most", percent(1 - method$level))
}

# What to say of chosen rows whose region holds 0, or NULL.
selection_note <- function(x) {
  method <- method_of(x)
  if (method$selection$adjust == "fcr") {
    return(paste0(
      "Each region is the ordinary one at level ",
      percent(working_level(method), 6),
      "."
    ))
  }
  count <- length(holding_zero(x, which(x$lower <= 0 & x$upper >= 0)))
  if (count > 0) {
    paste0(
      plural(count, "region"),
      if (count == 1) " holds" else " hold",
      " 0. A true effect of 0 that gets chosen lands just past the cutoff, so ",
      "an estimate there cannot rule 0 out. For intervals that can, at a ",
      "price in width, see adjust = \"fcr\" in ?fab_select."
    )
  }
}
