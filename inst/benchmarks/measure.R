# Timing, peak memory, and the rows of the tables.

# The median time of each function, run in turn so that both meet the same load.
seconds <- function(..., times = 5) {
  work <- list(...)
  once <- function(f) {
    gc()
    start <- Sys.time()
    f()
    as.double(Sys.time() - start, units = "secs")
  }
  runs <- matrix(replicate(times, vapply(work, once, 1)), length(work))
  apply(runs, 1, stats::median)
}

# A target shows only where it is missed.
report <- function(work, value, target = NA, at_least = FALSE, detail = "") {
  met <- if (at_least) value >= target else value <= target
  missed <- if (isFALSE(met)) paste0(" MISSED: the target is ", target) else ""
  cat(sprintf("| %s | %.3g | %s |%s\n", work, value, detail, missed))
}

compare <- function(work, ours, theirs, target = NA, ..., times = 5) {
  both <- seconds(ours, theirs, times = times)
  detail <- sprintf("%.3g s, %.3g s", both[[1]], both[[2]])
  report(work, both[[1]] / both[[2]], target, ..., detail = detail)
}

# The growth of a fresh process's peak resident memory while it runs `work`, in
# bytes. This sees what Rust allocates too. Linux only.
peak_memory <- function(setup, work) {
  script <- tempfile(fileext = ".R")
  on.exit(unlink(script))
  writeLines(
    deparse(bquote({
      library(fabcr)
      kilobytes <- function(key) {
        line <- grep(key, readLines("/proc/self/status"), value = TRUE)
        as.double(gsub("[^0-9]", "", line))
      }
      .(setup)
      gc()
      cat("5", file = "/proc/self/clear_refs")
      before <- kilobytes("VmRSS")
      result <- .(work)
      cat(1024 * (kilobytes("VmHWM") - before))
    })),
    script
  )
  as.double(system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE))
}

has_proc <- file.exists("/proc/self/clear_refs")
installed <- function(package) requireNamespace(package, quietly = TRUE)

# The time and memory of the call `work` on `d`, which is `data(10 * n)`, over
# those on `data(n)`. `data` is run in a fresh process, so it must stand alone.
growth <- function(name, n, data, work, target = 12) {
  run <- function(n) {
    d <- data(n)
    function() eval(work, list(d = d))
  }
  name <- paste("Ten times the rows,", name)
  compare(name, run(10 * n), run(n), target, times = 3)
  if (has_proc && !is.na(target)) {
    memory <- function(n) peak_memory(bquote(d <- .(data)(.(n))), work)
    report("The same, memory", memory(10 * n) / memory(n), target)
  }
}
