# The counts of two groups, from vectors or from a table.

# `row_arguments()` of a function that takes four counts, or a table as `x1`
# alone. For a table, `notes` says what is compared. `words` is a format for
# that, which takes the event and the two groups.
arm_arguments <- function(data, words, frame = parent.frame()) {
  check_given("x1", frame = frame)
  alone <- is_missing("x2", frame) && is_missing("n2", frame)
  if (!alone || length(dim(attempt(frame$x1))) < 2) {
    check_given("n1", "x2", "n2", frame = frame)
    return(row_arguments(arm_counts, data, frame))
  }
  if (!is_missing("n1", frame)) {
    abort("With a table as `x1`, leave out `n1` and name what follows.")
  }
  table <- if (is.data.frame(frame$x1)) as.matrix(frame$x1) else frame$x1
  given <- with_rows(c(table_arms(table), call_values(NULL, data, frame)))
  c(given, list(notes = c(compared = compared_levels(table, words))))
}

arm_counts <- c("x1", "n1", "x2", "n2")

table_arms <- function(table) {
  if (length(dim(table)) > 3 || any(dim(table)[1:2] != 2)) {
    abort(
      "`x1` alone must be a 2 by 2 or a 2 by 2 by K table, but it is ",
      paste(dim(table), collapse = " by "),
      ". `aperm()` reorders a table's dimensions."
    )
  }
  cells <- matrix(as_counts(table, "x1"), 4)
  layers <- if (length(dim(table)) == 3) dimnames(table)[3]
  list(
    x1 = array(cells[1, ], ncol(cells), layers),
    n1 = cells[1, ] + cells[3, ],
    x2 = cells[2, ],
    n2 = cells[2, ] + cells[4, ]
  )
}

compared_levels <- function(table, words) {
  level <- function(k, j) {
    name <- dimnames(table)[[k]][j]
    title <- names(dimnames(table))[k]
    if (is.null(name)) {
      return(paste(c("row", "column")[[k]], j))
    }
    paste(c(title[nzchar(title)], encodeString(name)), collapse = " = ")
  }
  group <- function(j) paste0("group ", j, " (", level(1, j), ")")
  sprintf(words, level(2, 1), group(1), group(2))
}

# The events and trials of both arms, and the prior, by row.
arm_data <- function(given, model) {
  data <- two_group_data(given, arm_counts, model)
  refuse_rows(data$x1 > data$n1, "x1", "at most `n1`", data$rows$names)
  refuse_rows(data$x2 > data$n2, "x2", "at most `n2`", data$rows$names)
  data
}

# A table's sums take time in proportion to the root of its counts, and the ties
# of larger ones are closer together than the error of their integrals.
largest_group <- 1e9

# The `given` arguments, of which some are `counts`, and the prior, by row.
two_group_data <- function(given, counts, model) {
  rows <- given$rows
  data <- given[likelihoods[[model]]$columns]
  data[-1] <- Map(per_row, data[-1], names(data)[-1], list(rows))
  for (arg in counts) {
    data[[arg]] <- as_counts(data[[arg]], arg, rows$names, largest_group)
  }
  count_data(data, model, given$prior, rows)
}
