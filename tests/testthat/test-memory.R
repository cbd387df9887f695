# The address space of this process, in bytes.
address_space <- function() {
  line <- grep("^VmSize:", readLines("/proc/self/status"), value = TRUE)
  1024 * as.numeric(gsub("[^0-9]", "", line))
}

# Prints how each job ends, when all but a little of the `limit` is taken. The
# jobs call Rust directly, or R's own allocations would be the first to fail.
starve <- function(limit) {
  options(fabcr.threads = 2)
  # So many that a buffer does not fit in the heap that a thread already has.
  n <- 3e6
  y <- sin(seq_len(n))
  ones <- rep(1, n)
  far <- list(rows = n, width = 1, design = ones, positions = NULL)
  near <- replace(far, "positions", list(c(y, rev(y))))
  normal <- list(likelihood = "normal", family = "robust", known_noise = TRUE)
  normal <- c(normal, list(estimate = y, variance = ones))
  counts <- list(likelihood = "poisson", x = round(y + 1), size = ones)
  jobs <- list(
    far = c(normal, far),
    near = c(normal, near),
    counts = c(counts, near)
  )
  core <- asNamespace("fabcr")
  attempt <- function(entry, megabytes) {
    gc()
    ballast <- raw(limit - address_space() - 2^20 * megabytes)
    outcome <- tryCatch(
      class(core$run_rust(core$rust_learn, jobs[[entry]])),
      fabcr_error = conditionMessage
    )
    rm(ballast)
    writeLines(outcome)
  }
  attempt("near", 40)
  gc()
  # More than there is room for.
  options(fabcr.threads = 64)
  before <- fabcr::fab_interval(y[1:100], 1)
  for (entry in names(jobs)) {
    for (megabytes in c(4, 20)) {
      attempt(entry, megabytes)
    }
  }
  gc()
  writeLines(format(identical(fabcr::fab_interval(y[1:100], 1), before)))
}

# The lines that `code` prints in a new R process, under a `limit` in bytes.
in_child <- function(code, limit = NULL) {
  script <- withr::local_tempfile(fileext = ".R")
  dump(c("address_space", "starve"), script, envir = environment(starve))
  setup <- bquote(.libPaths(.(.libPaths())))
  write(c(deparse(setup), "library(fabcr)", code), script, append = TRUE)
  command <- c(
    if (!is.null(limit)) sprintf("ulimit -v %.0f &&", limit / 1024),
    shQuote(c(file.path(R.home("bin"), "Rscript"), "--vanilla", script)),
    "2>&1"
  )
  # A threaded BLAS takes its buffers at a time of its own choosing.
  withr::local_envvar(OPENBLAS_NUM_THREADS = 1, R_TESTS = "")
  suppressWarnings(system(paste(command, collapse = " "), intern = TRUE))
}

test_that("running out of memory is an error, and leaves R usable", {
  skip_on_cran()
  skip_if_not(grepl("linux-gnu", R.version$os), "needs Linux with glibc")
  used <- utils::tail(in_child("cat(address_space())"), 1)
  limit <- as.numeric(used) + 520 * 2^20
  lines <- in_child(sprintf("starve(%.0f)", limit), limit)
  expect_null(attr(lines, "status"), info = paste(lines, collapse = "\n"))
  lines <- utils::tail(lines, 8)
  expect_match(lines[[1]], "Cannot start threads")
  expect_match(lines[2:7], "GB of memory")
  expect_identical(lines[[8]], "TRUE")
})
