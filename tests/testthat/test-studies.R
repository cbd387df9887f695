study <- load_studies("simulation.R", "gse73002.R", "figures.R")

test_that("credible regions match the Gaussian closed form", {
  z <- c(-30, 0, 1.234)
  half <- qnorm(0.95) / sqrt(2)
  regions <- study$hpd_regions(
    z,
    z / 2 + half * c(0.98, -1.02, 0),
    "gaussian",
    0.9
  )
  expect_near(regions$width, 2 * half, 1e-3)
  expect_identical(regions$covered, c(1, 0, 1))
})

test_that("credible regions cover when the truth is drawn from the prior", {
  withr::local_seed(1)
  truth <- rnorm(3000) * abs(rcauchy(3000))
  regions <- study$hpd_regions(rnorm(3000, truth), truth, "horseshoe", 0.9)
  expect_coverage(regions$covered, 0.9)
})

test_that("with no nodewise penalty the desparsified lasso is least squares", {
  skip_if_not_installed("glmnet")
  withr::local_seed(2)
  x <- matrix(rnorm(200), 50)
  y <- rnorm(50, x[, 1])
  fit <- study$desparsified_lasso(x, y, study$nodewise_residuals(x, 0), 2)
  expect_near(fit$estimate, coef(lm(y ~ 0 + x)), 1e-7)
  expect_near(fit$se, 2 * sqrt(diag(solve(crossprod(x)))), 1e-7)
})

test_that("the simulation separates the three priors", {
  withr::local_seed(3)
  results <- study$run_simulation(c(-2, 8), 40, with_lasso = FALSE)
  fab <- subset(results, family == "FAB")
  ratio <- fab$width / subset(results, method == "z")$width
  expect_near(fab$coverage, 0.9, 4 * fab$coverage_se)
  expect_true(all(ratio[fab$log_scale < 0] < 0.9))
  expect_gt(ratio[[2]], 100)
  expect_near(ratio[c(4, 6)], c(1.39, 1), 0.02)
})

test_that("offline, the study says that it is a stand-in", {
  withr::local_envvar(FABCR_OFFLINE = "true")
  withr::local_seed(4)
  loaded <- study$load_study()
  expect_false(loaded$real)
  expect_identical(dim(loaded$data$x), c(4113L, 2540L))
  expect_identical(sum(loaded$data$y), 1280)
})
