# The one printer of tables of intervals and bounds.

# Prints the first `n` of `size` rows: by default all of up to 30, or else 10.
# `table_of(rows)` makes them, and `...` goes to `print()`.
print_table <- function(size, n, table_of, noun, ...) {
  n <- as_one_number(n %||% if (size <= 30) 30 else 10, "n")
  refuse_rows(n < 0, "n", "at least 0")
  shown <- seq_len(min(n, size))
  left_out <- NULL
  cat("\n")
  if (length(shown) > 0) {
    table <- table_of(shown)
    print(table, ...)
    left_out <- attr(table, "left_out")
  }
  if (size > length(shown)) {
    say("... and ", plural(size - length(shown), paste("more", noun)))
  }
  if (length(left_out) > 0) {
    more <- plural(length(left_out), "more column")
    say("... and ", more, ": ", enumerate(encodeString(left_out), most = 12))
  }
}

# `table` with as many of its `optional` columns, in the order given, as take no
# further block of lines when it is printed at this `width`. The others are
# `left_out`.
fitted_table <- function(table, optional, width, digits, row.names) {
  if (length(optional) == 0) {
    return(table)
  }
  widest <- function(text) max(nchar(encodeString(text), "width"))
  measure <- function(j) {
    text <- as.matrix(format(table[j], digits = digits, na.encode = FALSE))
    sum(apply(rbind(colnames(text), text), 2, widest) + 1)
  }
  sizes <- vapply(seq_along(table), measure, 1)
  room <- width - if (row.names) widest(row.names(table)) else 0
  shown <- !seq_along(table) %in% optional
  needed <- count_blocks(sizes[shown], room)
  for (j in optional) {
    more <- replace(shown, j, TRUE)
    shown[[j]] <- sizes[[j]] < room && count_blocks(sizes[more], room) == needed
  }
  structure(table[shown], left_out = names(table)[!shown])
}

# `print()` starts a new block with the column that would fill the line.
count_blocks <- function(sizes, room) {
  blocks <- 1
  used <- 0
  for (size in sizes) {
    full <- used > 0 && used + size >= room
    blocks <- blocks + full
    used <- size + if (full) 0 else used
  }
  blocks
}
