# Learning from the earlier rows that `prior_adaptive(from = )` names. They are
# put before the new rows, and are the only ones that the learner reads.

# As `own_rows()`. The earlier ones are NA among the `rows`, and how the errors
# of these are related does not matter.
with_earlier_rows <- function(prior, model, data, rows, wanted, errors) {
  from <- prior$from
  check_same_kind(from, model, errors$stated)
  own <- lapply(take_each(data, wanted, rows$n), recycle, length(wanted))
  columns <- likelihoods[[model]]$columns
  check_other_rows(from$data[columns], own[columns], likelihoods[[model]])
  earlier <- rep(c(TRUE, FALSE), c(nrow(from$columns), length(wanted)))
  if (is.null(prior$within) && length(rows[["groups"]]) > 0) {
    groups <- paste0("`", names(rows$groups), "`")
    prior$within <- stats::reformulate(groups, env = baseenv())
  }
  sites <- lapply(stats::setNames(nm = names(site_arguments)), function(arg) {
    stacked_sites(prior[[arg]], arg, from$columns, rows, wanted)
  })
  list(
    data = c(Map(c, from$data[names(own)], own), list(earlier = earlier)),
    names = from$names,
    rows = replace(rep(NA_integer_, length(earlier)), !earlier, wanted),
    sites = sites
  )
}

check_same_kind <- function(from, model, stated) {
  if (from$model != model) {
    makers <- sub("normal", "interval", c(from$model, model))
    abort(
      paste0("`from` holds rows like those of `fab_", makers[[1]], "()`, "),
      paste0("but these are like those of `fab_", makers[[2]], "()`.")
    )
  }
  scales <- c(unit = "exposures are in ", log_base = "logarithms are to base ")
  for (field in names(scales)) {
    both <- lapply(list(from[[field]], stated[[field]]), stats::na.omit)
    if (all(lengths(both) > 0) && !setequal(both[[1]], both[[2]])) {
      words <- vapply(both, function(x) enumerate(format(unique(x))), "")
      abort(
        paste0("In `from` the ", scales[[field]], words[[1]], ", but here "),
        paste0("the ", scales[[field]], words[[2]], ".")
      )
    }
  }
}

# Rows are the same ones if as many would have equal numbers less often than
# this by chance.
coincidence <- 1e-6

# Small counts and rounded estimates are often equal by chance, so an equal row
# is not enough. The chance of each is at least the share of rows that have a
# twin within their own table.
check_other_rows <- function(earlier, new, likelihood) {
  known <- function(x) lapply(x, `[`, is.finite(Reduce(`+`, x)))
  both <- list(known(earlier), known(new))
  sizes <- vapply(both, function(x) length(x[[1]]), 1L)
  code <- function(id, x) {
    id <- id * length(x) + match(x, x)
    match(id, id)
  }
  id <- Reduce(code, join_columns(both), 0)
  id <- split(id, factor(rep(1:2, sizes), 1:2))
  twins <- which(id[[2]] %in% id[[1]] & !duplicated(id[[2]]))
  if (length(twins) == 0) {
    return(invisible())
  }
  repeated <- max(vapply(id, function(id) mean(id %in% id[duplicated(id)]), 1))
  chance <- likelihood$coincidence(lapply(both[[2]], `[`, twins))
  ways <- lchoose(min(sizes), length(twins))
  unlikely <- ways + sum(log(pmax(chance, repeated))) < log(coincidence)
  if (unlikely || identical(sort(id[[1]]), sort(id[[2]]))) {
    abort(
      paste("`from` holds the same numbers as", plural(length(twins), "row")),
      " here. A prior must not be learnt from the rows that it is for: leave ",
      "them out of `from`, or use `prior = \"adaptive\"`, where each row ",
      "learns from the others."
    )
  }
}
