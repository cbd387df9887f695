# The classical counterparts that results are compared with.

flat_record <- function(record) {
  record$prior <- as_prior("flat", likelihood_of(record)$use)
  record
}

flat_counterpart <- function(same, p_values) {
  list(
    regions = function(x, record) solved_again(x, flat_record(record)),
    p_values = p_values,
    heading = "vs flat",
    axis = "flat prior's",
    sentence = paste("the flat prior's region under the same", same)
  )
}

# Twice the smaller tail.
plain_p_values <- function(x, record, null) {
  pmin(2 * likelihood_of(record)$classical_tail(x, record, null), 1)
}

# What a procedure's regions can be compared with: the `regions(x, record)`, and
# words for them in a `heading`, on an `axis` and in a `sentence`. The classical
# `p_values(x, record, null)` of a selection are those that it was made by.
counterparts <- list(
  classical = list(
    regions = function(x, record) {
      likelihood_of(record)$classical_ends(x, record, (1 - record$level) / 2)
    },
    p_values = plain_p_values,
    heading = "vs classical",
    axis = "classical",
    sentence = "the classical interval"
  ),
  flat = flat_counterpart("selection", plain_p_values),
  monitored = flat_counterpart("monitoring", function(x, record, null) {
    tested(x, flat_record(record), null)
  })
)

counterpart <- function(record) counterparts[[procedure_of(record)$versus]]

# A list with the `lower` and `upper` ends of each row's counterpart.
classical_regions <- function(x, record = record_of(x)) {
  counterpart(record)$regions(x, record)
}

classical_ends <- function(x) .subset(classical_regions(x), c("lower", "upper"))

# The function that puts values of `x` on the scale where they are measured.
measure_of <- function(x) if (is_logarithmic(x)) log else identity

# The distance between the `lower` and `upper` of `ends`, on the scale of `x`.
span <- function(ends, x = ends) {
  measure <- measure_of(x)
  measure(ends$upper) - measure(ends$lower)
}

# The widths of the regions and of their classical counterparts, and the ratio
# of their spans.
widths <- function(x) {
  other <- classical_regions(x)
  list(
    fab = region_widths(x),
    classical = region_widths(other, x),
    end_to_end = relative_width(x, other)
  )
}

# Gaps do not count.
region_widths <- function(regions, x = regions) {
  width <- span(regions, x)
  broken <- which(regions$pieces > 1)
  if (length(broken) > 0) {
    pieces <- fab_pieces(regions[broken, ])
    width[broken] <- rowsum(span(pieces, x), pieces$row)
  }
  width
}

# From end to end, as the rows are printed.
relative_width <- function(x, classical = classical_ends(x)) {
  ratio <- span(x) / span(classical, x)
  replace(ratio, is.nan(ratio), NA)
}

width_column <- function(x) format(round(relative_width(x), 2), nsmall = 2)

classical_p_values <- function(x, null) {
  record <- record_of(x)
  counterpart(record)$p_values(x, record, null)
}
