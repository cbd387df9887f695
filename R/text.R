# Small phrases for printing.

say <- function(...) {
  writeLines(strwrap(paste0(...), width = getOption("width") + 1, exdent = 2))
}

capitalise <- function(text) {
  paste0(toupper(substring(text, 1, 1)), substring(text, 2))
}

plural <- function(n, noun) {
  paste0(
    formatC(n, format = "f", digits = 0, big.mark = ","),
    " ",
    noun,
    ifelse(n == 1, "", "s")
  )
}

percent <- function(share, digits = 12) {
  paste0(format(100 * share, digits = digits), "%")
}

# Labelled as `summary.lm()` labels those of the residuals.
quartiles <- function(x) {
  values <- stats::quantile(x, na.rm = TRUE, names = FALSE)
  stats::setNames(values, c("Min", "1Q", "Median", "3Q", "Max"))
}

# The column labels of `confint.lm()`. Formatting them takes longer than a small
# fit's intervals, so the latest are kept.
tail_labels <- local({
  latest <- NULL
  function(level) {
    if (!identical(latest$level, level)) {
      tails <- 100 * c((1 - level) / 2, 1 - (1 - level) / 2)
      text <- format(tails, trim = TRUE, scientific = FALSE, digits = 3)
      latest <<- list(level = level, labels = paste(text, "%"))
    }
    latest$labels
  }
})

# The columns of a data frame, joined into a label for each row.
paste_columns <- function(columns, sep) {
  do.call(paste, c(unname(lapply(columns, as.character)), sep = sep))
}
