# The columns of text beside a forest plot.

# The titles of counts, by the columns of their events and their sizes.
count_titles <- c(
  `x/n` = "Events/n",
  `x/exposure` = "Events/exposure",
  `x1/n1` = "Group 1",
  `x2/n2` = "Group 2",
  `x1/exposure1` = "Group 1",
  `x2/exposure2` = "Group 2"
)
arm_titles <- c(`x1/n1` = "Treated", `x2/n2` = "Control")
arm_size_titles <- c(n1 = "Treated", n2 = "Control")

# The titles of the counts that `x` has of its own, by the same names.
own_counts <- function(x) {
  known <- if (are_subgroups(x)) names(x) else names(input_data(x))
  held <- function(titles) {
    titles[vapply(strsplit(names(titles), "/"), \(k) all(k %in% known), NA)]
  }
  sets <- if (are_subgroups(x)) list(arm_titles, arm_size_titles)
  Find(length, lapply(sets %||% list(count_titles), held))
}

# The text of the columns of `x` that the user named in `frame`, and with
# `values` of its counts, by their titles.
asked_columns <- function(x, frame) {
  if (is.null(argument_text("columns", frame)) && !frame$values) {
    return(NULL)
  }
  counts <- own_counts(x)
  columns <- keyed_columns(x, record_of(x))
  for (name in names(counts)) {
    parts <- lapply(columns[strsplit(name, "/")[[1]]], cell_text)
    columns[[name]] <- sub("^/.*|.*/$", "", paste_columns(parts, "/"))
  }
  known <- stats::setNames(nm = names(columns))
  asked <- look_up("columns", frame, as.list(known))$value %||% character()
  if (!is.character(asked)) {
    abort("`columns` must name columns, and not be ", describe_type(asked), ".")
  }
  for (name in setdiff(asked, known)) {
    abort("There is no column `", name, "`.", columns_advice(columns))
  }
  titles <- c(names(asked) %||% asked, counts[frame$values])
  asked <- c(asked, names(counts)[frame$values])
  titles <- readable(ifelse(nzchar(titles), titles, asked))
  text <- Map(cell_text, columns[asked], asked)
  stats::setNames(text, titles)[!duplicated(asked)]
}

# A column as text for a table, with nothing where it is missing.
cell_text <- function(column, name = "columns") {
  text <- as_labels(column, name)
  if (is.double(column) && !is.object(column)) {
    inexact <- which(column != round(column))
    text[inexact] <- vapply(column[inexact], format, "", digits = 3)
  }
  shorten(gsub("\n", " ", readable(replace(text, is.na(text), ""))), 30)
}

# `p.interaction`, once for each run of a variable's subgroups, and nothing for
# the overall effect.
interaction_cells <- function(x, headed) {
  p <- x$p.interaction
  text <- ifelse(p < 0.001, "<0.001", sprintf("%.*f", 2 + (p < 0.1), p))
  again <- sequence(rle(as.character(x$variable))$lengths) > 1
  cells <- c(replace(text, again | is.na(p), ""), "")
  structure(cells, of = if (headed) "groups")
}

# Ratios outside this range, and numbers that need more places than this on
# either side of the decimal point, are written with an exponent.
plain_ratios <- c(1e-4, 1e5)
most_places <- 7

# "1.42 (1.10 to 1.85)" for each row, or nothing where it is missing.
interval_text <- function(point, lower, upper, ratios) {
  places <- decimal_places(upper - lower, ratios)
  text <- lapply(list(point, lower, upper), number_text, places, ratios)
  text <- paste0(text[[1]], " (", text[[2]], " to ", text[[3]], ")")
  replace(text, is.na(lower), "")
}

# Enough to show two digits of half the usual width, and two for ratios. Rows
# share them, unless their own width is of quite another size.
decimal_places <- function(width, ratios) {
  own <- 1 - floor(log10(width / if (ratios) 1 else 2))
  known <- is.finite(own)
  usual <- if (any(known)) ceiling(stats::median(own[known])) else 2
  own[!known] <- usual
  pmax(pmin(usual, own + 2), own - 1, if (ratios) 2 else -Inf)
}

number_text <- function(x, places, ratios) {
  size <- floor(log10(abs(x)))
  size[!is.finite(size)] <- 0
  # A positive ratio is never shown as 0.
  places <- if (ratios) pmax(places, -size) else places
  wild <- ratios & x > 0 & (x < plain_ratios[[1]] | x > plain_ratios[[2]])
  long <- places > most_places | size >= most_places
  digits <- ifelse(wild %in% TRUE, 1, pmin(pmax(size + places, 1), 14))
  places <- pmin(pmax(places, 0), most_places)
  text <- ifelse(
    (wild | long) & x != 0,
    sprintf("%.*e", digits, x),
    sprintf("%.*f", places, round(x, places) + 0)
  )
  replace(text, is.na(x), "-")
}
