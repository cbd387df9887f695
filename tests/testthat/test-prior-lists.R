x <- c(a = 3, b = 4, c = 9, d = 0, e = 14, f = 6, g = 2)
routes <- list(
  normal = function(x, ...) fab_interval(x, 2, ...),
  binomial = function(x, ...) fab_binomial(x, 30, ...),
  poisson = function(x, ...) fab_poisson(x, 2, ...),
  odds = function(x, ...) fab_odds_ratio(x, 30, 5, 40, ...),
  rates = function(x, ...) fab_rate_ratio(x, 3, 5, 4, ...)
)
informed <- list(
  normal = prior_laplace(2, 5),
  binomial = prior_beta(2, 9),
  poisson = prior_gamma(2, 1),
  odds = prior_gaussian(0.5),
  rates = prior_guarded("laplace")
)
answers <- function(x) {
  cbind(ends(x), fab_pvalue(x, 0.4), confint(x, level = 0.8))
}

for (name in names(routes)) {
  route <- routes[[name]]
  prior <- informed[[name]]

  test_that(paste("a list of priors is separate calls:", name), {
    each <- route(x[1:2], list("flat", prior))
    apart <- rbind(answers(route(x[1], "flat")), answers(route(x[2], prior)))
    expect_identical(answers(each), apart)
    expect_identical(fab_prior(each, "b"), prior)
    # The rows that a list leaves out have the function's own default.
    named <- answers(route(x, list(c = prior)))
    expect_identical(named[-3, ], answers(route(x[-3])))
    expect_identical(named[3, ], answers(route(x[3], prior))[1, ])
  })

  test_that(paste("rows with one adaptive prior learn together:", name), {
    apart <- answers(route(x[-3], "adaptive"))
    each <- replace(rep(list("adaptive"), 7), 3, list(prior))
    for (given in list(each, list("adaptive", c = prior))) {
      expect_identical(answers(route(x, given))[-3, ], apart)
    }
  })

  test_that(paste("a list that does not fit the rows is refused:", name), {
    expect_refused(route(x, list("flat", prior)), "each row: here 7")
    expect_refused(route(x[1:3], list("flat", prior, c = prior)), "unnamed")
    expect_refused(route(x, list(z = prior)), "z")
    expect_refused(route(x, list(a = prior_dirichlet(1))), "must be made by")
  })

  test_that(paste("a factor is a covariate, as in a formula:", name), {
    group <- gl(2, 4, 7)
    expected <- ends(route(x, prior_adaptive(covariates = ~group)))
    expect_false(identical(expected, ends(route(x, "adaptive"))))
    named <- rev(setNames(group, names(x)))
    for (given in list(group, group == 1, letters[group], named)) {
      found <- ends(route(x, prior_adaptive(covariates = given)))
      expect_near(found, expected, 1e-7)
    }
  })
}

test_that("a prior for each coefficient is not carried to a combination", {
  fit <- fab_lm(mpg ~ wt, mtcars, list("flat", "laplace"))
  named <- fab_lm(mpg ~ wt, mtcars, list("flat", wt = "laplace"))
  expect_identical(confint(fit), confint(named))
  expect_warned(fab_contrast(fit, c(1, 3)), "flat prior")
})

test_that("a ratio's location is checked in a list too", {
  far <- list("flat", prior_gaussian(location = 800))
  expect_refused(routes$odds(x[1:2], far), "logarithm of a ratio")
})

test_that("the rows of all the priors cross to Rust together", {
  crossings <- 0
  count <- function() crossings <<- crossings + 1
  core <- asNamespace("fabcr")
  suppressMessages(trace(
    "run_rust",
    as.call(list(count)),
    print = FALSE,
    where = core
  ))
  withr::defer(suppressMessages(untrace("run_rust", where = core)))
  schools <- fab_means(MathAch ~ School, nlme::MathAchieve)
  expect_gt(length(row_priors(record_of(schools)$prior)), 50)
  expect_identical(crossings, 3)
})

test_that("bound results keep their positions, whatever their priors", {
  along <- function(x) positions_of(record_of(x), nrow(x))$values
  days <- as.Date("2020-01-01") + 1:3
  expect_warned(
    few <- routes$poisson(x[1:3], prior_adaptive(near = days)),
    "few"
  )
  expect_identical(along(rbind(few, few)), c(days, days))
  other <- routes$poisson(x, prior_adaptive(near = 7:1))
  both <- rbind(few, other, routes$poisson(x))
  expect_null(along(both))
  expect_identical(along(both[5:4, ]), c(6, 7))
  expect_identical(along(both[2, ]), days[2])
})
