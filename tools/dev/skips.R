# Fails if a test ran to its end in none of the runs whose files are given.

allowed <- c(
  "gtsummary shows the FAB intervals" = "not in Debian or conda-forge"
)

runs <- do.call(rbind, lapply(commandArgs(TRUE), utils::read.csv))
ran <- tapply(!runs$skipped, paste0(runs$file, ": ", runs$test), any)
never <- names(ran)[!ran]
reason <- allowed[sub("^[^:]*: ", "", never)]
writeLines(c(
  sprintf("%d of %d tests ran.", sum(ran), length(ran)),
  sprintf("Skipped: %s (%s)", never, ifelse(is.na(reason), "NO REASON", reason))
))
quit(status = anyNA(reason))
