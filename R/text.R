# Small phrases for printing.

say <- function(...) {
  writeLines(strwrap(paste0(...), width = getOption("width") + 1, exdent = 2))
}

capitalise <- function(text) {
  paste0(toupper(substring(text, 1, 1)), substring(text, 2))
}

plural <- function(n, noun) {
  paste0(
    formatC(n, format = "f", digits = 0, big.mark = ","), " ", noun,
    ifelse(n == 1, "", "s")
  )
}

percent <- function(share, digits = 12) {
  paste0(format(100 * share, digits = digits), "%")
}

# The column labels of `confint.lm()`.
tail_labels <- function(level) {
  tails <- c(1 - level, 1 + level) / 2
  paste(format(100 * tails, trim = TRUE, scientific = FALSE, digits = 3), "%")
}
