# Fitting a figure's words to the device. Sizes are in points, and room is in
# inches.

largest_label <- 10.5
comfortable_label <- 7
smallest_label <- 4

# Names get this small before they lose any letters.
smallest_whole_label <- 6

# The distance between the lines of a label, over their size.
label_leading <- 1.3

# A panel of labelled rows needs this width, and its labels may take this share.
panel_inches <- 1.5
label_share <- 0.5

points_per_inch <- 72

text_inches <- function(text, points) {
  scale <- points / (graphics::par("ps") * graphics::par("cex"))
  max(graphics::strwidth(text, "inches", cex = scale), 0)
}

# The largest size up to `points` at which `text` fits in `inches`.
size_to_fit <- function(text, points, inches) {
  # Devices round sizes to whole points.
  max(min(points, floor(points * inches / text_inches(text, points))), 1)
}

# How to show labelled rows in this room: in how many `panels` side by side,
# with `depth` rows in each, and with what `labels` of what `size`. A further
# panel is opened rather than let the labels get uncomfortably small.
row_layout <- function(figure, width, height) {
  n <- length(figure$rows)
  whole <- identical(figure$ylim, c(0.5, n + 0.5))
  choices <- seq_len(if (whole) max(width %/% panel_inches, 1) else 1)
  depths <- if (whole) ceiling(n / choices) else abs(diff(figure$ylim))
  pitches <- points_per_inch * height / depths
  rooms <- label_share * width / choices
  # The sizes at which the longest name would fit on one line.
  unbroken <- rooms * largest_label / text_inches(figure$rows, largest_label)
  legible <- pmin(
    floor(pitches),
    pmax(floor(unbroken), smallest_whole_label),
    # A third panel leaves the intervals little room, so it is a last resort.
    ifelse(choices > 2, smallest_whole_label, comfortable_label)
  )
  panels <- which.max(legible)
  pitch <- pitches[[panels]]
  # Where there is room, rows are spaced out, and long names are wrapped.
  wrapped <- floor(min(pitch / (2 * label_leading), 9))
  size <- min(largest_label, floor(pitch / 1.1), floor(unbroken[[panels]]))
  size <- max(size, wrapped, legible[[panels]], smallest_label)
  lines <- max(pitch %/% (label_leading * size), 1)
  list(
    panels = panels,
    depth = depths[[panels]],
    size = size,
    labels = fit_labels(figure$rows, size, rooms[[panels]], lines)
  )
}

# The vertical limits of one panel. The first row is at the top of the first.
panel_limits <- function(figure, layout, panel) {
  if (layout$panels == 1) {
    return(figure$ylim)
  }
  figure$ylim[[2]] - layout$depth * c(panel, panel - 1)
}

# No device has room for more characters than this on a line.
longest_label <- 200

# Labels that fit in `inches`: wrapped onto at most `lines`, or else shortened.
fit_labels <- function(labels, points, inches, lines = 1) {
  for (width in seq(min(max(nchar(labels), 8), longest_label), 8)) {
    wrapped <- lapply(labels, wrap_label, width)
    fits <- lengths(wrapped) <= lines &
      vapply(wrapped, function(x) max(nchar(x)), 1) <= width
    fitted <- ifelse(
      fits,
      vapply(wrapped, paste, "", collapse = "\n"),
      shorten(labels, width)
    )
    if (text_inches(fitted, points) <= inches) {
      break
    }
  }
  fitted
}

# Lines of about `width` characters, broken after a space or a separator.
wrap_label <- function(label, width) {
  if (nchar(label) <= width) {
    return(label)
  }
  lines <- ""
  for (word in regmatches(label, gregexpr("[^ _:-]*[ _:-]*", label))[[1]]) {
    last <- length(lines)
    joined <- paste0(lines[[last]], word)
    if (nchar(trimws(joined)) > width && nzchar(lines[[last]])) {
      lines <- c(lines, word)
    } else {
      lines[[last]] <- joined
    }
  }
  trimws(lines)
}

# At most `width` characters of each text. Texts that differ stay different.
shorten <- function(text, width) {
  distinct <- unique(text)
  short <- telling_parts(distinct, width)
  # Where there is no room to show a difference, a number stands for it.
  alike <- which(short %in% short[duplicated(short)])
  tag <- paste0("#", alike)
  short[alike] <- paste0(substr(short[alike], 1, width - nchar(tag)), tag)
  short[match(text, distinct)]
}

# The start of each text. Where that is shared, a little of it, and then what
# comes after the shared part.
telling_parts <- function(text, width) {
  long <- nchar(text) > width
  short <- replace(text, long, paste0(substr(text[long], 1, width - 3), "..."))
  lead <- width %/% 4
  for (rows in split(seq_along(text), short)) {
    if (length(rows) > 1 && width >= 12) {
      left <- width - lead - 3
      # As far back as still shows the ends, or else from just before they part.
      from <- min(
        max(nchar(text[rows])) - left + 1,
        shared_start(text[rows]) - lead + 1
      )
      rest <- telling_parts(substring(text[rows], max(from, lead + 1)), left)
      short[rows] <- paste0(substr(text[rows], 1, lead), "...", rest)
    }
  }
  short
}

# The number of characters that all of `text` begin with.
shared_start <- function(text) {
  same <- function(k) all(startsWith(text, substr(text[[1]], 1, k)))
  sum(vapply(seq_len(min(nchar(text))), same, NA))
}

# The legend's entries in as many columns as fit, each with a key this wide.
legend_layout <- function(names, points, inches, key = 0.65) {
  labels <- fit_labels(names, points, inches - key)
  entry <- 1.1 * text_inches(labels, points) + key
  columns <- max(1, min(length(names), inches %/% entry))
  lines <- ceiling(length(names) / columns)
  list(labels = labels, columns = ceiling(length(names) / lines), lines = lines)
}
