# A small file in the format of GSE73002.

made_up <- withr::with_seed(1, {
  x <- matrix(round(stats::rnorm(60 * 5, 6), 4), 60)
  dimnames(x) <- list(
    paste0("GSM", 1:60),
    c(paste0("miR-", 1:4), "miR-5a, miR-5b")
  )
  x[cbind(c(1, 7, 60, 60), c(1, 2, 2, 5))] <- NA
  labels <- c("breast cancer", "non-cancer", "benign breast disease")
  diagnosis <- sample(labels, 60, replace = TRUE)
  list(
    x = x,
    y = as.double(diagnosis == "breast cancer"),
    diagnosis = diagnosis
  )
})

series_lines <- function(missing = "null") {
  row <- function(...) paste(c(...), collapse = "\t")
  text <- function(values) dQuote(values, FALSE)
  samples <- rownames(made_up$x)
  cells <- ifelse(is.na(made_up$x), missing, made_up$x)
  # The diagnosis is in either row, as it can be in real files.
  traits <- rbind("tissue: serum", paste("diagnosis:", made_up$diagnosis))
  traits[, 1:9] <- traits[2:1, 1:9]
  c(
    row("!Series_title", text("Made up \u2019")),
    row("!Series_geo_accession", text("GSE0")),
    "",
    row("!Sample_title", text(samples)),
    row("!Sample_geo_accession", text(samples)),
    row("!Sample_characteristics_ch1", text(traits[1, ])),
    row("!Sample_characteristics_ch1", text(traits[2, ])),
    row("!Sample_platform_id", text(rep("GPL0", 60))),
    "!series_matrix_table_begin",
    row(text(c("ID_REF", samples))),
    vapply(1:5, function(j) row(text(colnames(cells)[[j]]), cells[, j]), ""),
    "!series_matrix_table_end"
  )
}

local_series <- function(
  lines = series_lines(),
  open = gzfile,
  end = "\n",
  start = raw(),
  env = parent.frame()
) {
  path <- withr::local_tempfile(fileext = ".txt.gz", .local_envir = env)
  connection <- open(path, "wb")
  writeBin(c(start, charToRaw(paste0(lines, end, collapse = ""))), connection)
  close(connection)
  path
}
