# What a selection claims, and how it is put in words.

# Up to this correlation, a 95% region of the winner among 2 or 10 equal effects
# covers at least 92% of the time in simulation. At 0.5 it can be 90%.
tolerable_correlation <- 0.3

# The claim that is left after the selection of a record, which still describes
# all the rows. Where the claim is known to fail, that is also a warning.
selected_coverage <- function(record) {
  coverage <- record$coverage
  if (needs_independence(record$selection)) {
    coverage <- switch(
      coverage$dependence,
      none = coverage,
      unknown = if_independent(coverage),
      at_best(coverage, "approximate")
    )
  }
  faults <- c(
    correlated = correlation_note(record),
    threshold = threshold_note(record),
    null = null_note(record)
  )
  for (fault in c(faults, hits_note(record$selection))) {
    warn(fault)
  }
  coverage$notes <- c(coverage$notes, faults)
  if (any(record$removed, na.rm = TRUE)) {
    condition <- "if no row was removed because of its estimate"
    coverage$conditions <- c(coverage$conditions, condition)
    note <- removal_note(record$selection)
    coverage$notes <- c(coverage$notes, removed = note)
  }
  coverage
}

# A row's region does not depend on the others under a fixed cutoff, nor under
# "fcr" where the number chosen is fixed.
needs_independence <- function(selection) {
  switch(
    selection$adjust,
    conditional = selection$rule != "p",
    fcr = selection$rule != "top" || selection$size > 0,
    hybrid = TRUE
  )
}

depends_on_runner_up <- function(selection) {
  selection$rule == "top" &&
    selection$adjust != "fcr" &&
    selection$value < selection$rows
}

correlation_note <- function(record) {
  if (!depends_on_runner_up(record$selection)) {
    return(NULL)
  }
  stated <- record$correlation %||% NA
  largest <- max(0, stated, na.rm = TRUE)
  related <- record$coverage$dependence %in% c("known", "estimated")
  how <- if (largest > tolerable_correlation) {
    paste("have correlations of up to", format(largest, digits = 2))
  } else if (related && anyNA(stated)) {
    "may be correlated"
  }
  if (!is.null(how)) {
    paste0(
      "The estimates ",
      how,
      ". With `top` the cutoff then moves with the winner, and coverage can ",
      "be far too low. Use `adjust = \"fcr\"`, which allows for that."
    )
  }
}

threshold_note <- function(record) {
  threshold <- max(0, record$tested_size, na.rm = TRUE)
  if (threshold > 0 && record$selection$size == 0) {
    paste0(
      "The model tested against a threshold of ",
      format(threshold, digits = 4),
      ", which is not applied here. To keep only the larger effects, give ",
      "`size`."
    )
  }
}

null_note <- function(record) {
  if (is.null(record$null) && any(record$tested_null != 0, na.rm = TRUE)) {
    paste(
      "The model tested a null other than 0, but the rows are chosen by their",
      "tests of 0. Give `null`."
    )
  }
}

hits_note <- function(selection) {
  every <- selection$chosen == selection$rows && selection$rows > 0
  if (every && selection$rule == "p" && selection$adjust != "conditional") {
    paste0(
      "Every row is chosen, but `adjust = \"",
      selection$adjust,
      "\"` needs the rows that were not. If these are only the hits, use ",
      "`adjust = \"conditional\"`."
    )
  }
}

removal_note <- function(selection) {
  paste0(
    "Rows were removed before this selection, and the regions do not allow ",
    "for that",
    if (selection$adjust != "conditional") {
      paste0(": \"", selection$adjust, "\" needs all the rows")
    },
    ". To keep only the larger effects, select from all the rows with `size`."
  )
}

# The value that the rows were chosen against, in words.
null_words <- function(record) {
  null <- unique(default_null(record))
  if (length(null) == 1) format(null, digits = 4) else "each row's own null"
}

say_selection <- function(record) {
  selection <- record$selection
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

# What the coverage of a selected result is coverage of.
selection_scope <- function(record) {
  if (record$selection$adjust == "conditional") {
    return("given that a row is chosen")
  }
  paste("for a false coverage rate of at most", percent(1 - record$level))
}

# What to say of the chosen rows' regions.
selection_note <- function(x) {
  record <- record_of(x)
  switch(
    record$selection$adjust,
    conditional = holding_note(x, record),
    hybrid = c(hybrid_note(record), holding_note(x, record), empty_note(x)),
    fcr = paste0(
      "Each region is the ordinary one at level ",
      percent(working_level(record), 6),
      "."
    )
  )
}

hybrid_note <- function(record) {
  if (record$selection$chosen > 0) {
    paste(
      "Each region is a hybrid: the conditional one, cut to an interval of",
      "Benjamini and Yekutieli."
    )
  }
}

empty_note <- function(x) {
  rows <- which(x$pieces == 0)
  if (length(rows) > 0) {
    paste0(
      "The two have nothing in common in ",
      name_rows(rows, row_labels(x)),
      ", so the ends there are those of that interval."
    )
  }
}

# What to say of chosen rows whose region holds the null, or NULL.
holding_note <- function(x, record) {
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
  record$selection$adjust <- "hybrid"
  data <- c(input_data(x, rows), list(null = default_null(record)))
  sum(solve_p_values(data, record) <= 1 - record$level)
}
