# Groups in no order, one of them with enough rows for folds.
metrics <- function() {
  withr::local_seed(1)
  metric <- sample(rep(c("p", "q", NA), c(120, 14, 9)))
  n <- length(metric)
  centre <- c(2, -5, 20)[match(metric, c("p", "q", NA))]
  data.frame(
    metric,
    name = paste0("r", ave(1:n, addNA(metric), FUN = seq_along)),
    day = sample(n),
    site = paste(metric, sample(2, n, TRUE)),
    y = rnorm(n, centre),
    df = sample(2:9, n, TRUE),
    x = rbinom(n, 60, plogis(centre / 10))
  )
}

test_that("`within` gives exactly what separate calls give", {
  d <- metrics()
  calls <- alist(
    fab_interval(y, 1, prior, df = df, data = d, label = name),
    fab_interval(y, 1, prior, data = d),
    fab_binomial(x, 60, prior, data = d, label = name),
    fab_poisson(x, df, prior, data = d),
    fab_odds_ratio(x, 60, 30, 70, prior, data = d, label = name),
    fab_risk_difference(x, 60, 30, 70, prior, data = d),
    fab_risk_ratio(x, 60, 30, 70, prior, data = d, label = name)
  )
  settings <- list(
    list(),
    list(covariates = ~ cut(day, 2) + site + metric),
    list(near = ~ rank(day))
  )
  for (call in calls) {
    for (setting in settings) {
      # One group's `metric` is missing, and as a covariate it is constant.
      d$metric <- addNA(d$metric)
      run <- function(d, ...) {
        prior <- do.call(prior_adaptive, c(setting, list(...)))
        eval(call)
      }
      whole <- run(d, within = ~metric)
      for (rows in split(seq_len(nrow(d)), d$metric)) {
        alone <- run(d[rows, ])
        expect_identical(ends(whole)[rows, ], ends(alone))
        expect_identical(fab_prior(whole, rows[[2]]), fab_prior(alone, 2))
        expect_identical(
          positions_of(record_of(whole[rows, ]), length(rows)),
          positions_of(record_of(alone), length(rows))
        )
      }
    }
  }
})

test_that("the groups may be given in any form, and NA is one of them", {
  d <- metrics()
  learn <- function(within, data = d, covariates = ~day) {
    prior <- prior_adaptive("gaussian", covariates, within = within)
    ends(fab_interval(y, 1, prior, data = data, label = day))
  }
  expected <- learn(~ addNA(metric))
  codes <- match(d$metric, c("p", "q"))
  forms <- list(
    ~metric,
    ~codes,
    ~ I(metric %in% "p"):I(metric %in% "q"),
    d$metric,
    codes / 3,
    rev(setNames(d$metric, d$day)),
    data.frame(is.na(codes), codes %in% 1)
  )
  for (form in forms) {
    expect_identical(learn(form), expected)
  }
  outside <- d$day
  expect_identical(learn(~metric, covariates = ~outside), expected)
  expect_identical(learn(~metric, covariates = ~ I(outside + 0 * df)), expected)
  expect_false(identical(learn(NULL), expected))
  expect_refused(learn(1:2), "`within` is for 2 rows")
  expect_refused(prior_adaptive(within = y ~ metric), "one-sided")
  expect_refused(prior_adaptive(within = list(1)), "`within` must be")

  skip_if_not_installed("dplyr")
  grouped <- dplyr::group_by(d, metric)
  expect_identical(learn(NULL, grouped), expected)
  expect_identical(learn(~1, grouped), learn(NULL))
  x <- fab_interval(y, 1, "adaptive", data = grouped)
  expect_identical(class(x), c("fab_interval", "data.frame"))
  expect_match(printed(x), "other rows with the same metric")
})

test_that("means, models and tables learn within their keys", {
  by_diet <- prior_adaptive(within = ~Diet)
  chicks <- fab_means(weight ~ Chick, ChickWeight, by_diet)
  alone <- fab_means(weight ~ Chick, subset(ChickWeight, Diet == 3))
  expect_identical(ends(chicks[rownames(alone), ]), ends(alone))

  ages <- prior_adaptive(within = ~agegp)
  cases <- xtabs(ncases ~ alcgp + agegp, esoph)
  cells <- fab_poisson(cases, 10, ages)
  column <- fab_poisson(cases[, "55-64"], 10, "adaptive")
  expect_equal(ends(cells[paste0(rownames(column), ":55-64"), ]), ends(column))

  model <- lm(weight ~ 0 + Chick, transform(ChickWeight, Chick = paste(Chick)))
  early <- seq_along(coef(model)) <= 20
  two <- list(prior_adaptive(), prior_guarded("adaptive"))[1 + early]
  expect_identical(
    ends(fab_coef(model, prior = prior_adaptive(within = early))),
    ends(fab_coef(model, prior = two))
  )
})

test_that("what goes wrong in groups names them, once", {
  d <- data.frame(y = sin(1:12), g = rep(1:5, c(2, 2, 2, 1, 5)), x = 1:12)
  said <- capture_warnings(
    x <- fab_interval(y, 1, prior_adaptive(within = ~g), data = d)
  )
  expect_length(said, 2)
  expect_match(said[[1]], "groups \"1\", \"2\" and \"3\": Too few rows")
  expect_identical(ends(x)[1:7, ], ends(fab_interval(d$y[1:7], 1, "flat")))
  curved <- prior_adaptive(covariates = ~ poly(x, 2), within = ~g)
  expect_refused(fab_interval(y, 1, curved, data = d), "group \"1\": `cov")
  expect_identical(nrow(fab_interval(y, 1, "adaptive", data = d[0, ])), 0L)
  none <- fab_interval(y, 1, prior_adaptive(within = ~g), data = d[0, ])
  expect_identical(nrow(none), 0L)
})
