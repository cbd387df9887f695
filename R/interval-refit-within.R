# Whether the fits to some rows were of the same variables as the fit to all.

# Stops unless the `frames` of separate rows are, together, part of the `whole`.
# A term that was computed afresh has values that the whole does not.
check_within <- function(frames, whole) {
  frames <- Filter(Negate(is.null), frames)
  n <- nrow(whole)
  if (sum(vapply(frames, nrow, 1L)) > n) {
    refuse_other_rows()
  }
  frames <- c(list(whole), frames)
  codes <- 1
  for (name in Reduce(intersect, lapply(frames, names))) {
    columns <- lapply(frames, function(frame) comparable(frame[[name]]))
    in_order <- function(frame) same_order(frame[[name]], whole[[name]])
    fits <- length(unique(lengths(columns))) == 1 &&
      all(vapply(frames, in_order, NA))
    for (j in seq_len(fits * length(columns[[1]]))) {
      values <- unlist(lapply(columns, `[[`, j), use.names = FALSE)
      codes <- joint_codes(codes, match(values, values))
    }
    count <- function(rows) tabulate(codes[rows], length(codes))
    if (!fits || any(count(-seq_len(n)) > count(seq_len(n)))) {
      refuse_other_values(name)
    }
  }
}

refuse_other_rows <- function() {
  abort(
    "`model` does not fit the rows that it is given, but others. Give it as a ",
    "function that takes every variable from its argument, as in ",
    "`\\(d) lm(y ~ treated, d)`."
  )
}

refuse_other_values <- function(name) {
  abort(
    "`model` gives `",
    name,
    "` other values or levels in a subgroup than in all the data, so their ",
    "effects would not be comparable. Compute it once, as a column of `data`."
  )
}
