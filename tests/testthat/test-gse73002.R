read_small <- function(...) {
  testthat::expect_warning(
    data <- gse73002(...),
    "60 samples by 5",
    class = "fabcr_warning"
  )
  data
}

# An empty cache, and `file` in place of the real address.
local_source <- function(file, env = parent.frame()) {
  withr::local_envvar(
    R_USER_CACHE_DIR = withr::local_tempdir(.local_envir = env),
    FABCR_OFFLINE = "false",
    .local_envir = env
  )
  url <- paste0("file://", normalizePath(file, "/"))
  withr::local_options(fabcr.gse73002_url = url, .local_envir = env)
}

cached_files <- function() list.files(tools::R_user_dir("fabcr", "cache"))

test_that("every form of the file gives the same data", {
  for (open in list(gzfile, file)) {
    for (end in c("\n", "\r\n")) {
      for (start in list(raw(), as.raw(c(0xef, 0xbb, 0xbf)))) {
        expect_identical(read_small(local_series(, open, end, start)), made_up)
      }
    }
  }
  expect_identical(read_small(local_series(series_lines(""))), made_up)
  spaced <- gsub(" ", "\u00a0", series_lines("\" NULL\""), fixed = TRUE)
  expect_identical(read_small(local_series(spaced)), made_up)
})

test_that("a file goes through download, cache and analysis", {
  file <- local_series()
  local_source(file)
  expect_identical(read_small(), made_up)
  expect_identical(cached_files(), "GSE73002_series_matrix.txt.gz")
  unlink(file)
  withr::local_envvar(FABCR_OFFLINE = "true")
  study <- load_studies("gse73002.R")
  intervals <- study$analyse_study(read_small())

  imputed <- apply(made_up$x, 2, function(v) {
    replace(v, is.na(v), median(v, TRUE))
  })
  table <- coef(summary(lm(made_up$y ~ scale(imputed))))
  expected <- fab_interval(table[, 1], table[, 2], "laplace", 0.7)
  expect_near(ends(intervals$Laplace), ends(expected), 1e-12)
  ratio <- summary(expected)$ratio
  expect_near(
    study$summarise_study(intervals)[2, -1],
    c(mean(ratio < 1), ratio[[1]]),
    1e-9
  )
})

test_that("a bad download is never cached, and none is tried offline", {
  file <- local_series()
  local_source(file)
  withr::with_envvar(
    c(FABCR_OFFLINE = "true"),
    expect_refused(gse73002(), "OFFLINE")
  )
  writeBin(head(readBin(file, "raw", 1e6), -300), file)
  expect_refused(gse73002(), "cut off")
  unlink(file)
  expect_refused(gse73002(), "Could not download")
  expect_identical(cached_files(), character())
})

test_that("a foreign or damaged file is refused", {
  lines <- series_lines()
  refused <- function(lines, pattern) {
    expect_refused(gse73002(local_series(lines)), pattern)
  }
  refused("<html>Not found</html>", "not a GEO series matrix")
  refused(head(lines, -2), "cut off")
  refused(lines[-(6:7)], "`diagnosis`")
  refused(replace(lines, 13, "\"miR-3\"\t1\t2"), "line 13: 2 values for 60")
  refused(
    replace(lines, 13, chartr(".", ",", lines[[13]])),
    "line 13.*decimal point"
  )
})

test_that("the reader agrees with GEOquery", {
  skip_if_not_installed("GEOquery")
  file <- local_series()
  theirs <- suppressMessages(GEOquery::getGEO(filename = file, getGPL = FALSE))
  ours <- read_small(file)
  expect_equal(ours$x, t(Biobase::exprs(theirs)))
  expect_identical(ours$diagnosis, theirs[["diagnosis:ch1"]])
})
