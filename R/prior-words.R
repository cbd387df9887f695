# Priors in words.

#' Print a prior
#'
#' `format()` gives one line with the family and its parameters. `print()` adds
#' how the region behaves when the data disagree with the prior, and what its
#' [guard][prior_guarded] guarantees.
#'
#' @param x A `fab_prior`.
#' @param digits A whole number: the significant digits to show.
#' @param ... For `print()`, it must be empty. `format()` accepts what R's own
#'   formatting passes on.
#' @param level `NULL`, or a number between 0 and 1: words a guard by what it
#'   promises of regions at this level.
#' @return `format()` returns a string, and `print()` returns `x` invisibly.
#' @examples
#' format(prior_laplace(2))
#' print(prior_spike_slab(0.9, "gaussian"))
#' @export
format.fab_prior <- function(x, digits = 4, ..., level = NULL) {
  level <- if (!is.null(level)) check_level(level)
  if (x$family == "by_row") {
    return(format_by_row(x, level))
  }
  prior_phrase(x, prior_details(x, digits %||% 4), level = level)
}

prior_phrase <- function(prior, details, noun = " prior", level = NULL) {
  learnt <- prior$family == "adaptive" || isTRUE(prior$learnt)
  earlier <- length(c(prior[["from"]], prior[["earlier"]])) > 0
  source <- if (earlier) "earlier" else "the other"
  shown <- !learnt && length(details) > 0
  paste0(
    described(prior, "label"),
    noun,
    if (learnt) paste(" learnt from", source, "rows"),
    if (!is.null(prior[["grouped_by"]])) {
      paste(" with the same", prior$grouped_by)
    },
    if (shown) paste0(" (", paste(details, collapse = ", "), ")"),
    guard_phrase(row_guards(prior), level)
  )
}

guard_phrase <- function(least, level) {
  if (!any(least > 0)) {
    return(NULL)
  }
  if (is.null(level) || min(least) == 0) {
    ends <- unique(vapply(range(least), format, "", digits = 4))
    return(paste0(", guarded (least ", paste(ends, collapse = " to "), ")"))
  }
  outer <- guard_level(min(least), level)
  paste(", guarded: never outside the classical", outer, "interval")
}

# A phrase for each parameter, named after it.
prior_details <- function(prior, digits = 4) {
  described(prior, "details", function(name, unit = NULL, each = FALSE) {
    value <- prior[[name]]
    words <- if (is_prior(value)) {
      paste0(name, ": ", format(value, digits))
    } else if (each) {
      paste(name, enumerate(signif(value, digits)))
    } else if (length(unique(value)) == 1) {
      c(name, format(value[[1]], digits = digits), unit)
    } else {
      paste(name, "by row")
    }
    stats::setNames(paste(words, collapse = " "), name)
  })
}

#' @rdname format.fab_prior
#' @export
print.fab_prior <- function(x, digits = 4, ...) {
  check_dots(...)
  say(capitalise(format(x, digits)))
  table <- if (!varies_by_row(x) || serves(x, "normal")) described(x, "table")
  if (!is.null(table)) {
    print(table, digits = digits, row.names = FALSE)
  }
  if (serves(x, "normal")) {
    say_conflict(x)
  } else if (x$family != "by_row" && guard_of(x) > 0) {
    say_count_guard(guard_of(x))
  }
  invisible(x)
}

format_by_row <- function(prior, level) {
  parts <- prior$priors
  # A learnt prior's parameters are not worded, so the many make few phrases.
  learnt <- vapply(parts, was_learnt, NA)
  guards <- lapply(parts, row_guards)
  guarded <- learnt & vapply(guards, min, 1) > 0
  ends <- rust_range(as.double(unlist(guards[guarded])))
  kind <- function(own, guarded) {
    marks <- .subset(own, c("family", "earlier", "grouped_by"))
    c(marks, if (!guarded) row_guards(own))
  }
  kinds <- replace(parts, learnt, Map(kind, parts[learnt], guarded[learnt]))
  first <- first_alike(kinds)
  worded <- function(k) {
    own <- if (guarded[[k]]) with_guard(parts[[k]], ends) else parts[[k]]
    format(own, level = level)
  }
  words <- vapply(unique(first), worded, "")[match(first, unique(first))]
  counts <- rowsum(tabulate(prior$index), words, reorder = FALSE)
  if (nrow(counts) == 1) {
    return(rownames(counts))
  }
  counts <- counts[order(-counts), , drop = FALSE]
  enumerate(paste(rownames(counts), "for", plural(counts, "row")), most = 3)
}
