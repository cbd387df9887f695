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
    saved <- readRDS(file)
    # A saved result keeps the prior that its own release learnt.
    expected <- fresh
    expected$results[[2]] <- at_level(at_level(saved$results[[2]], 0.5), 0.95)
    expect_same_behaviour(saved, expected)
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
    function(phrase) claim_format_1(list(coverage = phrase))$coverage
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

test_that("a long result of format 2 is read with its sampled witness", {
  n <- 70000
  x <- fab_interval(sin(1:n), 1, prior_laplace(1:n / n))
  saved <- unclass(x)
  sampled <- round(seq(1, n, length.out = 1000))
  attr(saved, "fab")$version <- 2L
  attr(saved, "fab")$witness <- list(
    rows = n,
    columns = lapply(c(x)[c(1, 1:6)], `[`, sampled),
    names = NULL,
    lower = x$lower
  )
  open <- function(saved) structure(saved, class = class(x))
  expect_identical(tidy(open(saved)), tidy(x))
  expect_identical(open(saved)[-1, ], x[-1, ])
  for (cell in list(list("se", 1), list("lower", 2))) {
    changed <- saved
    changed[[cell[[1]]]][[cell[[2]]]] <- 9
    expect_refused(confint(open(changed)), "altered")
  }
})

test_that("what came with format 3 is solved again to the numbers it holds", {
  saved <- readRDS(test_path("saved", "version-3.rds"))$from_format_3
  expect_named(saved, names(savable_objects()$from_format_3))
  for (name in names(saved)) {
    again <- at_level(at_level(saved[[name]], 0.5), 0.95)
    expect_near(ends(again), ends(saved[[name]]), 1e-8, 1e-8, name)
    expect_output(print(saved[[name]]), "Coverage: exact")
  }
  along <- positions_of(record_of(saved$near), 12)$values
  expect_identical(along, as.Date("2020-01-01") + 1:12)
})

test_that("a selection of format 3 keeps its procedure, as does its summary", {
  saved <- readRDS(test_path("saved", "version-3.rds"))$from_format_3
  fresh <- savable_objects()$from_format_3
  expect_identical(printed(saved$hybrid[-1, ]), printed(fresh$hybrid[-1, ]))
  expect_s3_class(rbind(saved$hybrid, fresh$hybrid), "fab_interval")
  earlier <- summary(saved$hybrid)
  earlier$method <- attr(saved$hybrid, "fab")
  expect_identical(printed(earlier), printed(summary(fresh$hybrid)))
})

test_that("an object from a later version is refused", {
  result <- fab_interval(1, 1)
  attr(result, "fab")$version <- format_version + 1L
  expect_refused(confint(result), "later version")
})

test_that("earlier fits gain their terms, and regions keep their methods", {
  fresh <- savable_objects()
  withr::local_pdf(NULL)
  for (file in c("version-1.rds", "version-2.rds")) {
    saved <- readRDS(test_path("saved", file))
    fit <- saved$results[[5]]
    expect_identical(confint(fit, "factor(cyl)"), confint(fit, 4:5))
    expect_identical(class(saved$region), "fab_region")
    for (f in list(confint, tidy, glance, printed, region_figure)) {
      expect_equal(f(saved$region), f(fresh$region), tolerance = 1e-7)
    }
    expect_invisible(plot(saved$region))
  }
})
