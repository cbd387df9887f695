# Calling the Rust core. src/rust/src/bridge.rs is the other half.

# Work that ends sooner than this many seconds shows no progress bar.
progress_delay <- 2

# More threads than this is a slip of the hand, and would exhaust the system.
max_threads <- 1024

# extendr allocates 4 MB at its first call, and aborts R if it cannot. So that
# call comes before any job has taken the memory.
.onLoad <- function(libname, pkgname) {
  rust_range(0)
}

# The user's number of threads, or NULL for as many as the machine offers.
chosen_threads <- function() {
  threads <- getOption("fabcr.threads")
  if (is.null(threads)) {
    return(NULL)
  }
  if (!is.numeric(threads) || !isTRUE(threads %in% seq_len(max_threads))) {
    rule <- paste("a whole number from 1 to", max_threads)
    abort("The option `fabcr.threads` must be ", rule, ".")
  }
  as.double(threads)
}

# Calls an entry point whose last argument is `control`. While the workers
# run, Rust calls `poll` on this thread ten times a second. An interrupt or a
# time limit is caught there, so that it cannot jump over the Rust frames, and
# is raised again once the workers have stopped.
run_rust <- function(entry, ...) {
  state <- new.env(hash = FALSE, parent = emptyenv())
  poll <- function(progress) {
    hold <- function(condition) {
      state$held <- condition
      FALSE
    }
    tryCatch(
      allowInterrupts({
        show_progress(state, progress)
        # A sleep looks for interrupts. Windows rounds it to milliseconds, and
        # does not look if that gives 0.
        Sys.sleep(0.001)
        TRUE
      }),
      interrupt = hold,
      error = hold
    )
  }
  # CRAN's checks allow two threads.
  most <- if (nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_"))) 2 else max_threads
  control <- list(threads = chosen_threads(), most = most, poll = poll)
  # Otherwise one could arrive in `poll` before its handlers are in place.
  result <- suspendInterrupts(entry(..., control = control))
  if (!is.null(state$bar)) {
    close(state$bar)
  }
  if (inherits(state$held, "interrupt")) {
    signalCondition(state$held)
    invokeRestart("abort")
  }
  if (!is.null(state$held)) {
    stop(state$held)
  }
  from_rust(result)
}

from_rust <- function(result) {
  if (inherits(result, "rust_failure")) {
    abort(unclass(result))
  }
  result
}

show_progress <- function(state, progress) {
  now <- proc.time()[["elapsed"]]
  state$start <- state$start %||% now
  wanted <- isTRUE(getOption("fabcr.progress", interactive()))
  if (wanted && now - state$start >= progress_delay) {
    state$bar <- state$bar %||%
      utils::txtProgressBar(style = 3, file = stderr())
    utils::setTxtProgressBar(state$bar, progress)
  }
}
