fits <- list(difference = fab_risk_difference, ratio = fab_risk_ratio)

wave <- function(rows) {
  n <- sample(150:250, rows, TRUE)
  u <- seq_len(rows) / rows
  risk <- 0.25 + 0.2 * sin(6 * u)
  list(x1 = rbinom(rows, n, risk), x2 = rbinom(rows, n, 0.2), n = n, u = u)
}

for (name in names(fits)) {
  test_that(paste("a learnt prior for a", name, "ignores its row's counts"), {
    withr::local_seed(1)
    # The fewest that can learn, rows left out one at a time, and folds.
    for (rows in c(5, 20, 104)) {
      d <- wave(rows)
      priors <- list(
        prior_adaptive(covariates = d$u),
        prior_adaptive("gaussian"),
        prior_adaptive(near = d$u)
      )
      for (prior in priors) {
        n <- d$n[[3]]
        results <- lapply(list(c(40, 50), c(0, 0), c(n, 0)), function(own) {
          x1 <- replace(d$x1, 3, own[[1]])
          fits[[name]](x1, d$n, replace(d$x2, 3, own[[2]]), d$n, prior)
        })
        own <- lapply(results, fab_prior, 3)
        expect_identical(own[[1]]$units, "data")
        expect_identical(own[-1], own[c(1, 1)])
        # The other rows do learn from it.
        expect_false(identical(results[[1]]$lower[-3], results[[3]]$lower[-3]))
      }
    }
  })

  test_that(paste("nor does the unit of a", name, "follow its row's counts"), {
    # The third row's standard error decides the median one.
    n <- c(20, 20, 400, 1e6, 1e6)
    learnt <- function(own) {
      x <- c(9, 11, own, 5e5, 499500)
      fab_prior(fits[[name]](x, n, replace(n / 2, 3, own), n, "adaptive"), 3)
    }
    expect_identical(learnt(1), learnt(200))
  })

  test_that(paste("covariates and neighbours narrow a", name), {
    withr::local_seed(2)
    d <- wave(80)
    width <- function(prior) {
      summary(fits[[name]](d$x1, d$n, d$x2, d$n, prior))$mean_ratio
    }
    plain <- width("adaptive")
    expect_lt(width(prior_adaptive(near = d$u)), plain - 0.03)
    expect_lt(width(prior_adaptive(covariates = sin(6 * d$u))), plain - 0.03)
  })

  test_that(paste("an empty arm or an NA teaches nothing of a", name), {
    x1 <- c(3, 9, 4, 0, 12, 7)
    some <- fits[[name]](x1, 40, 6, 40, "adaptive")
    all <- fits[[name]](c(x1, 0, NA), c(rep(40, 6), 0, 40), 6, 40, "adaptive")
    expect_identical(ends(all)[1:6, ], ends(some))
    expect_identical(all$pieces[7:8], c(1L, NA))
    expect_warned(fits[[name]](1:3, 9, 2, 9, "adaptive"), "Too few rows")
  })

  test_that(paste("a learnt prior does not bury a clear", name), {
    x1 <- c(rep(c(2, 3, 4), 10), 19)
    for (exact in c(FALSE, TRUE)) {
      result <- fits[[name]](x1, 60, 3, 60, "adaptive")[31, ]
      prior <- fab_prior(result)
      result <- fits[[name]](19, 60, 3, 60, prior, exact = exact)
      expect_gt(result$lower, if (name == "ratio") 1 else 0)
    }
  })
}

test_that("learning works as well where the differences are tiny", {
  withr::local_seed(3)
  x1 <- rpois(40, 200)
  x2 <- rpois(40, 100)
  scaled <- function(n) {
    n * confint(fab_risk_difference(x1, n, x2, n, "adaptive"))
  }
  expect_near(scaled(1e9), scaled(1e7), 0.01)
})
