# Arguments that are looked up in the columns of a data frame.

# An error lists up to this many of them.
most_listed_columns <- 50

# What the user gave as `data`, as a data frame.
as_table <- function(data) {
  # Its columns can be sorted in place, which would sort a result's too.
  if (inherits(data, "data.table") && requireNamespace("data.table")) {
    return(data.table::copy(data))
  }
  if (is.data.frame(data)) {
    return(data)
  }
  if (isS4(data) && length(dim(data)) == 2) {
    return(rethrow(as.data.frame(data), "`data` cannot be used: "))
  }
  if (!is.list(data) || is.object(data)) {
    abort("`data` must be a data frame, not ", describe_type(data), ".")
  }
  list_table(data)
}

list_table <- function(data) {
  sizes <- unique(vapply(data, NROW, 1))
  if (length(sizes) != 1 || is.null(names(data))) {
    abort("A list given as `data` must have named columns of one length.")
  }
  new_frame(data, sizes)
}

columns_advice <- function(columns) {
  if (length(columns) == 0) {
    return("\nThere are no columns.")
  }
  names <- encodeString(names(columns), quote = "`")
  paste0("\nThe columns are ", enumerate(names, most_listed_columns), ".")
}

# The argument `arg` of the function whose frame is `frame`, looked up in the
# list `columns` and then where it was written. The result holds its `value`,
# and whether it `used` a column.
look_up <- function(arg, frame, columns) {
  written <- written_argument(arg, frame)
  mask <- columns
  # The `X[[i]]` that `lapply()` passes is its own, whatever the columns are.
  if (identical(parent.env(written$env), .BaseNamespaceEnv)) {
    mask <- mask[!names(mask) %in% names(written$env)]
  }
  used <- names(mask) %in% used_names(written$expr)
  mask[used] <- lapply(mask[used], by_position)
  value <- rethrow(
    if (isTRUE(written$lost) && !any(used)) {
      get(arg, frame)
    } else {
      eval(written$expr, mask, written$env)
    },
    paste0("`", arg, "` cannot be evaluated: "),
    columns_advice(columns)
  )
  if (is.function(value) && is.name(written$expr)) {
    name <- as.character(written$expr)
    abort("There is no column `", name, "`.", columns_advice(columns))
  }
  list(value = value, used = any(used))
}

# The same, for an argument with a value for each row. A string may name the
# column.
column_value <- function(arg, frame, columns) {
  found <- look_up(arg, frame, columns)
  if (found$used) {
    by_position(found$value)
  } else if (is_column_name(found$value, columns)) {
    by_position(columns[[found$value]])
  } else {
    found$value
  }
}

# `all.vars()`, without the `b` of `a$b`.
used_names <- function(expr) {
  if (!is.call(expr) && !is.expression(expr)) {
    return(all.vars(expr))
  }
  parts <- as.list(expr)
  if (is.call(expr)) {
    field <- is.name(expr[[1]]) && as.character(expr[[1]]) %in% c("$", "@")
    parts <- parts[if (field) 2 else -1]
  }
  as.character(unique(unlist(lapply(parts, used_names))))
}

is_column_name <- function(value, columns) {
  is.character(value) && length(value) == 1 && value %in% names(columns)
}

# A column belongs to the rows that it stands in, whatever names it has.
by_position <- function(x) if (is.atomic(x)) unname(x) else x

# The `expr` of an argument, and the `env` in which it was written. One that
# came through `...`, as from `lapply()`, was written further up the stack. That
# place is `lost` if the function that had the `...` has returned.
written_argument <- function(arg, frame) {
  written <- traced_argument(frame, function(call) call[[arg]])
  written$expr <- written[["expr"]] %||% argument_text(arg, frame)
  written
}

# `pick(call)` takes the argument from the matched call that made `frame`.
traced_argument <- function(frame, pick) {
  n <- match(TRUE, vapply(sys.frames(), identical, NA, frame))
  if (is.na(n)) {
    return(list(env = frame, lost = TRUE))
  }
  caller <- caller_of(n)
  expr <- pick(match.call(sys.function(n), sys.call(n), FALSE, caller))
  if (!is.name(expr) || !grepl("^[.][.][0-9]+$", expr)) {
    return(list(expr = expr, env = if (is.null(expr)) frame else caller))
  }
  while (!exists("...", caller, inherits = FALSE)) {
    caller <- parent.env(caller)
  }
  position <- as.integer(substring(expr, 3))
  traced_argument(caller, function(call) call[["..."]][[position]])
}

argument_text <- function(arg, frame) {
  do.call(substitute, list(as.name(arg), frame))
}

# The environment that frame `n` was called from, which need not be a frame.
caller_of <- function(n) {
  parent <- sys.parents()[[n]]
  if (parent > 0 && parent < n) {
    return(sys.frame(parent))
  }
  do.call(parent.frame, list(), envir = sys.frame(n))
}
