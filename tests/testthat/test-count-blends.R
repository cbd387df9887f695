blend_of <- function(make, weights, first, second) {
  parts <- Map(make, numbers(first), numbers(second))
  do.call(prior_blend, c(parts, list(weights = numbers(weights))))
}

careful <- prior_blend(
  prior_beta(50, 950),
  prior_beta(1, 1),
  weights = c(49, 1)
)

test_that("the reference rows agree", {
  check <- function(table, solve) {
    for (row in split(table, seq_len(nrow(table)))) {
      result <- solve(row)
      expect_near(ends(result), ends(row), 0, 1e-8)
      expect_identical(result$pieces, row$pieces)
    }
  }
  check(reference("binomial-mixture"), function(d) {
    fab_binomial(d$x, d$n, blend_of(prior_beta, d$weights, d$a, d$b), d$level)
  })
  check(reference("poisson-mixture"), function(d) {
    prior <- blend_of(prior_gamma, d$weights, d$shape, d$rate)
    fab_poisson(d$x, d$exposure, prior, d$level)
  })
})

test_that("a blend's p-value is the sum that defines it", {
  k <- 0:60
  marginal <- choose(60, k) *
    (0.98 *
      exp(lbeta(50 + k, 1010 - k) - lbeta(50, 950)) +
      0.02 * beta(1 + k, 61 - k))
  for (null in c(0.01, 0.07, 0.2, 0.6)) {
    ratio <- marginal / dbinom(k, 60, null)
    expected <- vapply(
      ratio,
      function(r) sum(dbinom(k, 60, null)[ratio >= r]),
      1
    )
    expect_near(
      fab_pvalue(fab_binomial(k, 60, careful), null),
      expected,
      0,
      1e-9
    )
  }
})

test_that("blends nest, drop empty components, and run along the rows", {
  one <- prior_gamma(c(2, 20, NA), 3)
  two <- prior_gamma(0.5, 0.01)
  nested <- prior_blend(
    prior_blend(one, two, weights = 1:2),
    one,
    weights = c(3, 1)
  )
  result <- fab_poisson(c(4, 40, 1), 2, nested)
  plain <- prior_blend(one, two, prior_gamma(9, 9), weights = c(1, 1, 0))
  expect_near(ends(result), ends(fab_poisson(c(4, 40, 1), 2, plain)), 0, 1e-12)
  expect_identical(result$pieces[[3]], NA_integer_)
  alone <- fab_poisson(40, 2, fab_prior(result, 2), 0.8)
  expect_near(confint(result[2:1, ], 1, 0.8), confint(alone))
  expect_identical(
    ends(fab_poisson(1:3, 2, prior_blend(two, weights = 5))),
    ends(fab_poisson(1:3, 2, two))
  )
})

test_that("a blend is checked, printed and drawn", {
  beta <- prior_beta(1, 2)
  expect_refused(prior_blend(beta, prior_gamma(1, 1), weights = 1:2), "all by")
  expect_refused(prior_blend(beta, beta, 1:2), "must be named")
  expect_refused(prior_blend(beta, beta, weights = 1), "each of the 2")
  expect_refused(prior_blend(prior_gamma(1, 0), weights = 1), "positive `rate`")
  expect_refused(fab_interval(1, 1, careful), "for counts")
  expect_refused(
    fab_poisson(1, 1, careful),
    "prior_gamma.*prior_blend.*prior_adaptive.*flat.*jeffreys.*adaptive"
  )
  expect_output(print(careful), "weights 0.98 and 0.02.*0.98 +50 +950 +0.05")
  curve <- prior_figure(careful, "jeffreys")$layers[[1]]$data
  expect_near(curve$y, 0.98 * dbeta(curve$x, 50, 950) + 0.02, 0, 1e-12)
})
