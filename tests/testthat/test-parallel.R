# One of each kind of threaded work.
all_routes <- function() {
  y <- sin(1:3000) * 9
  data <- list(y = y[1:1000], x = matrix(sin((1:150000)^2), 1000))
  list(
    fabcr::fab_interval(y, 1, df = 3),
    fabcr::fab_interval(
      y[1:300],
      1:300,
      fabcr::prior_student_t(3, 9, 0, "data")
    ),
    fabcr::fab_interval(y, 1, fabcr::prior_adaptive("mixture")),
    fabcr::fab_interval(sin(1:9000) / 2, 1, df = 20 + sin(1:9000 / 7)),
    fabcr::fab_select(fabcr::fab_interval(y, 1, "adaptive"), top = 100),
    fabcr::fab_binomial(0:200, 200),
    fabcr::fab_poisson(0:60, 1, "adaptive"),
    fabcr::fab_odds_ratio(0:40, 60, 12, 50, "adaptive"),
    fabcr::fab_risk_ratio(0:40, 60, 12, 50, "adaptive"),
    fabcr::fab_risk_difference(0:3, 12, 5, 10, exact = TRUE),
    stats::confint(fabcr::fab_joint(y[1:3], vcov = diag(3), df = 9)),
    fabcr::fab_lm(y ~ x, data, prior = "adaptive")$intervals,
    fabcr::fab_lm(y ~ x + I(2 * x[, 1]), data)$intervals
  )
}
environment(all_routes) <- globalenv()

expected <- withr::with_options(list(fabcr.threads = 2), all_routes())

test_that("results do not depend on the number of threads", {
  withr::local_options(fabcr.threads = 1)
  expect_identical(all_routes(), expected)
  withr::local_options(fabcr.threads = 0)
  expect_refused(fab_interval(1:100, 1), "fabcr.threads")
})

test_that("a forked child works after the parent has used its threads", {
  skip_on_os("windows")
  results <- parallel::mclapply(1:2, function(i) all_routes(), mc.cores = 2)
  expect_equal(results, list(expected, expected), tolerance = 1e-12)
})

test_that("results and priors travel to cluster workers", {
  cluster <- parallel::makeCluster(1)
  withr::defer(parallel::stopCluster(cluster))
  parallel::clusterCall(cluster, ".libPaths", .libPaths())
  expect_identical(parallel::clusterCall(cluster, all_routes)[[1]], expected)
  result <- fab_interval(1:3, 1, prior_custom(dlogis))
  remote <- parallel::clusterCall(cluster, fab_pvalue, result, 1)[[1]]
  expect_identical(remote, fab_pvalue(result, 1))
  skip_if_not_installed("future")
  future::plan(future::cluster, workers = cluster)
  withr::defer(future::plan(future::sequential))
  expect_identical(future::value(future::future(all_routes())), expected)
})

test_that("the random seed is neither read nor moved", {
  withr::local_seed(1)
  seed <- .Random.seed
  expect_identical(all_routes(), expected)
  expect_identical(.Random.seed, seed)
})

# Hours of work, which only an interrupt or the time limit can end.
endless <- function(limit = 120) {
  setTimeLimit(elapsed = limit)
  on.exit(setTimeLimit())
  fab_expected_width(1:1e5, prior_horseshoe(1:1e5, units = "data"), df = 2)
}

# A shell's background jobs ignore interrupts, and newer R leaves them so.
r_takes_interrupts <- function() {
  tryCatch(
    {
      tools::pskill(Sys.getpid(), tools::SIGINT)
      Sys.sleep(0)
      FALSE
    },
    interrupt = function(condition) TRUE
  )
}

test_that("an interrupt stops the work and leaves R usable", {
  skip_on_os("windows")
  skip_on_cran()
  skip_if_not(r_takes_interrupts(), "R was started with interrupts ignored")
  system2(
    "sh",
    c("-c", shQuote(paste("sleep 1; kill -INT", Sys.getpid()))),
    wait = FALSE
  )
  outcome <- tryCatch(endless(), interrupt = function(condition) "stopped")
  expect_identical(outcome, "stopped")
  expect_identical(all_routes(), expected)
})

test_that("long work draws a progress bar, unless it is switched off", {
  shown <- function(wanted) {
    withr::local_options(fabcr.progress = wanted)
    capture.output(
      expect_error(endless(progress_delay + 1), "time limit"),
      type = "message"
    )
  }
  expect_match(paste(shown(TRUE), collapse = ""), "\\| +[0-9]+%")
  expect_identical(shown(FALSE), character())
})

test_that("a time limit stops the work too", {
  expect_error(endless(0.5), "time limit")
})
