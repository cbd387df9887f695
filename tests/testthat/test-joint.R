families <- function(scale = 1, location = 0) {
  list(
    horseshoe = prior_horseshoe(scale, location),
    gaussian = prior_gaussian(scale, location),
    cauchy = prior_student_t(1, scale, location),
    laplace = prior_laplace(scale, location),
    beta_prime = prior_beta_prime(2, 0.3, scale, location)
  )
}

test_that("the reference rows agree, in any coordinates", {
  withr::local_seed(1)
  table <- reference("joint")
  for (row in split(table, seq_len(nrow(table)))) {
    y <- numbers(row$estimate)
    d <- length(y)
    for (map in list(diag(d), matrix(rnorm(d^2), d) * 10^runif(d, -8, 8))) {
      centre <- if (isSymmetric(map)) numeric(d) else c(map %*% rnorm(d))
      move <- function(x) c(centre + map %*% x)
      prior <- families(row$scale, centre)[[row$family]]
      region <- fab_joint(
        move(y),
        prior = prior,
        vcov = tcrossprod(map),
        df = row$df
      )
      expect_near(
        fab_pvalue(region, move(numbers(row$null))),
        row$p_value,
        0,
        1e-7
      )
      if (row$df == Inf) {
        expect_near(region$focal, move(numbers(row$focal)), 0, 1e-7)
      }
      expect_near(fab_pvalue(region, region$focal), 1, 1e-7)
    }
  }
})

test_that("one parameter gives the interval", {
  cases <- expand.grid(
    y = c(0, 0.3, -4, 42),
    df = c(3, Inf),
    scale = c(0.05, 1)
  )
  gaps <- 0
  for (case in split(cases, seq_len(nrow(cases)))) {
    for (prior in families(case$scale)) {
      region <- fab_joint(case$y, prior = prior, vcov = 4, df = case$df)
      interval <- fab_interval(case$y, 2, prior, df = case$df)
      expect_near(c(region$focal, confint(region)), ends(interval), 2e-8)
      expect_identical(region$pieces, interval$pieces)
      expect_near(region$volume_ratio, summary(interval)$ratio, 1e-8)
      null <- c(-3, 0, 1, 30)
      expect_near(fab_pvalue(region, null), fab_pvalue(interval, null), 0, 1e-7)
      gaps <- gaps + (region$pieces > 1)
    }
  }
  expect_gt(gaps, 0)
})

fit <- lm(yield ~ block + N + K, npk)
blocks <- paste0("block", 2:6)

test_that("the flat prior gives the F ellipsoid and Scheffe's bounds", {
  region <- fab_joint(fit, "block", "flat", 0.9)
  covariance <- vcov(fit)[blocks, blocks]
  half <- sqrt(5 * qf(0.9, 5, 16) * diag(covariance))
  expect_near(confint(region), coef(fit)[blocks] + half %o% c(-1, 1), 1e-10)
  expect_near(region$classical, confint(region), 1e-10)
  expect_near(region$volume_ratio, 1, 1e-10)
  expect_identical(region$focal, coef(fit)[blocks])
  null <- rbind(1:5, c(3, 7, -4, -3, 2))
  distance <- mahalanobis(null, coef(fit)[blocks], covariance)
  expected <- pf(distance / 5, 5, 16, lower.tail = FALSE)
  expect_near(fab_pvalue(region, null), expected, 0, 1e-10)
})

test_that("the p-value at the prior's centre is the F test's", {
  expected <- drop1(fit, test = "F")["block", "Pr(>F)"]
  for (prior in c(families(0.3), list(prior_gaussian(0)))) {
    expect_near(
      fab_pvalue(fab_joint(fit, "block", prior), 0),
      expected,
      0,
      1e-10
    )
  }
})

test_that("the region does not depend on the coding, or on redundant rows", {
  region <- fab_joint(fit, "block")
  summed <- fab_joint(
    update(fit, contrasts = list(block = "contr.sum")),
    "block"
  )
  expect_near(summed$volume_ratio, region$volume_ratio, 1e-8)
  differences <- (contr.sum(6) - rep(contr.sum(6)[1, ], each = 6))[-1, ]
  expect_near(confint(summed, L = unname(differences)), confint(region), 1e-7)

  pairs <- t(combn(6, 2, function(i) diag(6)[i[[2]], -1] - diag(6)[i[[1]], -1]))
  covariance <- pairs %*% vcov(fit)[blocks, blocks] %*% t(pairs)
  all <- fab_joint(c(pairs %*% region$estimate), vcov = covariance, df = 16)
  expect_identical(all$rank, 5L)
  expect_near(all$volume_ratio, region$volume_ratio, 1e-8)
  expect_near(confint(all), confint(region, L = pairs), 1e-7)
  expect_near(
    fab_pvalue(all, c(pairs %*% 1:5)),
    fab_pvalue(region, 1:5),
    0,
    1e-9
  )
  expect_warned(p <- fab_pvalue(all, 1:15), "linear relations")
  expect_identical(p, 0)
  expect_refused(
    fab_joint(all$estimate, vcov = covariance, prior = prior_laplace(1, 2)),
    "does not obey"
  )
})

test_that("pairwise differences from emmeans give the factor's region", {
  skip_if_not_installed("emmeans")
  region <- fab_joint(pairs(emmeans::emmeans(fit, "block")))
  expect_near(region$volume_ratio, fab_joint(fit, "block")$volume_ratio, 1e-8)
  printed <- paste(capture.output(region), collapse = " ")
  expect_match(printed, "15 parameters of rank 5")
  expect_false(grepl("Tukey", printed))
})

test_that("p-values are uniform, at 3 residual df and at Inf", {
  withr::local_seed(2)
  truth <- c(1.5, -1, 0.5)
  input <- joint_input(fab_joint(
    truth,
    vcov = diag(3),
    prior = prior_horseshoe(0.3)
  ))
  for (df in c(3, Inf)) {
    input$df <- df
    p <- replicate(4000, {
      s <- if (df < Inf) sqrt(rchisq(1, df) / df) else 1
      input$whitened <- rnorm(3, truth) / s
      run_rust(rust_joint_p_values, input, truth / s)
    })
    expect_gt(ks.test(p, "punif")$p.value, 0.01)
    expect_coverage(p > 0.05, 0.95)
  }
})

test_that("the bounds and the volume agree with a grid", {
  covariance <- rbind(c(1, 1.2), c(1.2, 4))
  cases <- list(
    list(c(1, -2), "horseshoe", Inf),
    list(c(0, 0), "laplace", 8),
    list(c(3, 9), prior_gaussian(0.3), 3),
    list(c(21, 20), "horseshoe", 3)
  )
  for (case in cases) {
    region <- fab_joint(case[[1]], , case[[2]], 0.95, covariance, case[[3]])
    bounds <- confint(region)
    step <- (bounds[, 2] - bounds[, 1]) / 90
    axes <- lapply(1:2, function(j) bounds[j, 1] + step[[j]] * (-10:99 + 0.5))
    grid <- unname(as.matrix(expand.grid(axes)))
    inside <- grid[fab_pvalue(region, grid) > 0.05, ]
    expect_near(
      (t(apply(inside, 2, range)) - bounds) / step,
      c(1, 1, -1, -1),
      0.5 + 1e-9
    )
    ellipse <- pi * 2 * qf(0.95, 2, case[[3]]) * sqrt(det(covariance))
    expect_near(
      nrow(inside) * prod(step) / ellipse,
      region$volume_ratio,
      0,
      0.005
    )
    outline <- region_figure(region)$layers[[3]]$data
    expect_near(fab_pvalue(region, unname(outline[c("x", "y")])), 0.05, 1e-7)
    expect_near(
      vapply(outline[c("x", "y")], range, c(0, 0)),
      t(bounds),
      max(step) / 30
    )
  }
})

# The figures are from a separate simulation, with the truth 0 and 4 se out.
test_that("the horseshoe's expected volumes are the known ones", {
  expected <- rbind(c(0.64, 1.08), c(0.23, 0.70), c(0.035, 0.22))
  for (i in 1:3) {
    d <- c(2, 5, 10)[[i]]
    distance <- seq(0.125, 10, 0.25)
    volume <- vapply(
      distance,
      function(r) fab_joint(c(r, numeric(d - 1)), vcov = diag(d))$volume_ratio,
      1
    )
    mean_volume <- function(truth) {
      weighted.mean(volume, distance * dchisq(distance^2, d, truth^2))
    }
    expect_near(c(mean_volume(0), mean_volume(4)), expected[i, ], 0.002, 0.03)
  }
})

test_that("nothing overflows with 1000 parameters, or far from the prior", {
  withr::local_seed(3)
  region <- fab_joint(rnorm(1000), vcov = diag(1000), df = 500)
  expect_lt(region$log_volume_ratio, -500)
  expect_true(all(is.finite(confint(region))))
  expect_output(print(region), "Volume: [0-9.]+e-[0-9]{3} times.*990 more")
  for (df in c(4, Inf)) {
    far <- fab_joint(c(3e8, 4e8), vcov = diag(2), df = df)
    expect_near(confint(far), far$classical, 1e-6)
    expect_near(far$volume_ratio, 1, 1e-6)
  }
  expect_identical(
    fab_pvalue(far, rbind(c(1e300, 0), c(Inf, 1), NA)),
    c(0, 0, NA)
  )
})

test_that("`parm` takes terms, and what has no region is refused", {
  expect_named(fab_joint(fit)$estimate, c(blocks, "N1", "K1"))
  expect_named(fab_joint(fit, c("K", "block3"))$estimate, c("K1", "block3"))
  placed <- fab_joint(fit, c("K", "N"), prior_gaussian(location = 1:8))
  expect_identical(fab_prior(placed)$location, c(8, 7))
  expect_identical(
    fab_pvalue(placed, c(N1 = 1, K1 = 2)),
    fab_pvalue(placed, 2:1)
  )
  expect_refused(fab_pvalue(placed, c(N1 = 1, P1 = 2)), "but not \"K1\"")
  expect_refused(fab_joint(fit, "P"), "not there")
  expect_refused(fab_joint(lm(mpg ~ wt + I(2 * wt), mtcars)), "I\\(2.*aliased")
  expect_refused(fab_joint(1:2, vcov = diag(2), df = 3:4), "different degrees")
  expect_refused(fab_joint(1:2), "`vcov` is needed")
  expect_refused(fab_joint(1:2, vcov = rbind(1:2, 2:1)), "negative variance")
  expect_refused(fab_joint(1:2, vcov = rbind(1:0, 1)), "symmetric")
  expect_refused(fab_joint(fit, prior = "adaptive"), "scale mixture")
  expect_refused(fab_joint(fit, prior = prior_tilt(1)), "scale mixture")
  expect_refused(
    fab_joint(fit, prior = prior_laplace(1, 0, "data")),
    "se units"
  )
  expect_refused(fab_joint(fit, prior = prior_laplace(1:7)), "one `scale`")
  expect_refused(fab_joint(fit, prior = prior_guarded("laplace")), "guarded")
})

test_that("a region prints, tidies and draws beside the classical one", {
  region <- fab_joint(fit, c("N", "K"))
  expect_output(print(region), "exact \\(F with 2 and 16 df\\)")
  other <- fab_joint(fit, c("N", "K"), level = 0.8)
  expect_identical(tidy(region, conf.level = 0.8), tidy(other))
  expect_identical(
    confint(region, "K1", 0.8),
    confint(other)[2, , drop = FALSE]
  )
  expect_identical(glance(region)$volume.ratio, region$volume_ratio)
  skip_if_not_installed("ggplot2")
  withr::local_pdf(NULL)
  for (region in list(other, fab_joint(fit, level = 0.8))) {
    expect_identical(expect_silent(plot(region)), region)
    made <- ggplot2::autoplot(region)
    expect_match(made$labels$title, "80%")
    expect_silent(print(made))
  }
})
