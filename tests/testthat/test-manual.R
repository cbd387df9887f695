# The manual's examples that only some machines can knit, and the figures that
# its prose states.

run_example <- function(file) {
  withr::local_pdf(NULL)
  load_studies(file)
}

test_that("the event study says what the vignette says of it", {
  skip_if_not_installed("fixest")
  study <- run_example("event-study.R")
  result <- study$by_period
  expect_near(result$estimate, coef(study$event_study)[-1], 1e-12)
  expect_identical(c(1:4, 6:10)[result$lower > 0 | result$upper < 0], 7:10)
  expect_near(glance(result)$mean.ratio, 0.94, 0.005)
  wald <- fixest::wald(study$event_study, "period::[1-4]:", print = FALSE)
  expect_near(glance(study$before)$p.value, wald$p, 1e-6)
  expect_near(wald$p, 0.44, 0.005)
})

test_that("the marginal effects are those that the vignette quotes", {
  skip_if_not_installed("MASS")
  skip_if_not_installed("marginaleffects")
  study <- run_example("marginal-effects.R")
  row <- tidy(study$differences["ht", ], classical = TRUE)
  quoted <- c(
    estimate = 31, conf.low = 2, conf.high = 54,
    classical.low = 4, classical.high = 57
  )
  expect_near(100 * unlist(row[names(quoted)]), quoted, 0.5)
})

test_that("the README's gains for counts are right", {
  skip_if_not_installed("metadat")
  skip_if_not_installed("mlmRev")
  gains <- function(solve, scale = identity) {
    width <- function(result) scale(result$upper) - scale(result$lower)
    learnt <- solve("adaptive")
    over_flat <- width(learnt) / width(solve("flat"))
    c(glance(learnt)$mean.ratio, mean(over_flat[is.finite(over_flat)]))
  }
  use <- with(mlmRev::Contraception, table(district, use))
  shares <- function(prior) fab_binomial(use[, "Y"], rowSums(use), prior)
  expect_near(gains(shares), c(0.92, 0.97), 0.005)
  trials <- metadat::dat.lau1992
  by <- function(f) {
    function(prior) f(trials$ai, trials$n1i, trials$ci, trials$n2i, prior)
  }
  expect_near(gains(by(fab_risk_difference)), c(0.87, 0.87), 0.005)
  expect_near(gains(by(fab_odds_ratio), log), c(0.87, 0.96), 0.005)
})

test_that("the help's widths for unequal exposures are right", {
  extremes <- function(prior) {
    vapply(c(1, 10, 1e3, 1e6), function(exposure) {
      result <- fab_rate_ratio(1:99, 1, 99:1, exposure, prior)
      range(summary(result)$ratio)
    }, numeric(2))
  }
  plain <- extremes("horseshoe")
  guarded <- extremes(prior_guarded("horseshoe"))
  strong <- extremes(prior_guarded("horseshoe", 0.25))
  expect_near(plain[2, ], c(1.16, 1.21, 1.34, 1.45), 0.005)
  expect_near(guarded[2, ], c(1.16, 1.19, 1.25, 1.26), 0.005)
  expect_near(strong[2, ], c(1.12, 1.07, 1.07, 1.11), 0.005)
  expect_near(c(plain[1, 1], strong[1, 1]), c(0.85, 0.91), 0.005)
})

test_that("the default prior never changes which estimates are significant", {
  y <- exp(seq(0, 5, by = 0.02))
  for (df in c(1, 3, Inf)) {
    result <- fab_interval(y, 1, df = df)
    expect_identical(result$lower > 0, y > qt(0.975, df))
  }
})
