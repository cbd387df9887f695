# The classical counterparts that results are compared with.

# What a procedure's regions can be compared with: the `regions(x, record)`, and
# words for them in a `heading`, on an `axis` and in a `sentence`.
counterparts <- list(
  classical = list(
    regions = function(x, record) {
      likelihood_of(record)$classical_ends(x, record, (1 - record$level) / 2)
    },
    heading = "vs classical",
    axis = "classical",
    sentence = "the classical interval"
  ),
  flat = list(
    regions = function(x, record) {
      record$prior <- as_prior("flat", likelihood_of(record)$use)
      solved_again(x, record)
    },
    heading = "vs flat",
    axis = "flat prior's",
    sentence = "the flat prior's region under the same selection"
  )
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

# Twice the smaller tail.
classical_p_values <- function(x, null) {
  record <- record_of(x)
  pmin(2 * likelihood_of(record)$classical_tail(x, record, null), 1)
}
