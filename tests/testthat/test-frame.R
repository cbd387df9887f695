example <- function() {
  prior <- list(prior_laplace(location = 1:4), c = "gaussian")
  fab_interval(c(a = 3, b = 1, c = 4, d = 2), 1, prior, df = c(3, 5, 8, Inf))
}

# The p-value at an end is alpha only under the row's own prior and df.
expect_own_priors <- function(x) {
  testthat::expect_s3_class(x, "fab_interval")
  testthat::expect_equal(unname(fab_pvalue(x, x$lower)), rep(0.05, nrow(x)))
}

test_that("subsets and joins keep each row's prior", {
  x <- example()
  x$extra <- 4:1
  others <- list(
    x[4:1, ],
    x[c("d", "c", "d"), ],
    x[-1, ],
    x[x$estimate > 1, ],
    head(x, 3),
    tail(x, 2),
    subset(x, estimate < 4),
    x[1:6],
    x[, 1:6],
    x[2:3, 6:1],
    rbind(x[3:4, ], x),
    split(x, 1:2)[[2]],
    unique(x),
    x[order(x$upper), ],
    rbind(fab_interval(1, 1), fab_interval(2:3, 1, "laplace", df = 4))
  )
  for (other in others) {
    expect_own_priors(other)
  }
  expect_identical(fab_prior(x[4:1, ], "b"), prior_laplace(location = 2))
  expect_identical(fab_prior(x, 3), prior_gaussian())
  expect_identical(x[2, "lower"], x$lower[[2]])
  expect_identical(nrow(confint(x[0, ], level = 0.5)), 0L)
  expect_refused(fab_prior(x), "`row`")
})

test_that("anything else gives a plain data frame", {
  x <- example()
  edited <- x
  edited$lower <- exp(edited$lower)
  swapped <- x
  swapped[1:2, ] <- x[2:1, ]
  others <- list(
    x[c("lower", "upper")],
    x[c(1, NA), ],
    edited,
    swapped,
    as.data.frame(x),
    merge(x, data.frame(estimate = 4:1, z = 1:4)),
    within(x, se <- 2 * se),
    rbind(x, fab_interval(1, 1, level = 0.5)),
    setNames(x, letters[1:6])
  )
  for (other in others) {
    expect_identical(class(other), "data.frame")
  }
  file <- withr::local_tempfile()
  write.csv(x, file)
  expect_equal(read.csv(file, row.names = 1), as.data.frame(x))
})

test_that("rows that were reordered behind our back are noticed", {
  x <- example()
  moved <- lapply(x, rev)
  attributes(moved) <- attributes(x)
  expect_refused(fab_pvalue(moved), "altered")
  expect_output(print(moved), "estimate")
})

test_that("rows that were sorted in place keep their own answers", {
  skip_if_not_installed("data.table")
  makers <- list(
    example,
    function() fab_means(weight ~ feed, chickwts),
    function() fab_interval(c(b = 3, a = 1, b = 2, c = NA, d = NA), 1),
    function() fab_binomial(c(u = 5, v = 0, w = 0), 9, prior_beta(1:3, 2))
  )
  for (make in makers) {
    sorted <- make()
    data.table::setorder(sorted, estimate)
    expected <- make()[rownames(sorted), ]
    expect_false(identical(rownames(sorted), rownames(make())))
    expect_identical(tidy(sorted, TRUE, 0.9), tidy(expected, TRUE, 0.9))
    expect_identical(fab_prior(sorted, 1), fab_prior(expected, 1))
    expect_identical(sorted[2:1, ], expected[2:1, ])
  }
})

test_that("rows that were bound or overwritten by other code are refused", {
  skip_if_not_installed("data.table")
  bound <- do.call(
    rbind.data.frame,
    list(fab_interval(1, 1, df = 3), fab_interval(2, 1, df = 30))
  )
  expect_refused(tidy(bound, conf.level = 0.9), "altered")
  expect_refused(confint(bound, 1), "altered")
  expect_match(printed(bound), "only as a data frame")
  expect_identical(class(bound[2, ]), "data.frame")
  for (column in c("estimate", "se", "focal", "lower", "upper")) {
    x <- fab_interval(1:3, 1)
    data.table::set(x, 2L, column, 9)
    expect_refused(confint(x), "altered")
  }
})

test_that("a result does not change with the table that it was made from", {
  skip_if_not_installed("data.table")
  table <- data.table::data.table(df = c(30, 3), location = c(5, 0))
  x <- fab_interval(1:2, 1, prior_laplace(1, table$location), df = table$df)
  data.table::setorder(table, df)
  expect_own_priors(x)

  table <- data.table::data.table(id = c("b", "a", "a"), df = c(30, 3, 5))
  named <- fab_interval(setNames(1:3, table$id), 1)
  y <- c(a = 1, b = 2, c = 3)
  mixed <- fab_interval(y, 1, list(c = "flat"), df = table$df)
  data.table::setorder(table, df)
  expect_identical(rownames(confint(named)), c("b", "a", "a"))
  expect_own_priors(mixed)
  one <- data.table::data.table(df = 3, location = 5)
  x <- fab_interval(1:2, 1, prior_laplace(1, one$location), df = one$df)
  data.table::set(one, 1L, names(one), list(30, 0))
  expect_own_priors(x)
})

test_that("bound results make the weakest of their claims", {
  exact <- fab_interval(1, 1)
  learnt <- fab_interval(1:9, 1, "adaptive")
  logistic <- fab_coef(glm(am ~ wt, binomial, mtcars))
  expect_claim(rbind(exact, logistic), "asymptotic")
  expect_claim(rbind(exact, learnt), "exact if the rows are independent")
  expect_claim(rbind(exact, fab_means(weight ~ feed, chickwts)[1:6]), "exact")
  expect_own_priors(rbind(logistic, learnt, exact))
})

test_that("further fields of the record are kept, and must agree to bind", {
  with_field <- function(x, value) {
    method <- c(record_of(x), list(unit = value))
    new_fab_interval(c(x), NULL, method)
  }
  days <- with_field(fab_poisson(1:2, 3), "days")
  expect_match(printed(rbind(days, at_level(days, 0.95))[2, ]), "per day")
  expect_match(printed(at_level(days, 0.5)), "per day")
  hours <- with_field(fab_poisson(1:2, 3), "hours")
  expect_identical(class(rbind(days, hours)), "data.frame")
})

test_that("another level is computed with the same priors", {
  x <- fab_binomial(c(a = 1, b = 7), 20, prior_beta(1:2, 9))
  again <- fab_binomial(c(a = 1, b = 7), 20, prior_beta(1:2, 9), level = 0.8)
  expect_identical(confint(x, level = 0.8), confint(again))
  expect_identical(tidy(x, conf.level = 0.8)$conf.low, again$lower)
})

test_that("printing is short, and reports gaps", {
  expect_lt(length(capture.output(fab_interval(1:20000, 1))), 20)
  expect_snapshot({
    fab_interval(c(near = 0.5, far = 21), 1, df = 3)
    summary(example())
    fab_poisson(c(0, 7), 2)
  })
})
