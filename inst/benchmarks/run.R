# Measures fabcr against base R, and against fabCI and FABInference where they
# are installed. Every figure is a ratio of two timings from this one run, or a
# time whose target is a time. An argument picks the sections that match it:
#
#   Rscript inst/benchmarks/run.R regression

library(fabcr)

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

report <- function(work, value, target = NA, at_least = FALSE, detail = "") {
  met <- if (at_least) value >= target else value <= target
  cat(sprintf(
    "| %s | %.3g | %s | %s |\n",
    work,
    value,
    if (is.na(target)) {
      ""
    } else {
      paste0(
        if (at_least) "at least " else "at most ",
        target,
        if (!met) " (MISSED)"
      )
    },
    detail
  ))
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

# Nine effects in ten are null, and the rest are a few standard errors out.
effects <- function(n) {
  se <- stats::runif(n, 0.5, 2)
  truth <- (stats::runif(n) < 0.1) * stats::rnorm(n, 0, 4)
  list(y = stats::rnorm(n, truth, se), se = se, df = stats::runif(n, 3, 60))
}

design <- function(n, p) {
  x <- matrix(stats::rnorm(n * (p - 1)), n)
  list(x = x, y = stats::rnorm(n, x[, 1]))
}

counts <- function(n) {
  size <- sample(20:2000, n, replace = TRUE)
  list(x = stats::rbinom(n, size, stats::runif(n)), n = size)
}

z_interval <- function(d) {
  h <- 1.96 * d$se
  data.frame(lower = d$y - h, upper = d$y + h)
}

sections <- list()

sections$tables <- function() {
  d <- effects(1e7)
  classical <- function() z_interval(d)
  compare(
    "10^7 horseshoe, z / base R",
    function() fab_interval(d$y, d$se),
    classical,
    2
  )
  compare(
    "10^7 horseshoe, 10 df / base R",
    function() fab_interval(d$y, d$se, df = 10),
    classical,
    2
  )
  if (has_proc) {
    used <- peak_memory(
      bquote(d <- .(effects)(1e7)),
      quote(fab_interval(d$y, d$se))
    )
    report("10^7 horseshoe, memory / its four new columns", used / 28e7, 1.5)
  }
}

sections$rows <- function() {
  d <- effects(1e6)
  row <- function(work, target, prior, df = Inf) {
    compare(
      paste(work, "/ `pnorm()`"),
      function() fab_interval(d$y, d$se, prior, df = df),
      function() stats::pnorm(d$y),
      target,
      times = 3
    )
  }
  row("Gaussian in data units", 20, prior_gaussian(1, units = "data"))
  row("Laplace in data units", 20, prior_laplace(1, units = "data"))
  row(
    "Scaled horseshoe in data units",
    200,
    prior_horseshoe(0.3, units = "data")
  )
  row("Horseshoe, a df for each row", 200, "horseshoe", d$df)
  row("Both at once", 200, prior_horseshoe(0.3, units = "data"), d$df)
}

sections$single <- function() {
  y <- effects(2000)$y
  ours <- function() {
    for (one in y) {
      fab_interval(one, 1)
    }
  }
  report("One interval in a loop, microseconds", seconds(ours) / 2000 * 1e6)
  if (installed("FABInference")) {
    theirs <- getExportedValue("FABInference", "fabzCI")
    compare(
      "One interval / `fabzCI()`",
      ours,
      function() {
        for (one in y) {
          theirs(one, 0, 1, 1)
        }
      },
      1
    )
  }
}

sections$regression <- function() {
  both <- function(d, repeats = 1) {
    lapply(list(fab = fab_lm, lm = stats::lm), function(fit) {
      function() {
        for (i in seq_len(repeats)) {
          confint(fit(y ~ x, d))
        }
      }
    })
  }
  d <- design(4113, 2541)
  run <- both(d)
  compare("4113 by 2541, `lm` / fabcr", run$lm, run$fab, 8, TRUE, times = 3)
  d$x[, 2] <- d$x[, 1] + 1e-4 * d$x[, 2]
  run <- both(d)
  compare("The same, nearly collinear", run$lm, run$fab, times = 1)
  if (has_proc) {
    setup <- bquote(d <- .(design)(4113, 2541))
    ours <- peak_memory(setup, quote(confint(fab_lm(y ~ x, d))))
    theirs <- peak_memory(setup, quote(confint(lm(y ~ x, d))))
    report("4113 by 2541, memory / `lm`", ours / theirs, 1)
  }
  run <- both(design(1e6, 20))
  compare("10^6 by 20 / `lm`", run$fab, run$lm, 1, times = 3)
  run <- both(list2env(design(50, 10)), 500)
  compare("50 by 10, 500 times / `lm`", run$fab, run$lm, 1.5)
}

sections$counts <- function() {
  d <- counts(1e5)
  clopper_pearson <- function() {
    stats::qbeta(0.025, d$x, d$n - d$x + 1)
    stats::qbeta(0.975, d$x + 1, d$n - d$x)
  }
  compare(
    "10^5 binomial / Clopper-Pearson",
    function() fab_binomial(d$x, d$n),
    clopper_pearson,
    5,
    times = 3
  )
}

sections$learnt <- function() {
  timed <- function(work, target, f, times = 3) {
    report(paste0(work, ", seconds"), seconds(f, times = times), target)
  }
  schools <- nlme::MathAchieve
  timed("`MathAchieve` means", 0.1, function() {
    fab_means(MathAch ~ School, schools)
  })
  timed("`nlschools` means", 0.1, function() {
    fab_means(lang ~ class, MASS::nlschools)
  })
  d <- design(500, 100)
  ours <- function() fab_lm(y ~ x, d, "adaptive")
  timed("Adaptive 500 by 100", 0.1, ours)
  if (installed("fabCI")) {
    peer <- function(name) getExportedValue("fabCI", name)
    compare(
      "`multifabCI()` / fabcr on `MathAchieve`",
      function() {
        peer("multifabCI")(schools$MathAch, as.character(schools$School))
      },
      function() fab_means(MathAch ~ School, schools),
      times = 1
    )
    compare(
      "`fabregCI()` / fabcr at 500 by 100",
      function() utils::capture.output(peer("fabregCI")(d$y, d$x)),
      ours,
      times = 1
    )
  }
  d <- design(4113, 2541)
  timed("Adaptive 4113 by 2541", 60, ours, 1)
  d <- effects(1e6)
  for (family in c("gaussian", "laplace", "horseshoe", "mixture")) {
    timed(
      paste("Adaptive 10^6 effects,", family),
      10,
      function() fab_interval(d$y, d$se, prior_adaptive(family)),
      1
    )
  }
}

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

sections$scaling <- function() {
  route <- function(name, n, data, work, target = 12) {
    run <- function(n) {
      d <- data(n)
      function() eval(work, list(d = d))
    }
    compare(
      paste("Ten times the rows,", name),
      run(10 * n),
      run(n),
      target,
      times = 3
    )
    if (has_proc && !is.na(target)) {
      used <- vapply(
        c(10 * n, n),
        function(n) {
          peak_memory(bquote(d <- .(data)(.(n))), work)
        },
        1
      )
      report("The same, memory", used[[1]] / used[[2]], target)
    }
  }
  # Vectors under 32 MB can reuse memory that larger ones must ask the system
  # for. The first two routes cross that line, and the third does not.
  table <- quote(fab_interval(d$y, d$se))
  route("base R z interval", 1e6, effects, quote(z_interval(d)), NA)
  route("table from 10^6", 1e6, effects, table)
  route("table from 5 million", 5e6, effects, table)
  route(
    "data units",
    2e5,
    effects,
    quote(fab_interval(d$y, d$se, prior_laplace(units = "data")))
  )
  route(
    "a df for each",
    5e4,
    effects,
    quote(fab_interval(d$y, d$se, df = d$df))
  )
  route("adaptive", 1e5, effects, quote(fab_interval(d$y, d$se, "adaptive")))
  route("binomial", 2e4, counts, quote(fab_binomial(d$x, d$n)))
  route("Poisson", 2e4, counts, quote(fab_poisson(d$x)))
  tall <- function(n) {
    list(x = matrix(stats::rnorm(19 * n), n), y = stats::rnorm(n))
  }
  route("regression", 3e5, tall, quote(fab_lm(y ~ x, d)))
}

for (name in grep(
  c(commandArgs(TRUE), "")[[1]],
  names(sections),
  value = TRUE
)) {
  cat(
    "\n| ",
    name,
    " | Measured | Target | Times |\n| --- | --- | --- | --- |\n",
    sep = ""
  )
  set.seed(1)
  sections[[name]]()
}
