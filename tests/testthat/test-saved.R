expect_same_behaviour <- function(saved, fresh) {
  same <- function(f, part) {
    testthat::expect_equal(
      lapply(saved[[part]], f),
      lapply(fresh[[part]], f),
      tolerance = 1e-7
    )
  }
  same(function(prior) confint(fab_interval(1:6, 1, prior)), "priors")
  for (f in list(
    confint,
    fab_pieces,
    tidy,
    function(x) confint(x, 2:1, level = 0.5),
    function(x) fab_pvalue(x, 0.3),
    function(x) format(fab_prior(x, 1)),
    function(x) utils::capture.output(print(x), summary(x))
  )) {
    same(f, "results")
  }
  both <- function(f) testthat::expect_equal(f(saved), f(fresh))
  both(function(x) fab_pvalue(x$region, c(0.2, 0.3, 0.5)))
  new <- data.frame(wt = 3, cyl = 6)
  both(function(x) predict(x$results[[5]], new, interval = "confidence"))
}

test_that("objects saved in every format still work", {
  fresh <- savable_objects()
  for (version in seq_len(format_version)) {
    file <- test_path("saved", paste0("version-", version, ".rds"))
    expect_same_behaviour(readRDS(file), fresh)
  }
  file <- withr::local_tempfile()
  saveRDS(fresh, file)
  expect_same_behaviour(readRDS(file), fresh)
})

test_that("format 1 gives the very numbers that it holds", {
  for (saved in readRDS(test_path("saved", "version-1.rds"))$results) {
    held <- if (is.data.frame(saved)) saved else saved$intervals
    expect_identical(c(confint(saved)), c(held$lower, held$upper))
    expect_identical(
      confint(rbind(held, held)[1:2, ])[, 1],
      confint(held)[1:2, 1],
      ignore_attr = TRUE
    )
  }
  claims <- lapply(
    c("exact under limma's model", "approximate, unless genes are independent"),
    function(phrase) method_format_1(list(coverage = phrase))$coverage
  )
  expect_identical(
    vapply(claims, format_coverage, ""),
    c("exact under limma's model", "approximate")
  )
})

test_that("what came with format 2 is solved again to the numbers it holds", {
  saved <- readRDS(test_path("saved", "version-2.rds"))$from_format_2
  fresh <- savable_objects()$from_format_2
  for (name in setdiff(names(fresh), "joint")) {
    held <- saved[[name]]
    again <- at_level(at_level(held, 0.5), 0.95)
    expect_near(ends(again), ends(held), 1e-8, 1e-8, name)
    expect_output(print(held), "Coverage: exact")
  }
  for (f in list(confint, tidy, fab_pvalue, function(x) {
    confint(x, level = 0.5)
  })) {
    expect_equal(f(saved$joint), f(fresh$joint), tolerance = 1e-7)
  }
})

test_that("an object from a later version is refused", {
  result <- fab_interval(1, 1)
  attr(result, "fab")$version <- format_version + 1L
  expect_refused(confint(result), "later version")
})
