# What a user can do with risk differences and risk ratios.

treated <- c(headache = 9, nausea = 16, rash = 0, dizziness = 1, fever = 0)
control <- c(headache = 8, nausea = 3, rash = 0, dizziness = 9, fever = 2)

settings <- expand.grid(
  name = names(risk_measures),
  exact = c(FALSE, TRUE),
  stringsAsFactors = FALSE
)

for (setting in split(settings, seq_len(nrow(settings)))) {
  is_ratio <- setting$name == "ratio"
  fit <- function(...) {
    risk_measures[[setting$name]]$fit(..., exact = setting$exact)
  }
  what <- paste(if (setting$exact) "exact" else "score", setting$name)
  result <- fit(treated, 24, control, 26)

  test_that(paste("the columns and methods of the", what, "agree"), {
    expect_named(result, names(fab_odds_ratio(1, 2, 1, 2)))
    shares <- get(if (is_ratio) "/" else "-")(treated / 24, control / 26)
    expect_near(result$estimate, shares)
    expect_false(any(is.nan(result$estimate)))
    expect_near(fab_pvalue(result, result$focal), 1, 1e-6)
    tidied <- tidy(result, classical = TRUE)
    expect_identical(tidied$p.value > 0.05, covers(result, as.double(is_ratio)))
    flat <- fit(treated, 24, control, 26, "flat")
    classical <- tidied[c("classical.low", "classical.high")]
    expect_near(classical, confint(flat), 1e-9)
    expect_near(tidied$classical.p.value, fab_pvalue(flat))
    # At the centre of a symmetric prior the two tests are the same.
    expect_near(tidied$p.value, tidied$classical.p.value, 0, 1e-9)
    expect_identical(
      confint(result, level = 0.8),
      confint(fit(treated, 24, control, 26, level = 0.8))
    )
    expect_lt(summary(result[1, ])$mean_ratio, 0.9)
  })

  test_that(paste("printing names the method of the", what), {
    expect_claim(result, if (setting$exact) "exact" else "approximate")
    method <- if (is_ratio) "corrected for skewness" else "Nurminen"
    method <- if (setting$exact) "unconditional test" else method
    expect_match(printed(result), method)
    guarded <- fit(1:5, 9, 2, 9, prior_guarded("gaussian"))
    for (shown in list(guarded, summary(guarded))) {
      expect_identical(grepl("[Ee]xact", printed(shown)), setting$exact)
      expect_identical(grepl("never outside", printed(shown)), !setting$exact)
    }
  })

  test_that(paste("awkward rows of the", what, "need no care"), {
    x1 <- c(0, 0, 5, 5, 0, NA, 1)
    x <- fit(x1, c(0, rep(5, 6)), c(2, 0, 6, 0, 6, 1, 1), 6)
    whole <- if (is_ratio) c(0, Inf) else c(-1, 1)
    expect_identical(c(x$lower[[1]], x$upper[[1]]), whole)
    expect_identical(x$estimate[[1]], NA_real_)
    expect_identical(c(x$lower[[5]], x$upper[[4]]), whole)
    expect_identical(x$upper[[2]] == Inf, is_ratio)
    expect_identical(which(is.na(x$lower)), 6L)
    expect_near(fab_pvalue(x)[c(1:3, 6)], c(1, 1, 1, NA))
    expect_near(fab_pvalue(x[7, ], c(whole, NA)), c(0, 0, NA), 1e-100)
    expect_identical(nrow(fit(numeric(), 5, numeric(), 6)), 0L)
    unknown <- fit(1:2, 5, 2, 6, prior_gaussian(location = c(NA, 0)))
    expect_identical(is.na(unknown$lower), c(TRUE, FALSE))
  })

  test_that(paste("each row of the", what, "keeps its own prior"), {
    wide <- prior_laplace(0.3, 0.1, "data")
    mixed <- fit(treated, 24, control, 26, list("horseshoe", nausea = wide))
    alone <- fit(treated[2], 24, control[2], 26, wide)
    bound <- rbind(result[1, ], alone, result[3:5, ])
    expect_identical(confint(mixed, level = 0.9), confint(bound, level = 0.9))
    file <- withr::local_tempfile()
    saveRDS(mixed, file)
    expect_identical(fab_pieces(readRDS(file)), fab_pieces(bound))
  })

  test_that(paste("the", what, "can be selected from"), {
    size <- if (is_ratio) 2 else 0.4
    chosen <- fab_select(result, top = 2, adjust = "fcr", size = size)
    row <- if (is_ratio) "dizziness" else "nausea"
    expect_near(confint(chosen), confint(result, row, 1 - 0.05 / 5), 1e-9)
    expect_identical(rownames(chosen), row)
    expect_match(printed(chosen), "false coverage rate")
    expect_refused(fab_select(result), "adjust = \"fcr\"")
  })

  test_that(paste("the", what, "can be drawn"), {
    withr::local_pdf(NULL)
    expect_silent(plot(result, values = TRUE))
    expect_silent(plot(result, "width"))
    expect_silent(plot(result, along = 1:5))
    expect_silent(plot(result, "pvalue", "fever"))
  })
}

test_that("results with different tests are not bound as one", {
  score <- fab_risk_difference(1, 5, 2, 6)
  exact <- fab_risk_difference(1, 5, 2, 6, exact = TRUE)
  expect_s3_class(rbind(score, score), "fab_interval")
  expect_identical(class(rbind(score, exact)), "data.frame")
  ratio <- fab_risk_ratio(1, 5, 2, 6)
  expect_identical(class(rbind(score, ratio)), "data.frame")
})

test_that("a table is read as for odds ratios, and says what it holds", {
  admissions <- aperm(UCBAdmissions, c("Gender", "Admit", "Dept"))
  odds <- fab_odds_ratio(admissions)
  result <- fab_risk_difference(admissions)
  expect_identical(as.data.frame(result)[1:4], as.data.frame(odds)[1:4])
  expect_match(
    printed(result),
    paste(
      "The risk of Admit = Admitted in group 1 (Gender = Male) minus that in",
      "group 2 (Gender = Female)."
    ),
    fixed = TRUE
  )
  shown <- printed(fab_risk_ratio(matrix(1:4, 2), exact = TRUE))
  expect_match(shown, "column 1 in group 1 (row 1) over that in", fixed = TRUE)
})

test_that("bad input is refused by name", {
  expect_refused(fab_risk_ratio(), "`x1` is needed")
  expect_refused(fab_risk_ratio(1, 5, 2), "`n2` is needed")
  expect_refused(fab_risk_ratio(matrix(1:4, 2), "flat"), "leave out `n1`")
  expect_refused(fab_risk_difference(6, 5, 2, 6), "`x1`.*at most `n1`")
  expect_refused(fab_risk_difference(1, 2e9, 2, 6), "`n1`")
  expect_refused(fab_risk_difference(1, 5, 2, 6, exact = NA), "`exact`")
  expect_refused(fab_risk_ratio(1, 5, 2, 6, prior_beta(1, 1)), "for counts")
  far <- prior_gaussian(location = 1000)
  expect_refused(fab_risk_ratio(1, 5, 2, 6, far), "logarithm of a ratio")
  expect_refused(fab_pvalue(fab_risk_difference(1, 5, 2, 6), 2), "-1 to 1")
  expect_refused(fab_pvalue(fab_risk_ratio(1, 5, 2, 6), -1), "at least 0")
})

test_that("an exact region that is too large is refused before any work", {
  x <- c(a = 1, b = 2)
  calls <- count_calls("run_rust", {
    expect_refused(
      fab_risk_ratio(x, 9, 2, c(9, 2001), "adaptive", exact = TRUE),
      "2,000 trials.*row 2 \\(b\\).*score interval"
    )
  })
  expect_identical(calls, 0)
  largest <- fab_risk_difference(20, 2000, 1, 3, exact = TRUE)
  expect_lt(largest$upper, 0.1)
})

test_that("a guard keeps a score region inside the classical one", {
  wrong <- prior_gaussian(0.01, -0.5, "data")
  for (measure in risk_measures) {
    fit <- function(...) measure$fit(c(5, 30, 55), 60, 10, 70, ...)
    outer <- fit("flat", 0.995)
    expect_near(fit(prior_guarded(wrong))$lower[2:3], outer$lower[2:3], 1e-9)
    expect_true(all(fit(wrong)$lower[2:3] < outer$lower[2:3]))
  }
})

test_that("one large exact row can be stopped", {
  stopped <- function() {
    setTimeLimit(elapsed = 0.3)
    on.exit(setTimeLimit())
    fab_risk_difference(600, 2000, 500, 2000, prior_student_t(3), exact = TRUE)
  }
  expect_error(stopped(), "time limit")
})
