# A file's name starts with its layer. It may use its own and those before it.
layers <- c(
  "extendr",
  "base",
  "prior",
  "likelihood",
  "learn",
  "result",
  "procedure",
  "estimates",
  "interval",
  "lm",
  "region",
  "plot",
  "data",
  "help"
)

package_code <- function() {
  folders <- testthat::test_path("../..", c("R", "00_pkg_src/fabcr/R"))
  paths <- list.files(folders, "[.]R$", full.names = TRUE)
  testthat::skip_if(length(paths) == 0, "The sources are not at hand.")
  lapply(setNames(paths, basename(paths)), parse)
}

file_definitions <- function(code) {
  lapply(code, function(lines) {
    is_assignment <- function(line) is_call_to(line, "<-")
    targets <- lapply(Filter(is_assignment, as.list(lines)), `[[`, 2)
    as.character(Filter(is.name, targets))
  })
}

# Whether each R file uses something that each other one defines.
file_uses <- function() {
  testthat::skip_if_not_installed("codetools")
  code <- package_code()
  defined <- file_definitions(code)
  used <- lapply(code, function(lines) {
    unlist(lapply(Filter(is.call, as.list(lines)), function(line) {
      codetools::findGlobals(as.function(list(line[[length(line)]])))
    }))
  })
  sapply(defined, function(own) vapply(used, function(x) any(x %in% own), NA))
}

test_that("no file uses a later layer, and no cycle holds more than 4", {
  uses <- file_uses()
  layer <- match(sub("-.*", "", rownames(uses)), layers)
  expect_false(anyNA(layer))
  upward <- which(uses & outer(layer, layer, `<`), arr.ind = TRUE)
  expect_identical(
    paste(rownames(uses)[upward[, 1]], colnames(uses)[upward[, 2]]),
    character()
  )
  reaches <- uses | diag(nrow(uses)) == 1
  for (step in seq_len(log2(nrow(uses)) + 1)) {
    reaches <- reaches %*% reaches > 0
  }
  expect_identical(names(which(rowSums(reaches & t(reaches)) > 4)), character())
})

test_that("no name is defined twice", {
  names <- unlist(file_definitions(package_code()))
  expect_identical(unname(names[duplicated(names)]), character())
})

test_that("an unknown family or likelihood is an error", {
  prior <- structure(list(family = "new", scale = 1), class = "fab_prior")
  counted <- function(prior) fab_poisson(1, 1, prior)
  for (f in list(print, plot, prior_guarded, counted)) {
    expect_refused(f(prior), "family is not known")
  }
  result <- fab_poisson(3)
  attr(result, "fab")$model <- "geometric"
  expect_refused(confint(result), "\"geometric\" is not known")
  input <- likelihoods$poisson$input(result, attr(result, "fab"))
  expect_refused(run_rust(rust_regions, list(input), 0.95), "likelihood")
})

test_that("a description cannot leave out what has no safe default", {
  expect_error(normal_family("new", proper = TRUE, tail_df = 1), "tails")
  expect_error(new_likelihood("x"), "input")
  expect_error(new_learner(identity), "input")
  expect_error(new_procedure(), "notes")
  gallery <- vapply(prior_gallery(), `[[`, "", "family")
  normal <- Filter(function(family) "normal" %in% family$uses, families)
  expect_setequal(c(gallery, "adaptive"), names(normal))
})

test_that("a field that the package reaches by part of its name is an error", {
  expect_error(
    withCallingHandlers(
      is_flat(structure(list(family.name = "flat"), class = "fab_prior")),
      warning = refuse_partial_match
    ),
    "Partial match in prior\\$family"
  )
})
