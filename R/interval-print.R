# Printing and summarising intervals.

# A width within this of the classical one, relatively, counts as the same.
same_width <- 1e-7

say_method <- function(method) {
  say(percent(method$level), " FAB intervals: ", format(method$prior))
  coverage <- coverage_of(method)
  if (!is.null(method$selection)) {
    say_selection(method$selection)
    coverage$conditions <- c(selection_scope(method), coverage$conditions)
  }
  say_coverage(coverage, describe_pivot(method))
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

# Why regions hold 0 where a reader would not expect it, or NULL.
zero_note <- function(x) {
  if (is.null(method_of(x)$selection)) buried_note(x) else selection_note(x)
}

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
  if (count_gaps(shown) == 0) {
    table$pieces <- NULL
  }
  selected <- !is.null(method_of(x)$selection)
  ratio <- format(round(relative_width(shown), 2), nsmall = 2)
  table[[if (selected) "vs flat" else "vs classical"]] <- ratio
  if (selected) {
    p_values <- intersect(c("p.value", "p.adjusted"), names(table))
    table[p_values] <- lapply(table[p_values], format, digits = 2)
  }
  row.names <- check_flag(row.names, "row.names")
  if (nrow(shown) > 0) {
    print(table, digits = digits, row.names = row.names)
  }
  if (nrow(x) > nrow(shown)) {
    say("... and ", plural(nrow(x) - nrow(shown), "more row"))
  }
  say_gaps(count_gaps(x))
  say_note(zero_note(x))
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
      say("Exponentiated; `se`, the width and any notes are on the log scale.")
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
    buried = zero_note(object)
  )
  structure(summary, class = "summary.fab_interval")
}

# What the widths are compared with.
counterpart <- function(method) {
  if (is.null(method$selection)) {
    return("the classical interval")
  }
  "the flat prior's region under the same selection"
}

say_gain <- function(summary) {
  if (!is.na(summary$narrower)) {
    say(
      "Narrower than ",
      counterpart(summary$method),
      ": ",
      percent(summary$narrower, 3),
      " of rows. Total width: ",
      format(summary$total_ratio, digits = 3),
      if (is.null(summary$method$selection)) {
        " times the classical."
      } else {
        " times that."
      }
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
    cat("\nWidth relative to ", counterpart(x$method), ":\n", sep = "")
    print(quartiles(x$ratio), digits = digits)
  }
  say_learnt(x$learnt, digits)
  invisible(x)
}
