# A figure's words. They are broken into lines by their characters, since the
# figure knows nothing of the device that it will be drawn on.

# The characters in a line of a row's label, a title and a subtitle. The last
# two fit in half the width of a page.
label_width <- 40
title_width <- 44
subtitle_width <- 60

# Text that can be measured and drawn.
readable <- function(text) {
  iconv(enc2utf8(paste(text)), "UTF-8", "UTF-8", "byte")
}

# At most `width` characters of each text: its start and its end. Where texts
# differ only in between, a number tells them apart.
shorten <- function(text, width) {
  long <- unique(text[nchar(text) > width])
  ends <- function(gap) {
    kept <- (width - nchar(gap)) %/% 2
    paste0(substr(long, 1, kept), gap, substring(long, nchar(long) - kept + 1))
  }
  short <- ends("...")
  alike <- short %in% c(short[duplicated(short)], text)
  short[alike] <- ends(paste0(".#", seq_along(long), "."))[alike]
  cut <- match(text, long)
  ifelse(is.na(cut), text, short[cut])
}

# Each text in lines of at most `width` characters, broken after a space or a
# separator if it has one. Only what would fill more `lines` is shortened.
wrapped <- function(text, width = label_width, lines = 3) {
  text <- shorten(text, width * lines)
  line <- sprintf(".{1,%1$d}(\\s|$)|.{1,%1$d}(?<=[_:/-])|.{%1$d}", width)
  long <- which(nchar(text) > width)
  parts <- regmatches(text[long], gregexpr(line, text[long], perl = TRUE))
  joined <- function(parts) paste(trimws(parts), collapse = "\n")
  replace(text, long, vapply(parts, joined, ""))
}

# The prior of a result, for a reader who has only the figure. A guard is part
# of how a prior is learnt, and is worth a word only where it was asked for.
prior_caption <- function(record) {
  if (!is.null(record[["overall"]])) {
    return("Each prior is centred on the effect among the other patients")
  }
  prior <- with_guard(record$prior, 0)
  if (prior$family == "by_row") {
    prior$priors <- lapply(prior$priors, with_guard, 0)
  }
  asked <- function(own) !was_learnt(own) && any(row_guards(own) > 0)
  guarded <- any(vapply(row_priors(record$prior), asked, NA))
  paste0(capitalise(format(prior)), if (guarded) ", with limited influence")
}
