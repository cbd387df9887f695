# The reader of GEO's series matrix files.

sections$reader <- function() {
  file <- tempfile(fileext = ".gz")
  on.exit(unlink(file))
  row <- function(...) paste(c(...), collapse = "\t")
  cells <- c(sprintf("%.9f", stats::rnorm(1e6, 6)), rep("null", 300))
  connection <- gzfile(file, "w", compression = 1)
  lines <- c(
    row("!Sample_characteristics_ch1", rep("diagnosis: non-cancer", 4113)),
    "!series_matrix_table_begin",
    row("ID_REF", seq_len(4113)),
    vapply(1:2540, function(j) row(j, sample(cells, 4113)), ""),
    "!series_matrix_table_end"
  )
  writeLines(lines, connection)
  close(connection)
  time <- seconds(function() gse73002(file), times = 1)
  report("A series matrix of the size of GSE73002, seconds", time, 20)
}
