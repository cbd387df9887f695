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
check_given <- function(...) {
  caller <- parent.frame()
  for (name in c(...)) {
    if (eval(call("missing", as.name(name)), caller)) {
      abort("`", name, "` is needed, and has no default.")
    }
  }
}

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

one_or_each <- function(values, arg, n, noun = "estimate") {
  values <- as_numbers(values, arg)
  if (!length(values) %in% c(1, n)) {
    abort(
      "`",
      arg,
      "` must have one value, or one for each of the ",
      plural(n, noun),
      "."
    )
  }
  values
}

recycle <- function(x, n) if (length(x) == n) x else rep_len(x, n)

# Rows of a vector that holds one value for each row, or one for all.
take <- function(x, rows) if (length(x) <= 1) x else x[rows]

# For methods whose generic has `...`: an unknown argument is never ignored.
check_dots <- function(...) {
  if (...length() > 0) {
    given <- ...names() %||% character(...length())
    given <- ifelse(
      is.na(given) | !nzchar(given),
      "an unnamed value",
      paste0("`", given, "`")
    )
    abort("Unknown argument: ", enumerate(unique(given)), ".")
  }
}

# Positions of the entries of `names` that `parm` picks, in the order asked.
select_rows <- function(parm, names, arg = "parm") {
  if (is.character(parm) || is.factor(parm)) {
    rows <- match(as.character(parm), names)
    if (anyNA(rows)) {
      abort(
        "`",
        arg,
        "` names what is not there: ",
        enumerate(encodeString(as.character(parm)[is.na(rows)], quote = "\"")),
        "."
      )
    }
    return(rows)
  }
  if (!is_position(parm, length(names))) {
    abort(
      "`",
      arg,
      "` must hold names, or positions from 1 to ",
      length(names),
      "."
    )
  }
  seq_along(names)[as.vector(parm)]
}

is_position <- function(x, n) {
  if (is.logical(x)) {
    return(length(x) == n && !anyNA(x))
  }
  is.numeric(x) &&
    !anyNA(x) &&
    all(x == trunc(x) & abs(x) <= n) &&
    (all(x > 0) || all(x < 0))
}
