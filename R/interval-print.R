# Printing and summarising intervals.

# A width within this of the classical one, relatively, counts as the same.
same_width <- 1e-7

# The classical interval of each row.
classical_ends <- function(x) {
  method <- method_of(x)
  tail <- (1 - method$level) / 2
  if (method$model == "binomial") {
    return(list(
      lower = stats::qbeta(tail, x$x, x$n - x$x + 1),
      upper = stats::qbeta(tail, x$x + 1, x$n - x$x, lower.tail = FALSE)
    ))
  }
  if (method$model == "poisson") {
    return(list(
      lower = ifelse(x$x == 0, 0, stats::qgamma(tail, x$x) / x$exposure),
      upper = stats::qgamma(tail, x$x + 1, lower.tail = FALSE) / x$exposure
    ))
  }
  half <- x$se * stats::qt(tail, method$df, lower.tail = FALSE)
  list(lower = x$estimate - half, upper = x$estimate + half)
}

# The widths of the regions, without their gaps, and of the classical intervals.
widths <- function(x) {
  fab <- x$upper - x$lower
  broken <- which(x$pieces > 1)
  if (length(broken) > 0) {
    pieces <- fab_pieces(x[broken, ])
    fab[broken] <- rowsum(pieces$upper - pieces$lower, pieces$row)
  }
  classical <- classical_ends(x)
  list(fab = fab, classical = classical$upper - classical$lower)
}

relative_width <- function(x) {
  both <- widths(x)
  ratio <- both$fab / both$classical
  replace(ratio, is.nan(ratio), NA)
}

say_method <- function(method) {
  say(percent(method$level), " FAB intervals: ", format(method$prior))
  say_coverage(coverage_of(method), describe_pivot(method))
  if (!is.null(method[["unit"]])) {
    say(
      "Exposure is in ",
      method$unit,
      ", and rates are ",
      per_unit(method),
      "."
    )
  }
}

per_unit <- function(method) {
  if (!is.null(method[["unit"]])) paste("per", sub("s$", "", method$unit))
}

describe_pivot <- function(method) {
  if (method$model != "normal") {
    name <- c(binomial = "binomial", poisson = "Poisson")[[method$model]]
    return(paste0(name, " counts; at least ", percent(method$level)))
  }
  df <- rust_range(method$df)
  if (df[[1]] == Inf) {
    return("z")
  }
  paste(
    if (method$moderated) "moderated t with" else "t with",
    paste(unique(signif(df, 6)), collapse = " to "),
    "df"
  )
}

say_gaps <- function(count) {
  if (count > 0) {
    say(
      plural(count, "region"),
      if (count == 1) " has" else " have",
      " gaps: the ends enclose several pieces. See fab_pieces()."
    )
  }
}

say_note <- function(note) if (!is.null(note)) say(note)

count_gaps <- function(x) sum(x$pieces > 1, na.rm = TRUE)

print_rows <- function(x, digits, n, row.names, ratios) {
  n <- as_one_number(n %||% if (nrow(x) <= 30) 30 else 10, "n")
  refuse_rows(n < 0, "n", "at least 0")
  shown <- x[seq_len(min(n, nrow(x))), ]
  table <- plain_frame(shown)
  if (ratios) {
    values <- c("estimate", "focal", "lower", "upper")
    table[values] <- lapply(table[values], exp)
  }
  if (count_gaps(x) == 0) {
    table$pieces <- NULL
  }
  table[["vs classical"]] <- format(round(relative_width(shown), 2), nsmall = 2)
  print(table, digits = digits, row.names = check_flag(row.names, "row.names"))
  if (nrow(x) > nrow(shown)) {
    say("... and ", plural(nrow(x) - nrow(shown), "more row"))
  }
  say_gaps(count_gaps(x))
  say_note(buried_note(x))
}

#' @rdname fab_interval-methods
#' @export
print.fab_interval <- function(
  x,
  digits = max(3, getOption("digits") - 3),
  n = NULL,
  row.names = TRUE,
  exponentiate = FALSE,
  ...
) {
  check_dots(...)
  ratios <- check_ratios(x, exponentiate)
  if (is_intact(x)) {
    say_method(method_of(x))
    if (ratios) {
      say("Exponentiated; `se` and `vs classical` are on the log scale.")
    }
    cat("\n")
    print_rows(x, digits, n, row.names, ratios)
  } else {
    print(plain_frame(x), digits = digits, row.names = row.names)
    say("This result has been altered, and can be used only as a data frame.")
  }
  invisible(x)
}

#' @rdname fab_interval-methods
#' @export
summary.fab_interval <- function(object, ...) {
  check_dots(...)
  method <- method_of(object)
  both <- widths(object)
  usable <- is.finite(both$classical) & both$classical > 0 & !is.na(both$fab)
  ratio <- ifelse(usable, both$fab / both$classical, NA_real_)
  summary <- list(
    method = method[names(method) != "witness"],
    rows = nrow(object),
    missing = sum(is.na(object$lower)),
    with_gaps = count_gaps(object),
    ratio = ratio,
    narrower = mean(ratio[usable] < 1 - same_width),
    total_ratio = sum(both$fab[usable]) / sum(both$classical[usable]),
    learnt = describe_learnt(method$prior),
    buried = buried_note(object)
  )
  structure(summary, class = "summary.fab_interval")
}

say_gain <- function(summary) {
  if (!is.na(summary$narrower)) {
    say(
      "Narrower than the classical interval: ",
      percent(summary$narrower, 3),
      " of rows. Total width: ",
      format(summary$total_ratio, digits = 3),
      " times the classical."
    )
  }
}

#' @export
print.summary.fab_interval <- function(x, digits = 3, ...) {
  check_dots(...)
  say_method(method_format_1(x$method))
  cat("\n")
  say(
    plural(x$rows, "row"),
    if (x$missing > 0) paste0(", of which ", x$missing, " missing"),
    "."
  )
  say_gain(x)
  say_gaps(x$with_gaps)
  say_note(x$buried)
  if (!is.na(x$narrower)) {
    cat("\nWidth relative to the classical interval:\n")
    print(quartiles(x$ratio), digits = digits)
  }
  say_learnt(x$learnt, digits)
  invisible(x)
}
