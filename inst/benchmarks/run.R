# Measures fabcr against base R, and against fabCI, FABInference, PropCIs and
# exact2x2 where they are installed. Every figure is a ratio of two timings from
# this one run, or a time whose target is a time. An argument picks the sections
# that match it:
#
#   Rscript inst/benchmarks/run.R regression

library(fabcr)

# Every other file here defines helpers, or adds to `sections`.
sections <- list()
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
for (file in list.files(dirname(script), "[.]R$", full.names = TRUE)) {
  if (basename(file) != basename(script)) {
    source(file)
  }
}

for (name in grep(
  c(commandArgs(TRUE), "")[[1]],
  names(sections),
  value = TRUE
)) {
  cat(
    "\n| ",
    name,
    " | Measured | Times |\n| --- | --- | --- |\n",
    sep = ""
  )
  set.seed(1)
  sections[[name]]()
}
