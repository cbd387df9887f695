# The procedures for rows that were chosen by their own tests. The record's
# `selection` says how.

# Beyond those of any procedure, `fab_select()` reads:
#
# * `conditions`: whether a region depends on the cutoff that its row passed.
# * `needs_all`: whether it depends on how many rows were not chosen.
# * `needs_independence(selection)`: whether the claim holds only if the rows
#   are independent.
selecting_procedure <- function(..., scope = false_coverage) {
  new_procedure(
    ...,
    versus = "flat",
    # To `tidy()`, `p.value` is the FAB one.
    headings = c(p.value = "classical p", p.adjusted = "BH p"),
    scope = scope,
    about = function(record) selection_words(record),
    title = function(record) {
      rows <- plural(record$selection$rows, "row")
      paste0(", chosen from ", rows, " (", record$procedure, ")")
    },
    selects = TRUE
  )
}

false_coverage <- function(record) {
  paste("for a false coverage rate of at most", percent(1 - record$level))
}

cutoff_input <- function(record, hybrid = NULL) {
  list(
    cutoff = record$selection$cutoff,
    reference = record$null %||% 0,
    size = record$selection$size %||% 0,
    hybrid = hybrid
  )
}

chosen_share <- function(record) record$selection$chosen / record$selection$rows

procedures$conditional <- selecting_procedure(
  takes = "normal",
  input = cutoff_input,
  scope = function(record) "given that a row is chosen",
  notes = function(x) holding_note(x),
  conditions = TRUE,
  needs_all = FALSE,
  # Under a fixed cutoff, a row's region does not depend on the others.
  needs_independence = function(selection) selection$rule != "p"
)

procedures$fcr <- selecting_procedure(
  share = function(record) {
    if (record$selection$chosen == 0) 1 else chosen_share(record)
  },
  notes = function(x) {
    level <- percent(working_level(record_of(x)), 6)
    paste0("Each region is the ordinary one at level ", level, ".")
  },
  conditions = FALSE,
  needs_all = TRUE,
  # Nor does it here, where the number that is chosen is fixed.
  needs_independence = function(selection) {
    selection$rule != "top" || selection$size > 0
  }
)

procedures$hybrid <- selecting_procedure(
  takes = "normal",
  input = function(record) cutoff_input(record, chosen_share(record)),
  notes = function(x) {
    what <- if (record_of(x)$selection$chosen > 0) {
      paste(
        "Each region is a hybrid: the conditional one, cut to an interval of",
        "Benjamini and Yekutieli."
      )
    }
    c(what, holding_note(x), empty_note(x))
  },
  conditions = TRUE,
  needs_all = TRUE,
  needs_independence = function(selection) TRUE
)

selection_words <- function(record) {
  selection <- record$selection
  value <- selection$value
  paste0(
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
    ),
    if (!is.null(record$null)) paste(", in tests of", null_words(record)),
    if (isTRUE(selection$size > 0)) {
      size <- format(selection$size, digits = 4)
      logs <- if (likelihood_of(record)$logarithmic) " in logs"
      paste0(", and then more than ", size, logs, " from ", null_words(record))
    },
    if (isTRUE(selection$intercepts > 0)) {
      paste0(" (", plural(selection$intercepts, "intercept"), " left out)")
    }
  )
}

empty_note <- function(x) {
  rows <- which(x$pieces == 0)
  if (length(rows) > 0) {
    paste0(
      "The two have nothing in common in ",
      name_rows(rows, shown_labels(x)),
      ", so the ends there are those of that interval."
    )
  }
}

# What to say of chosen rows whose region holds the null, or NULL.
holding_note <- function(x) {
  record <- record_of(x)
  null <- default_null(record)
  rows <- holding(x, which(x$lower <= null & x$upper >= null), null)
  if (length(rows) == 0) {
    return(NULL)
  }
  cleared <- cleared_by_hybrid(x, record, rows)
  paste0(
    plural(length(rows), "region"),
    if (length(rows) == 1) " holds " else " hold ",
    null_words(record),
    if (cleared > 0) {
      paste0(
        ", which an estimate near the cutoff cannot rule out given that it is ",
        "chosen. With adjust = \"hybrid\", ",
        if (length(rows) == 1) "it" else paste(cleared, "of them"),
        " would exclude it. See that and adjust = \"fcr\" in ?fab_select."
      )
    } else {
      paste(
        ". A true null that gets chosen lands just past the cutoff, so an",
        "estimate there cannot rule it out. For intervals that can, at a price",
        "in width, see adjust = \"fcr\" in ?fab_select."
      )
    }
  )
}

# How many of these rows would have a hybrid region that excludes the null. If
# every row was chosen, they may be only the hits, which a hybrid cannot serve.
cleared_by_hybrid <- function(x, record, rows) {
  if (record$selection$chosen == record$selection$rows) {
    return(0)
  }
  record <- record_rows(record, rows)
  record$procedure <- "hybrid"
  data <- c(input_data(x, rows), list(null = default_null(record)))
  sum(solve_p_values(data, record) <= 1 - record$level)
}
