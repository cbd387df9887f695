# What a result claims about its coverage, and on what conditions.

# From the strongest claim to the weakest.
coverage_grades <- c("exact", "approximate", "asymptotic")

# How much is known of the dependence between rows, from most to least. It
# matters only where a row's prior, or its selection, depends on the others.
dependence_kinds <- c("none", "known", "unknown", "estimated")

# `conditions` are phrases for what the user must vouch for, and `notes` are
# sentences on what was assumed or left out.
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
  every <- function(name) unique(unlist(lapply(claims, `[[`, name)))
  new_coverage(
    last_of(every("grade"), coverage_grades),
    every("conditions"),
    last_of(every("dependence"), dependence_kinds),
    every("notes")
  )
}

# The claim of a result's record, with what its priors ask of the rows.
coverage_of <- function(method) {
  coverage <- method$coverage
  if (is_learnt(method$prior)) {
    if (coverage$dependence == "estimated") {
      coverage <- at_best(coverage, "approximate")
    } else if (coverage$dependence == "unknown") {
      coverage <- if_independent(coverage)
    }
  }
  coverage$dependence <- "known"
  coverage
}

if_independent <- function(coverage) {
  condition <- "if the rows are independent"
  coverage$conditions <- union(coverage$conditions, condition)
  coverage
}

is_learnt <- function(prior) {
  if (prior$family == "by_row") {
    return(any(vapply(prior$priors, is_learnt, NA)))
  }
  isTRUE(prior$learnt)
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
