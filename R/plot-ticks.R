# The marks on axes that are logarithmic, or of dates or times.

# The marks of a logarithmic axis with these limits, named by their labels.
log_ticks <- function(limits) {
  limits <- log10(range(limits))
  even <- lapply(list(c(1, 2, 5), c(1, 3), 1), function(steps) {
    at <- c(outer(steps, 10^seq(floor(limits[[1]]), limits[[2]])))
    at[log10(at) >= limits[[1]] & log10(at) <= limits[[2]]]
  })
  at <- Find(function(at) length(at) %in% 3:6, even) %||%
    grDevices::axisTicks(limits, log = TRUE, nint = 4)
  plain <- all(at >= 1e-4 & at < 1e9)
  mark <- if (getOption("OutDec") == ",") " " else ","
  labels <- vapply(at, format, "", scientific = !plain, big.mark = mark)
  stats::setNames(at, replace(labels, at == 1, "1"))
}

# Numbers as the dates or times that `like` holds, if any.
as_time <- function(x, like) {
  zone <- attr(like, "tzone")
  if (!is.null(x)) structure(x, class = oldClass(like), tzone = zone)
}

# What a label shows, by what it can leave out: the parts that are at their
# start in all the marks.
time_formats <- c(
  `%Y` = "01 01 00:00:00$",
  `%b %Y` = "01 00:00:00$",
  `%d %b %Y` = "00:00:00$",
  `%d %b %H:%M` = "00$",
  `%H:%M:%S` = ""
)

# The marks of an axis of dates or times, named by their labels.
time_ticks <- function(limits) {
  at <- pretty(limits, n = 5)
  at <- at[at >= min(limits) & at <= max(limits)]
  whole <- format(at, "%m %d %H:%M:%S")
  enough <- vapply(time_formats, function(start) all(grepl(start, whole)), NA)
  stats::setNames(at, format(at, names(which.max(enough))))
}
