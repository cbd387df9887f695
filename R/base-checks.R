# Argument checks. Each returns the value in the form that Rust expects.

describe_type <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.factor(x)) {
    "a factor"
  } else if (is.character(x)) {
    "text"
  } else {
    paste0("an object of class \"", class(x)[[1]], "\"")
  }
}

# Plain doubles, with no attributes. A bare double vector is not copied.
as_numbers <- function(x, arg) {
  if (is.double(x) && is.null(attributes(x))) {
    return(x)
  }
  if (inherits(x, "integer64")) {
    if (!requireNamespace("bit64", quietly = TRUE)) {
      abort("`", arg, "` is an integer64, which needs the bit64 package.")
    }
    return(as.vector(as.double(x)))
  }
  if (!is.numeric(x) && !(is.logical(x) && all(is.na(x)))) {
    abort(
      "`",
      arg,
      "` must be numeric, not ",
      describe_type(x),
      show_text(x),
      "."
    )
  }
  if (inherits(x, "haven_labelled")) {
    x[is.na(x)] <- NA
    x <- unclass(x)
  }
  as.vector(as.double(x))
}

# Points to the first entries of a text vector that are not numbers.
show_text <- function(x) {
  if (!is.character(x) && !is.factor(x) || length(x) == 0) {
    return("")
  }
  x <- as.character(x)
  readable <- replace(x, !validEnc(x), "")
  bad <- which(!is.na(x) & is.na(suppressWarnings(as.numeric(readable))))
  rows <- if (length(bad) > 0) bad else seq_along(x)
  paste0(
    " (",
    name_rows(rows),
    ", such as ",
    encodeString(x[[rows[[1]]]], quote = "\""),
    ")"
  )
}

as_one_number <- function(x, arg) {
  x <- as_numbers(x, arg)
  if (length(x) != 1 || is.na(x)) {
    abort("`", arg, "` must be a single number that is not NA.")
  }
  x
}

# Stops where `bad` is TRUE, naming the first such rows; NA counts as fine.
refuse_rows <- function(bad, arg, rule, names = NULL) {
  rows <- which(bad)
  if (length(rows) == 0) {
    return(invisible())
  }
  where <- if (length(bad) > 1) paste0(": see ", name_rows(rows, names))
  abort("`", arg, "` must be ", rule, where, ".")
}

check_positive <- function(x, arg) {
  refuse_rows(x <= 0 | x == Inf, arg, "positive and finite")
  x
}

check_level <- function(level, arg = "level") {
  level <- as_one_number(level, arg)
  if (level <= 0 || level >= 1) {
    hint <- if (level > 1 && level < 100) {
      paste0(" Did you mean ", format(level / 100, digits = 15), "?")
    }
    abort(
      "`",
      arg,
      "` must lie strictly between 0 and 1, not ",
      level,
      ".",
      hint
    )
  }
  level
}

# Stops if the calling function was not given one of these arguments.
check_given <- function(..., frame = parent.frame()) {
  for (name in c(...)) {
    if (is_missing(name, frame)) {
      abort("`", name, "` is needed, and has no default.")
    }
  }
}

is_missing <- function(arg, frame) eval(call("missing", as.name(arg)), frame)

check_flag <- function(x, arg) {
  if (!isTRUE(x) && !isFALSE(x)) {
    abort("`", arg, "` must be TRUE or FALSE.")
  }
  isTRUE(x)
}

# One of `choices`, in any case. The whole of `choices` stands for the first.
check_choice <- function(x, choices, arg) {
  if (identical(x, choices)) {
    return(choices[[1]])
  }
  one_string <- is.character(x) && length(x) == 1 && validEnc(x)
  found <- if (one_string) match(x, choices) else NA
  if (one_string && is.na(found)) {
    found <- match(tolower(x), tolower(choices))
  }
  if (is.na(found)) {
    abort(
      "`",
      arg,
      "` must be one of ",
      enumerate(dQuote(choices, FALSE), most = Inf, last = "or"),
      if (one_string) paste0(", not ", encodeString(x, quote = "\"")),
      "."
    )
  }
  choices[[found]]
}

# The number of rows, given named lengths that must agree or be 1.
common_length <- function(sizes) {
  long <- sizes[sizes != 1]
  if (length(long) == 0) {
    return(1L)
  }
  if (any(long != long[[1]])) {
    abort(
      "Lengths must be equal or 1, but ",
      enumerate(paste0("`", names(long), "` has length ", long)),
      "."
    )
  }
  long[[1]]
}

recycle <- function(x, n) if (length(x) == n) x else rep_len(x, n)

# Rows of a vector that holds one value for each row, or one for all.
take <- function(x, rows) if (length(x) <= 1) x else x[rows]

one_if_same <- function(x) if (length(unique(x)) == 1) unname(x[1]) else x

check_df <- function(df, names = NULL) {
  if (rust_range(df)[[1]] <= 0) {
    refuse_rows(df <= 0, "df", "positive", names)
  }
  df
}

# Shape parameters outside this range make a quadrature too long or too noisy.
shape_range <- c(1e-8, 1e8)

check_shape <- function(x, arg) {
  x <- as_one_number(x, arg)
  refuse_rows(
    x < shape_range[[1]] | x > shape_range[[2]],
    arg,
    paste("positive, between", shape_range[[1]], "and", shape_range[[2]])
  )
  x
}

# The layout of saved objects. A release that changes it must still read every
# earlier one: see docs/architecture.md.
format_version <- 4L

check_version <- function(version) {
  if (!isTRUE(version <= format_version)) {
    abort("This object was made by a later version of fabcr. Please upgrade.")
  }
}

# Beyond this a double no longer holds every whole number with room to spare.
largest_count <- 1e15

# `binom.test()` allows the same distance from a whole number.
count_tolerance <- 1e-7

as_counts <- function(x, arg, names = names_of(x), most = largest_count) {
  values <- as_numbers(x, arg)
  whole <- round(values) + 0
  refuse_rows(
    abs(values - whole) > count_tolerance | whole < 0 | whole > most,
    arg,
    paste("a whole number from 0 to", most),
    names
  )
  whole
}

# The caller's named arguments, as a list. One that is missing is an error.
all_arguments <- function() {
  names <- setdiff(names(formals(sys.function(sys.parent()))), "...")
  lapply(stats::setNames(nm = names), get, envir = parent.frame())
}

# A power of two, so that dividing by it changes no digit.
typical_size <- function(se) {
  se <- se[which(se > 0 & se < Inf)]
  step <- max(1, length(se) %/% 1e4)
  2^round(log2(stats::median(se[step * seq_len(length(se) %/% step)])))
}
