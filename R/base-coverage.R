# What a result claims about its coverage, and on what conditions.

# From the strongest claim to the weakest.
coverage_grades <- c("exact", "approximate", "asymptotic")

# How much is known of the dependence between rows, from most to least. It
# matters only where a row's prior, or its selection, depends on the others.
dependence_kinds <- c("none", "known", "unknown", "estimated")

# `conditions` are phrases for what the user must vouch for, and `notes` are
# sentences on what was assumed or left out, named by their subject.
new_coverage <- function(
  grade,
  conditions = NULL,
  dependence = "unknown",
  notes = NULL
) {
  list(
    grade = grade,
    conditions = conditions,
    dependence = dependence,
    notes = notes
  )
}

# A claim, from a claim or a bare grade.
as_coverage <- function(coverage, ...) {
  if (is.list(coverage)) coverage else new_coverage(coverage, ...)
}

last_of <- function(values, ordered) ordered[[max(match(values, ordered))]]

# The claim, at no more than this grade.
at_best <- function(coverage, grade) {
  coverage$grade <- last_of(c(coverage$grade, grade), coverage_grades)
  coverage
}

# The claim that holds for the rows of all these.
weakest_coverage <- function(claims) {
  every <- function(name) {
    values <- unlist(lapply(unname(claims), `[[`, name))
    values[!duplicated(values)]
  }
  new_coverage(
    last_of(every("grade"), coverage_grades),
    every("conditions"),
    last_of(every("dependence"), dependence_kinds),
    every("notes")
  )
}

if_independent <- function(coverage) {
  condition <- "if the rows are independent"
  coverage$conditions <- union(coverage$conditions, condition)
  coverage
}

format_coverage <- function(coverage) {
  conditions <- paste(coverage$conditions, collapse = ", ")
  trimws(paste(coverage$grade, conditions))
}

# Prints a claim and its notes. `pivot` is a phrase such as "t with 30 df".
say_coverage <- function(coverage, pivot) {
  say("Coverage: ", format_coverage(coverage), " (", pivot, ")")
  for (note in coverage$notes) {
    say(note)
  }
}

limma_condition <- "under limma's model"

# The claim, where the user's `df` may have taken the place of the model's own.
with_given_df <- function(coverage, df, own_df) {
  if (is.null(df)) {
    return(coverage)
  }
  if (is.null(own_df) || !isTRUE(all(df == own_df))) {
    finite <- any(df < Inf, na.rm = TRUE)
    coverage <- at_best(coverage, if (finite) "approximate" else "asymptotic")
  }
  without_note(coverage, "df")
}

without_note <- function(coverage, subject) {
  subjects <- all_names(coverage$notes)
  replace(coverage, "notes", list(coverage$notes[subjects != subject]))
}

# The claim for a contrast or a joint region, which is exact only if the
# covariance is known up to one factor. A note that a model's adjustment for
# multiplicity is left out is for its own intervals.
combined_coverage <- function(coverage) {
  known <- coverage$dependence != "estimated"
  coverage <- without_note(coverage, "multiplicity")
  if (known) coverage else at_best(coverage, "approximate")
}
