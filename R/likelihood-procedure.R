# What is known of each procedure, which turns a row's test into the one that is
# reported. It is found by the string `procedure` in a record. The entries are
# in the `procedure-` files.

procedures <- list()

# * `takes`: the likelihoods that it takes, or NULL for all.
# * `input(record)`: what it sends to the solver. It overrides the likelihood's.
# * `share(record)`: the share of `1 - level` that each region may spend.
# * `versus`: the name of what its widths are compared with, in `counterparts`.
# * `headings`: those under which its own columns are printed, by their names.
# * `scope(record)`: what its coverage is coverage of, or NULL for each row.
# * `about(record)` and `title(record)`: a sentence on what was done, and what a
#   figure's title says of that, or NULL.
# * `notes(x)`: what to say of the regions.
# * `selects`: whether its rows were chosen from more: see `fab_select()`.
# * `looks`: whether its rows are looks at an experiment: see `fab_monitor()`.
new_procedure <- function(
  notes,
  takes = NULL,
  input = function(record) NULL,
  share = function(record) 1,
  versus = "classical",
  headings = NULL,
  scope = function(record) NULL,
  about = function(record) NULL,
  title = function(record) NULL,
  selects = FALSE,
  looks = FALSE,
  ...
) {
  c(all_arguments(), list(...))
}

procedure_of <- function(record) {
  name <- c(record[["procedure"]], "plain")[[1]]
  procedures[[name]] %||%
    abort("The procedure \"", name, "\" is not known to this fabcr.")
}
