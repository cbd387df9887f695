# Runs every example. With the argument `torture`, R collects garbage at each
# allocation while a call into Rust is under way.

library(fabcr)
grDevices::pdf(NULL)

if (identical(commandArgs(TRUE), "torture")) {
  tortured <- function(entry) {
    force(entry)
    function(...) {
      arguments <- list(...)
      gctorture(TRUE)
      on.exit(gctorture(FALSE))
      do.call(entry, arguments)
    }
  }
  for (name in ls(asNamespace("fabcr"), pattern = "^rust_")) {
    entry <- utils::getFromNamespace(name, "fabcr")
    utils::assignInNamespace(name, tortured(entry), "fabcr")
  }
}

for (page in tools::Rd_db("fabcr")) {
  script <- tempfile()
  tools::Rd2ex(page, script)
  if (file.exists(script)) {
    utils::capture.output(source(script, local = new.env(), print.eval = TRUE))
  }
}
cat("Every example ran.\n")
