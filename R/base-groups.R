# Groups of rows, from the values of some columns.

# `factor()` tells numbers and times apart by their text. That rightly merges
# 0.1 + 0.2 with 0.3, but also ids of 16 digits, and times within a second.
group_factor <- function(values) {
  if (inherits(values, "integer64")) {
    values <- as_text(values)
  }
  if (!is.double(values) || inherits(values, "Date")) {
    values <- factor(values, exclude = NULL)
    return(list(codes = as.integer(values), labels = levels(values)))
  }
  key <- as.double(values)
  key <- ifelse(abs(key) < 1e15, signif(key, 15), key)
  levels <- sort(unique(key), na.last = TRUE)
  labels <- as.character(values[match(levels, key)])
  if (anyDuplicated(labels) && !is.object(values)) {
    labels <- ifelse(abs(levels) < 1e15, labels, sprintf("%.17g", levels))
  }
  list(codes = match(key, levels), labels = labels)
}

# The `group` of each row of the list `columns`, and each group's `first` row
# and its label, whose `parts` come from the columns. Groups are told apart by
# their values, since two of them can have the same label. NA is a value.
groups_of <- function(columns) {
  factors <- lapply(columns, group_factor)
  codes <- 1
  for (values in factors) {
    codes <- (codes - 1) * length(values$labels) + values$codes
    codes <- match(codes, sort(unique(codes)))
  }
  first <- match(seq_len(max(codes, 0)), codes)
  own <- lapply(factors, function(f) f$labels[f$codes[first]])
  labels <- paste_columns(own, ":")
  list(
    group = structure(codes, levels = unique_names(labels), class = "factor"),
    first = first,
    labels = labels,
    parts = own
  )
}

# The text of those of `columns` that have value labels.
value_text <- function(columns) {
  lapply(Filter(function(x) inherits(x, "haven_labelled"), columns), as_text)
}

# The labels of `groups` for a reader, or NULL if there is no `text`: that of
# `value_text()`, for the rows that were grouped.
shown_groups <- function(groups, text) {
  if (length(text) > 0) {
    text <- lapply(text, `[`, groups$first)
    paste_columns(replace(groups$parts, names(text), text), ":")
  }
}
