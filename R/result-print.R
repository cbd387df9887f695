# Printing and summarising intervals.

# A width within this of the classical one, relatively, counts as the same.
same_width <- 1e-7

say_record <- function(record, per = 1) {
  procedure <- procedure_of(record)
  likelihood <- likelihood_of(record)
  # Only there does a guard bound the region by a classical interval.
  bounded <- procedure$versus == "classical" && likelihood$guard_bounds(record)
  level <- if (bounded) record$level
  prior <- format(record$prior, level = level)
  say(percent(record$level), " FAB intervals: ", prior)
  say_note(procedure$about(record))
  coverage <- coverage_of(record)
  coverage$conditions <- c(procedure$scope(record), coverage$conditions)
  say_coverage(coverage, likelihood$pivot(record))
  if (coverage$grade == "exact") {
    say_note(likelihood$premise(record))
  }
  if (!procedure$selects && !is.null(record[["null"]])) {
    say("P-values test ", null_words(record), ".")
  }
  if (per != 1) {
    say(
      "Estimates, focal points and ends are ",
      per_unit(record, per),
      ". No other number is multiplied."
    )
  } else if (!is.null(record[["unit"]])) {
    say(
      "Exposure is in ",
      record$unit,
      ", and rates are ",
      per_unit(record),
      "."
    )
  }
}

# The value that the rows are tested against, in words.
null_words <- function(record) {
  null <- unique(default_null(record))
  if (length(null) == 1) format(null, digits = 4) else "each row's own null"
}

say_exponentiated <- function(record) {
  base <- unique(signif(record[["log_base"]] %||% numeric(), 4))
  say(
    "Exponentiated",
    if (length(base) == 1 && !is.na(base)) paste(" from base", base),
    "; `se`, the width and any notes are on the log scale."
  )
}

say_gaps <- function(count) {
  if (count > 0) {
    say(
      plural(count, "region"),
      if (count == 1) " has" else " have",
      " gaps: the ends enclose several pieces. See fab_pieces()."
    )
  }
}

say_note <- function(notes) {
  for (note in notes) {
    say(note)
  }
}

count_gaps <- function(x) sum(x$pieces > 1, na.rm = TRUE)

printed_rows <- function(x, ratios, per) {
  table <- labelled_frame(x)
  values <- c("estimate", "focal", "lower", "upper")
  table[values] <- lapply(table[values], shown_scale(record_of(x), ratios, per))
  if (all(x$pieces == 1, na.rm = TRUE)) {
    table$pieces <- NULL
  }
  table[[counterpart(record_of(x))$heading]] <- width_column(x)
  headings <- procedure_of(record_of(x))$headings
  held <- names(table) %in% names(headings)
  table[held] <- lapply(table[held], format, digits = 2)
  names(table)[held] <- headings[names(table)[held]]
  if (are_subgroups(x)) grouped_table(table, x) else table
}

# The positions in a printed `table` of the columns that are not needed to read
# `x`. Those that only repeat its names or its inputs come last.
optional_columns <- function(table, x) {
  record <- record_of(x)
  own <- c(core_columns(record), if (are_subgroups(x)) subgroup_columns)
  optional <- which(names(table) %in% setdiff(names(x), own))
  shown <- c(list(row_labels(x)), input_data(x))
  repeats <- function(column) any(vapply(shown, is_repeat, NA, column))
  optional[order(vapply(table[optional], repeats, NA))]
}

#' @rdname fab_interval-methods
#' @export
print.fab_interval <- function(
  x,
  digits = max(3, getOption("digits") - 3),
  n = NULL,
  row.names = TRUE,
  exponentiate = FALSE,
  ...,
  width = getOption("width"),
  per = 1
) {
  check_dots(...)
  width <- as_one_number(width, "width")
  ratios <- check_ratios(x, exponentiate)
  record <- intact_record(x)
  if (!is.null(record)) {
    per <- check_per(per, record)
    say_record(record, per)
    if (ratios) {
      say_exponentiated(record)
    }
    checked <- checked_once(x, record)
    named <- check_flag(row.names, "row.names") && !are_subgroups(checked)
    table <- function(rows) {
      shown <- checked[rows, ]
      table <- printed_rows(shown, ratios, per)
      fitted_table(table, optional_columns(table, shown), width, digits, named)
    }
    print_table(nrow(x), n, table, "row", digits = digits, row.names = named)
    say_overall(x, record, digits, ratios)
    say_gaps(count_gaps(x))
    say_note(procedure_of(record)$notes(checked))
    say_note(learnt_note(record, nrow(x)))
  } else {
    print(plain_frame(x), digits = digits, row.names = row.names)
    say("This result has been altered, and can be used only as a data frame.")
  }
  invisible(x)
}

#' @rdname fab_interval-methods
#' @export
summary.fab_interval <- function(object, ...) {
  check_dots(...)
  object <- checked_once(object)
  record <- record_of(object)
  both <- widths(object)
  usable <- is.finite(both$classical) & both$classical > 0 & !is.na(both$fab)
  ratio <- ifelse(usable, both$fab / both$classical, NA_real_)
  summary <- list(
    method = record[names(record) != "witness"],
    rows = nrow(object),
    missing = sum(is.na(object$lower)),
    with_gaps = count_gaps(object),
    ratio = ratio,
    narrower = mean(ratio[usable] < 1 - same_width),
    total_ratio = sum(both$fab[usable]) / sum(both$classical[usable]),
    learnt = describe_learnt(record$prior),
    buried = procedure_of(record)$notes(object),
    mean_ratio = mean(both$end_to_end[usable]),
    unbounded = sum(both$classical[!is.na(object$lower)] == Inf, na.rm = TRUE),
    no_width = sum(both$classical[!is.na(object$lower)] == 0, na.rm = TRUE)
  )
  structure(summary, class = "summary.fab_interval")
}

say_left_out <- function(summary) {
  kinds <- c(unbounded = "is unbounded", no_width = "has no width")
  for (kind in names(kinds)) {
    if (isTRUE(summary[[kind]] > 0)) {
      say(
        paste("Left out of the width ratios:", plural(summary[[kind]], "row")),
        paste0(" whose classical interval ", kinds[[kind]], ".")
      )
    }
  }
}

# A summary that was saved by an earlier version has no mean.
say_gain <- function(summary) {
  if (!is.na(summary$narrower)) {
    than <- counterpart(summary$method)$sentence
    if (!is.null(summary$mean_ratio)) {
      ratio <- format(summary$mean_ratio, digits = 3)
      say("Mean width ratio: ", ratio, ", against ", than, ".")
      than <- "that"
    }
    say("Narrower than ", than, ": ", percent(summary$narrower, 3), " of rows.")
  }
}

#' @export
print.summary.fab_interval <- function(x, digits = 3, ...) {
  check_dots(...)
  x$method <- procedure_format_3(claim_format_1(x$method))
  say_record(x$method)
  cat("\n")
  say(
    plural(x$rows, "row"),
    if (x$missing > 0) paste0(", of which ", x$missing, " missing"),
    "."
  )
  say_left_out(x)
  say_gain(x)
  say_gaps(x$with_gaps)
  say_note(x$buried)
  if (!is.na(x$narrower)) {
    cat("\nWidth ratios", if (x$with_gaps > 0) ", without the gaps", sep = "")
    cat(":\n")
    print(quartiles(x$ratio), digits = digits)
    say("Ratio of the total widths: ", format(x$total_ratio, digits = 3))
  }
  say_learnt(x$learnt, digits)
  invisible(x)
}
