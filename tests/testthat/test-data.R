wards <- function() {
  data.frame(
    ward = c("d", "a", "c", "b", "f", "e"),
    deaths = c(3L, 0L, 7L, 12L, 5L, 9L),
    beds = c(20L, 35L, 18L, 60L, 41L, 33L),
    y = c(0.3, -1.2, 2.5, 0.8, 6, -0.1),
    s = c(1, 0.5, 2, 1.5, 1, 0.7)
  )
}

# The columns that a call without `data` has.
own <- function(x) as.data.frame(x)[seq_len(match("pieces", names(x)))]

test_that("columns give what named vectors give, for every entry point", {
  d <- wards()
  named <- function(x) setNames(x, d$ward)
  pairs <- list(
    list(
      fab_interval(y, s, "adaptive", df = beds - 1, data = d, label = ward),
      fab_interval(named(d$y), d$s, "adaptive", df = d$beds - 1)
    ),
    list(
      fab_interval(y, 1, prior_laplace(s, deaths), data = d),
      fab_interval(d$y, 1, prior_laplace(d$s, d$deaths))
    ),
    list(
      fab_binomial(deaths, beds, prior_adaptive(covariates = ~s), data = d),
      fab_binomial(d$deaths, d$beds, prior_adaptive(covariates = d$s))
    ),
    list(
      fab_poisson("deaths", "beds", prior_adaptive(near = ~s), 0.9, d, "ward"),
      fab_poisson(named(d$deaths), d$beds, prior_adaptive(near = d$s), 0.9)
    ),
    list(
      fab_odds_ratio(deaths, beds, 6, 2 * beds, data = d, label = ward),
      fab_odds_ratio(named(d$deaths), d$beds, 6, 2 * d$beds)
    ),
    list(
      fab_risk_difference(deaths, beds, 6, 40, "adaptive", data = d),
      fab_risk_difference(d$deaths, d$beds, 6, 40, "adaptive")
    ),
    list(
      fab_risk_ratio(deaths, 14, 2, 9, exact = TRUE, data = d, label = ward),
      fab_risk_ratio(named(d$deaths), 14, 2, 9, exact = TRUE)
    ),
    list(
      fab_rate_ratio(4, s, deaths, beds, "adaptive", data = d),
      fab_rate_ratio(4, d$s, d$deaths, d$beds, "adaptive")
    )
  )
  for (pair in pairs) {
    expect_identical(own(pair[[1]]), as.data.frame(pair[[2]]))
    expect_identical(fab_pvalue(pair[[1]], 0.5), fab_pvalue(pair[[2]], 0.5))
    expect_identical(c(pair[[1]])[names(d)], c(d))
  }
})

test_that("a name is found in the columns, and then where it was written", {
  d <- wards()
  y <- k <- 100
  expected <- own(fab_interval(d$y * 2, d$s))
  passes_on <- function(...) {
    k <- 50
    fab_interval(...)
  }
  passes_twice <- function(first, ...) {
    inner <- function() passes_on(..., data = first)
    inner()
  }
  calls <- local({
    k <- 2
    column <- "y"
    list(
      fab_interval(y * k, s, data = d),
      fab_interval(get(column) * k, s, data = d),
      passes_on(se = s, y * k, data = d),
      passes_twice(d, y * k, s),
      (function(...) fab_interval(..2, ..1, data = d))(s, y * k),
      lapply(list(d), function(d) fab_interval(y * k, s, data = d))[[1]],
      lapply("horseshoe", passes_on, estimate = y * k, se = s, data = d)[[1]],
      do.call(fab_interval, list(quote(y * k), quote(s), data = d)),
      do.call("fab_interval", list(d$y * 2, d$s, data = d), quote = TRUE),
      do.call(passes_on, alist(y * k, s, data = d), envir = new.env()),
      d |> fab_interval(y * k, s, data = _),
      fab_interval(y * k, s, data = as.list(d))
    )
  })
  for (result in calls) {
    expect_identical(own(result), expected)
  }
  keep <- function(...) function(d) fab_interval(..., data = d)
  later <- local({
    errors <- d$s
    keep(y * 2, errors)
  })
  expect_identical(own(later(d)), expected)
})

test_that("`lapply()` passes its own elements, whatever the columns are", {
  d <- cbind(wards(), X = 1:6, i = 2)
  each <- function(k) {
    lapply(list(d$y), fab_interval, se = s * k, data = d)[[1]]
  }
  k <- 100
  expect_identical(own(each(2)), own(fab_interval(d$y, 2 * d$s)))
  parts <- lapply(split(d, ~ y > 0), fab_binomial, x = deaths, n = beds,
    prior = "flat", level = 0.9
  )
  expect_identical(parts[[1]]$estimate, (d$deaths / d$beds)[d$y <= 0])
})

test_that("a name in neither place is an error that lists the columns", {
  d <- wards()
  listed <- "\nThe columns are `ward`, `deaths`, `beds`, `y` and `s`.$"
  calls <- alist(
    fab_interval(yy, s, data = d),
    fab_interval(y, s, df = df, data = d),
    fab_interval(y, s, df = df - 1, data = d),
    fab_interval(y, s, data = d, label = hospital),
    fab_interval(y, s, prior_laplace(location = before), data = d),
    fab_binomial(deaths, beds, prior_adaptive(covariates = ~size), data = d),
    fab_poisson(deaths, beds, prior_adaptive(near = ~time), data = d),
    fab_odds_ratio(deaths, beds, 1, 9, prior_adaptive(within = ~arm), data = d),
    fab_rate_ratio(deaths, beds, 1, years, data = d)
  )
  for (call in calls) {
    expect_refused(eval(call), listed)
  }
  expect_refused(d |> fab_interval(y, s), "`data = _`")
  expect_refused(fab_interval(y, 1:2, data = d), "6 rows of `data`")
  expect_refused(fab_interval(y, 1:2, data = d[1, ]), "1 row of `data`")
  expect_refused(fab_interval(y, 1, prior_laplace(1:2), data = d), "`scale`")
  expect_refused(fab_interval(y, 1, data = d, label = 1:2), "`label`")
  expect_refused(fab_interval(1:3, 1, label = 1:2), "2 labels")
  expect_refused(fab_interval(y, 1, data = as.matrix(d)), "data frame")
  expect_refused(fab_binomial(beds, 20, data = d, label = ward), "2 \\(a\\)")
})

test_that("a column is used only where it is named", {
  d <- cbind(wards(), df = 2, exposure = 9, prior = 1, flat = 0, label = "z")
  prior <- "flat"
  x <- fab_interval(y, s, prior, data = d)
  expect_identical(own(x), own(fab_interval(d$y, d$s, "flat")))
  expect_identical(fab_poisson(deaths, data = d)$exposure, rep(1, 6))
  d$prior <- rep(list("flat", prior_laplace(2)), 3)
  expect_identical(
    own(fab_interval(y, s, prior, data = d)),
    own(fab_interval(d$y, d$s, d$prior))
  )
  one <- data.frame(name = "y", y = 2)
  expect_identical(rownames(fab_interval(y, 1, data = one, label = name)), "y")
})

test_that("rows are named by `label`, or by real row names", {
  d <- wards()
  names_from <- function(...) rownames(confint(fab_interval(y, s, ...)))
  expect_null(names_from(data = d[c(3, 1), ]))
  expect_identical(names_from(data = `rownames<-`(d, d$ward)), d$ward)
  expect_identical(names_from(data = d, label = factor(ward)), d$ward)
  expect_identical(names_from(data = d, label = y > 0)[1:2], c("TRUE", "FALSE"))
  expect_identical(names_from(data = d, label = beds * 1e5)[[1]], "2000000")
  day <- as.Date("2024-02-28") + 0:5
  expect_identical(names_from(data = d, label = day)[[2]], "2024-02-29")
  expect_identical(rownames(fab_poisson(3, label = c("a", "b"))), c("a", "b"))
})

test_that("columns go by position, and other named values by name", {
  d <- wards()
  beds <- rev(setNames(d$beds, d$ward))
  deaths <- setNames(d$deaths, d$ward)[sort(d$ward)]
  shares <- d$deaths / d$beds
  ids <- d["ward"]
  x <- fab_binomial(deaths, beds, data = ids, label = ward)
  expect_identical(x$estimate, shares)
  sizes <- list(ward = beds)
  x <- fab_binomial(deaths, sizes$ward, data = ids, label = ward)
  expect_identical(x$estimate, shares)
  one <- fab_binomial(deaths, beds, data = ids[3, , drop = FALSE], label = ward)
  expect_identical(one$estimate, shares[[3]])
  # Under other labels, they still match each other and the table's row names.
  x <- fab_binomial(deaths, beds, label = 1:6)
  expect_identical(x$estimate, shares[order(d$ward)])
  x <- fab_binomial(deaths, beds, data = ids, label = 1:6)
  expect_identical(x$estimate, shares[order(d$ward)])
  x <- fab_binomial(deaths, beds, data = `rownames<-`(ids, d$ward), label = 1:6)
  expect_identical(x$estimate, shares)
  learn <- function(formula) {
    prior <- prior_adaptive(covariates = formula)
    ends(fab_interval(y, 1, prior, data = d[c("ward", "y", "s")], label = ward))
  }
  expect_identical(learn(~beds), learn(~ d$beds))
  expect_identical(expect_silent(learn(~ s + beds[ward])), learn(~ s + d$beds))
  expect_warned(learn(~ s + beds), "`beds` is matched by position")
  misnamed <- list2DF(lapply(d, setNames, rev(d$ward)))
  x <- fab_binomial(deaths, beds, prior_beta(s, 1), 0.95, misnamed, ward)
  expect_identical(x$estimate, shares)
  expect_identical(fab_prior(x, "c"), prior_beta(2, 1))
})

test_that("a column whose name is taken gets a suffix, unless it is the same", {
  d <- data.frame(n = 8:9, x = 1:2, lower = 0, lower.data = 1, p.value = 0.5)
  x <- fab_binomial(n - x, n, data = d)
  expect_named(
    x,
    c(
      names(fab_binomial(1, 2)),
      c("x.data", "lower.data", "lower.data.data", "p.value")
    )
  )
  expect_identical(x$x.data, 1:2)
  tidied <- tidy(x, null = 0.5)
  expect_identical(tidied$p.value, fab_pvalue(x, 0.5))
  expect_identical(tidied$p.value.data, d$p.value)
  chosen <- fab_select(x, top = 2, adjust = "fcr", null = 0.1)
  expect_identical(chosen$p.value.data, d$p.value)
  expect_lt(max(chosen$p.value), 0.01)
  long <- data.frame(y = 1:20, estimate = c(1:19, 0))
  expect_identical(fab_interval(y, 1, data = long)$estimate.data, long$estimate)
})

test_that("other columns keep their types, and are shared but not watched", {
  skip_if_not_installed("haven")
  skip_if_not_installed("bit64")
  skip_if_not_installed("dplyr")
  d <- tibble::tibble(
    y = c(1, 5, 3),
    day = as.Date("2024-01-01") + 0:2,
    time = as.POSIXct("2024-01-01", "Asia/Tokyo") + 0:2,
    arm = ordered(c("b", "a", "b"), c("b", "z", "a")),
    fit = list(1:2, NULL, lm(dist ~ speed, cars)),
    sex = haven::labelled(c(2, 1, 9), c(male = 1, female = 2), "Sex"),
    id = bit64::as.integer64("9007199254740993") + 0:2,
    pair = matrix(1:6, 3),
    inner = data.frame(a = 1:3)
  )
  x <- fab_interval(y, 1, data = d, label = sex)
  expect_identical(rownames(x), c("female", "male", "9"))
  expect_identical(rownames(fab_interval(y, 1, data = d, label = id))[[1]],
    "9007199254740993"
  )
  for (table in list(x, tidy(x), tibble::as_tibble(x))) {
    expect_identical(c(table)[names(d)], c(d))
  }
  sorted <- dplyr::arrange(x, y)
  expect_identical(c(sorted)[names(d)], c(dplyr::arrange(d, y)))
  expect_output(print(x), "female")
  x$day[[2]] <- NA
  expect_identical(fab_pvalue(x), fab_pvalue(sorted)[rownames(x)])
  skip_if_not_installed("data.table")
  expect_identical(data.table::address(x$time), data.table::address(d$time))
})

test_that("a result does not change when its data.table is sorted", {
  skip_if_not_installed("data.table")
  d <- data.table::as.data.table(wards())
  x <- fab_binomial(deaths, beds, data = d)
  data.table::setkey(d, ward)
  expect_identical(x$ward, wards()$ward)
  expect_identical(class(x), c("fab_interval", "data.frame"))
})

test_that("printing keeps the interval in view beside many columns", {
  d <- cbind(wards(), note = strrep("long ", 30), matrix(1:240, 6))
  x <- fab_interval(y, s, data = d, label = ward)
  for (width in c(60, 80, 120)) {
    withr::local_options(width = width)
    lines <- capture.output(print(x))
    heading <- grep("lower +upper", lines, value = TRUE)
    expect_match(heading, "vs classical$")
    expect_match(heading, "deaths")
    expect_length(grep("^d ", lines), 1)
    expect_match(printed(x), "and \\d+ more columns: ward, .*note")
  }
  expect_match(printed(x, width = Inf), "long long")
})
