# Priors in words.

family_names <- c(
  horseshoe = "horseshoe",
  gaussian = "Gaussian",
  laplace = "Laplace",
  beta_prime = "beta prime",
  student_t = "Student t",
  flat = "flat",
  spike_slab = "spike and slab",
  flat_spike = "flat plus spike",
  tilt = "exponential tilt",
  mixture = "normal mixture",
  robust = "normal mixture",
  custom = "custom",
  beta = "beta",
  gamma = "gamma",
  dirichlet = "Dirichlet",
  beta_blend = "blended beta",
  gamma_blend = "blended gamma"
)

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
#' @return `format()` returns a string, and `print()` returns `x` invisibly.
#' @examples
#' format(prior_laplace(2))
#' print(prior_spike_slab(0.9, "gaussian"))
#' @export
format.fab_prior <- function(x, digits = 4, ...) {
  if (x$family == "by_row") {
    return(format_by_row(x))
  }
  learnt <- x$family == "adaptive" || isTRUE(x$learnt)
  details <- if (!learnt) prior_details(x, digits %||% 4)
  paste0(
    family_names[[x[["learn"]] %||% x$family]],
    " prior",
    if (learnt) " learnt from the other rows",
    if (length(details) > 0) paste0(" (", paste(details, collapse = ", "), ")"),
    if (guard_of(x) > 0) paste(", guarded at", format(guard_of(x)))
  )
}

#' @rdname format.fab_prior
#' @export
print.fab_prior <- function(x, digits = 4, ...) {
  check_dots(...)
  say(capitalise(format(x, digits)))
  if (x$family == "mixture") {
    parts <- data.frame(weight = x$weights, mean = x$means, sd = x$sds)
    parts[-1] <- parts[-1] * x$scale[[1]]
    print(parts, digits = 3, row.names = FALSE)
  }
  if (is_blend(x) && !varies_by_row(x)) {
    print(blend_table(x), digits = digits, row.names = FALSE)
  }
  if (!x$family %in% count_families) {
    say_conflict(x)
  }
  invisible(x)
}

format_by_row <- function(prior) {
  counts <- tabulate(prior$index)
  counts <- rowsum(counts, vapply(prior$priors, format, ""), reorder = FALSE)
  if (nrow(counts) == 1) {
    return(rownames(counts))
  }
  counts <- counts[order(-counts), , drop = FALSE]
  enumerate(paste(rownames(counts), "for", plural(counts, "row")), most = 3)
}

prior_details <- function(prior, digits) {
  show <- function(name, unit = NULL) {
    value <- unique(prior[[name]])
    if (length(value) != 1) {
      return(paste(name, "by row"))
    }
    paste(c(name, format(value, digits = digits), unit), collapse = " ")
  }
  in_se <- identical(prior$units, "se")
  units <- if (in_se) "in se units" else "in data units"
  placed <- function() c(show("scale", if (in_se) "se"), show("location"))
  switch(
    prior$family,
    flat = NULL,
    beta = c(show("a"), show("b")),
    gamma = c(show("shape"), show("rate")),
    beta_blend = ,
    gamma_blend = paste("weights", enumerate(signif(prior$weights, digits))),
    dirichlet = paste("alpha", enumerate(signif(prior$alpha, digits))),
    beta_prime = c(show("a"), show("b"), placed()),
    student_t = c(show("df"), placed()),
    spike_slab = c(show("spike"), paste("slab:", format(prior$slab, digits))),
    flat_spike = c(show("gamma", units), show("location")),
    tilt = show("xi", units),
    custom = c(units, show("location")),
    mixture = c(
      paste(plural(length(prior$means), "component"), units),
      if (!is.null(prior$tail)) {
        c(
          show("location"),
          paste("horseshoe of weight", format(prior$tail$weight, digits = 2))
        )
      }
    ),
    placed()
  )
}

blend_table <- function(prior) {
  columns <- join_columns(lapply(prior$components, function(part) {
    c(part[row_parameters(part)], count_moments(part))
  }))
  data.frame(weight = prior$weights, columns)
}
