# Showing subgroups, whose record holds the `overall` effect.

# The overall effect as a row with its classical interval, or NULL.
overall_row <- function(record) {
  overall <- record[["overall"]]
  if (!is.null(overall)) {
    tail <- (1 - record$level) / 2
    c(overall, likelihoods$normal$classical_ends(overall, overall, tail))
  }
}

are_subgroups <- function(x) {
  !is.null(record_of(x)[["overall"]]) && all(subgroup_columns %in% names(x))
}

subgroup_columns <- c("variable", "level", "n")

# The level of each subgroup, by its value label if it has one.
shown_levels <- function(x) {
  labels <- recycle(record_of(x)[["value_labels"]] %||% "", nrow(x))
  start <- paste0(x$variable, ": ")
  known <- startsWith(labels, start) %in% TRUE
  ifelse(known, substring(labels, nchar(start) + 1), as_text(x$level))
}

# A printed table, led by each variable's name on the first of its rows. Each
# arm is one column, as "3/84" if it has events.
grouped_table <- function(table, x) {
  table$level <- shown_levels(x)
  heading <- as.character(table$variable)
  heading[c(FALSE, heading[-1] == heading[-length(heading)])] <- ""
  table$variable <- format(heading, width = nchar("variable"))
  for (arm in 1:2) {
    counts <- paste0(c("x", "n"), arm)
    if (all(counts %in% names(table))) {
      name <- paste(counts, collapse = "/")
      table[[name]] <- paste_columns(table[counts], "/")
      table[counts] <- NULL
    }
  }
  table$p.interaction <- NULL
  if ("x1/n1" %in% names(table)) {
    table$n <- NULL
  }
  first <- c(subgroup_columns, "n1", "n2", "x1/n1", "x2/n2")
  table[union(intersect(first, names(table)), names(table))]
}

say_overall <- function(x, record, digits, ratios) {
  overall <- overall_row(record)
  if (is.null(overall)) {
    return(invisible())
  }
  values <- unlist(overall[c("estimate", "lower", "upper")])
  values <- shown_scale(record, ratios)(values)
  values <- format(values, digits = digits, trim = TRUE)
  cat("\n")
  say(
    if (is.null(overall[["where"]])) {
      paste("Overall effect of", overall$name)
    } else {
      paste("The model's effect of", overall$name, "at", overall$where)
    },
    paste0(": ", values[[1]], ", with the classical interval "),
    paste0(values[[2]], " to ", values[[3]], ".")
  )
  tested <- which(!duplicated(x[["variable"]]) & !is.na(x[["p.interaction"]]))
  if (length(tested) > 0) {
    p <- vapply(x$p.interaction[tested], format.pval, "", max(1, digits - 2))
    each <- paste(p, "for", x$variable[tested], collapse = ", ")
    say("P-values for interaction: ", each, ".")
  }
}
