# What is left of the coverage claim after a selection.

# Up to this correlation, a 95% region of the winner among 2 or 10 equal effects
# covers at least 92% of the time in simulation. At 0.5 it can be 90%.
tolerable_correlation <- 0.3

# The claim that is left after the selection of a record, which still describes
# all the rows. Where the claim is known to fail, that is also a warning.
selected_coverage <- function(record) {
  coverage <- record$coverage
  if (procedure_of(record)$needs_independence(record$selection)) {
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
  for (fault in c(faults, hits_note(record))) {
    warn(fault)
  }
  coverage$notes <- c(coverage$notes, faults)
  if (any(record$removed, na.rm = TRUE)) {
    condition <- "if no row was removed because of its estimate"
    coverage$conditions <- c(coverage$conditions, condition)
    note <- removal_note(record)
    coverage$notes <- c(coverage$notes, removed = note)
  }
  coverage
}

depends_on_runner_up <- function(record) {
  record$selection$rule == "top" &&
    procedure_of(record)$conditions &&
    record$selection$value < record$selection$rows
}

correlation_note <- function(record) {
  if (!depends_on_runner_up(record)) {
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

hits_note <- function(record) {
  selection <- record$selection
  every <- selection$chosen == selection$rows && selection$rows > 0
  if (every && selection$rule == "p" && procedure_of(record)$needs_all) {
    paste0(
      "Every row is chosen, but `adjust = \"",
      record$procedure,
      "\"` needs the rows that were not. If these are only the hits, use ",
      "`adjust = \"conditional\"`."
    )
  }
}

removal_note <- function(record) {
  paste0(
    "Rows were removed before this selection, and the regions do not allow ",
    "for that",
    if (procedure_of(record)$needs_all) {
      paste0(": \"", record$procedure, "\" needs all the rows")
    },
    ". To keep only the larger effects, select from all the rows with `size`."
  )
}
