# The plain procedure, which reports each row's own test, and what to say where
# a region holds a value that a reader would not expect.

procedures$plain <- new_procedure(notes = function(x) buried_note(x))

# A classical p-value below this share of alpha is a clear result. A guard of
# half as much, the default, keeps 0 out of the region of every such row.
clear_share <- 0.1

# The rows whose region holds `null` although their estimate clearly differs.
buried_rows <- function(x, null) {
  clear <- clear_share * (1 - record_of(x)$level)
  held <- x$lower <= null & x$upper >= null
  if (has_se(x)) {
    # That spares most rows of a long result their p-value.
    held <- held & abs(x$estimate - null) / x$se > -stats::qnorm(clear / 2)
  }
  rows <- which(held)
  p <- classical_p_values(x[rows, ], take(null, rows))
  holding(x, rows[which(p < clear)], null)
}

# Of `rows`, whose ends enclose `null`, those where it does not lie in a gap.
holding <- function(x, rows, null) {
  if (all(x$pieces[rows] == 1)) {
    return(rows)
  }
  pieces <- fab_pieces(x[rows, ])
  null <- take(null, rows[pieces$row])
  rows[unique(pieces$row[pieces$lower <= null & pieces$upper >= null])]
}

# What to say of those rows, or NULL.
buried_note <- function(x) {
  null <- default_null(record_of(x))
  if (is.null(null)) {
    return(stretched_note(x))
  }
  rows <- buried_rows(x, null)
  if (length(rows) > 0) {
    paste0(
      paste("The prior leaves", null_words(record_of(x)), "in the region of "),
      name_rows(rows, shown_labels(x)),
      ", although the classical p-value is below ",
      format(clear_share * (1 - record_of(x)$level)),
      ". prior_guarded() prevents that."
    )
  }
}

# An end is moved in by this share of itself, which is more than its error.
end_error <- 1e-9

# Without a default null, any value may be the one that matters. So these are
# the rows whose region holds some value that the data clearly reject. Such a
# row is far from what its prior expects, and reaches back towards that.
stretched_rows <- function(x) {
  record <- record_of(x)
  if (all(vapply(row_priors(record$prior), guard_of, 1) >= clear_share / 2)) {
    return(integer())
  }
  is_clear <- function(null) {
    classical_p_values(x, null) < clear_share * (1 - record$level)
  }
  which(
    is_clear(pmin(x$lower * (1 + end_error), x$estimate)) |
      is_clear(pmax(x$upper * (1 - end_error), x$estimate))
  )
}

stretched_note <- function(x) {
  rows <- stretched_rows(x)
  if (length(rows) > 0) {
    paste0(
      "The data disagree with the prior in ",
      name_rows(rows, shown_labels(x)),
      ", so the region holds values whose classical p-value is below ",
      format(clear_share * (1 - record_of(x)$level)),
      ". prior_guarded() prevents that."
    )
  }
}
