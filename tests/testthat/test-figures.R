test_that("groups gather their rows under headings, matched by name", {
  result <- fab_interval(c(a = 3, b = 2, c = 1, d = 0), 1)
  group <- c(d = "P", c = "Q", b = "P", a = "Q")
  figure <- interval_figure(result, group = group, sort = TRUE)
  expect_identical(figure$rows, c("Q", "c", "a", "P", "d", "b"))
  expect_identical(which(figure$headings), c(1L, 4L))
  marks <- layer_of(figure, "point", "Classical")
  expect_identical(rev(figure$rows)[round(marks$y)], c("c", "a", "d", "b"))
  expect_identical(marks$x, c(1, 3, 0, 2))
  rows <- function(...) interval_figure(result, ...)$rows
  expect_identical(rows(group = factor(group))[1:3], c("P", "b", "d"))
  expect_identical(rows(parm = 4:3, group = 4:1), c("1", "d", "2", "c"))
  each_drawing(list(result, group = group), function(text) {
    place <- function(words) text[match(words, trimws(text$text)), ]
    expect_true(all(diff(place(c("Q", "a", "c", "P", "b", "d"))$y) < 0))
  })
  expect_refused(rows(group = 1:3), "`group`.*4 rows")
  expect_refused(rows(group = c(1, NA, 1, 1)), "missing")
  expect_refused(rows(group = ~a), "vector")
  expect_refused(plot(result[0, ], values = TRUE), "nothing to plot")
  expect_refused(rows(group = group, labels = FALSE), "ranks")
  expect_refused(rows("width", values = TRUE), "`values` is only for")
})

test_that("the classical results can be left out of every type", {
  result <- fab_poisson(c(3, 30), 10)
  for (type in c("intervals", "funnel", "width", "pvalue")) {
    figure <- interval_figure(result, type, 1, classical = FALSE)
    series <- c(figure$styles$name, vapply(figure$layers, `[[`, "", "series"))
    expect_false(any(startsWith(series, "Classical")))
  }
})

test_that("a row that says nothing runs off the axis with arrows", {
  arrows <- function(figure) layer_of(figure, "arrow", "FAB")
  data <- data.frame(g = gl(3, 20), y = c(rep(0:1, 20), numeric(20)))
  empty <- fab_coef(glm(y ~ g, binomial, data))
  figure <- interval_figure(empty, exponentiate = TRUE)
  wald <- exp(confint.default(glm(y ~ g, binomial, data))[2, ])
  expect_near(figure$xlim, wald, 1e-6)
  expect_identical(round(arrows(figure)$y), c(1, 1))
  expect_identical(arrows(figure)$xend > arrows(figure)$x, c(FALSE, TRUE))
  # However many such rows there are, and on any scale.
  most <- interval_figure(empty, parm = c(2, 3, 3, 3), exponentiate = TRUE)
  expect_near(most$xlim, wald, 1e-6)
  alone <- interval_figure(empty, parm = 3, exponentiate = TRUE)
  expect_near(alone$xlim, c(1e-3, 1e3), 0, 1e-12)
  expect_near(interval_figure(empty, units = "data")$xlim, log(wald), 1e-6)
  ranked <- interval_figure(empty, exponentiate = TRUE, labels = FALSE)
  expect_near(ranked$ylim, wald, 1e-6)

  unbounded <- fab_interval(c(a = 1, b = 2), c(1, Inf))
  for (units in c("data", "se")) {
    expect_length(arrows(interval_figure(unbounded, units = units))$x, 2)
  }
  expect_null(arrows(interval_figure(unbounded, parm = 1)))
  cut <- interval_figure(unbounded, parm = 1, xlim = c(0, 9))
  expect_lt(arrows(cut)$xend, 0)
  each_drawing(list(unbounded, parm = 2), function(text) {
    expect_true("b" %in% text$text)
  })
})

test_that("a funnel's limits part the counts as the exact tests do", {
  tests <- list(
    binomial = function(x, n, level) binom.test(x, n, conf.level = level),
    poisson = function(x, n, level) poisson.test(x, n, conf.level = level)
  )
  for (model in names(tests)) {
    for (n in c(2, 9, 40)) {
      for (level in funnel_levels) {
        limits <- funnel_limits(likelihoods[[model]], n, 0.3, (1 - level) / 2)
        ends <- sapply(0:n, function(x) tests[[model]](x, n, level)$conf.int)
        expect_identical((0:n / n < limits$lower) %in% TRUE, ends[2, ] < 0.3)
        expect_identical((0:n / n > limits$upper) %in% TRUE, ends[1, ] > 0.3)
      }
    }
  }
})

test_that("a funnel marks and names the rows that exclude the reference", {
  deaths <- c(Ash = 40, Birch = 18, Cedar = 33, Elm = 7, Fir = NA)
  expected <- c(20, 19, 30, 25, 5)
  result <- fab_poisson(deaths, expected)
  figure <- interval_figure(result, "funnel", reference = 1)
  apart <- which(result$lower > 1 | result$upper < 1)
  expect_identical(apart, c(1L, 4L))
  expect_near(
    layer_of(figure, "point", "Excludes")[c("x", "y")],
    c(20, 25, 2, 7 / 25)
  )
  each_drawing(list(result, "funnel", reference = 1), function(text) {
    expect_setequal(intersect(text$text, names(deaths)), c("Ash", "Elm"))
  })
  expect_null(interval_figure(result, "funnel", labels = FALSE)$tags)
  expect_near(interval_figure(result, "funnel")$y_rule, 98 / 94)
  expect_refused(plot(result, "funnel", reference = 1:2), "one number")
  expect_refused(plot(result, "funnel", reference = -1), "`reference`")
  expect_refused(plot(result, "funnel", "Fir"), "nothing to plot")
  expect_refused(plot(fab_interval(1, 1), "funnel"), "proportions")
  expect_refused(plot(fab_odds_ratio(1, 9, 2, 9), "funnel"), "proportions")
})

test_that("a crowded funnel's names do not overlap", {
  withr::local_seed(1)
  size <- rexp(300, 0.02) + 1
  counts <- setNames(rpois(300, size * rgamma(300, 6, 6)), 1001:1300)
  each_drawing(list(fab_poisson(counts, size), "funnel"), function(text) {
    expect_gt(sum(text$text %in% names(counts)), 5)
    expect_legible(text)
  })
})

test_that("a funnel's populations are written in full", {
  rates <- fab_poisson(c(1, 20, 300, 4000), c(5e2, 2e4, 3e5, 4e6))
  each_drawing(list(rates, "funnel", per = 1000), function(text) {
    expect_true("10,000" %in% trimws(text$text))
    expect_no_match(text$text, "e[+]0")
  })
})

test_that("a funnel of counts that are all alike stays within their range", {
  none <- interval_figure(fab_poisson(c(0, 0, 0), c(10, 20, 40)), "funnel")
  expect_identical(none$ylim, c(0, fab_poisson(0, 10)$upper))
  all <- interval_figure(fab_binomial(c(9, 20), c(9, 20)), "funnel", per = 100)
  expect_near(all$ylim, 100 * c(fab_binomial(9, 9)$lower, 1))
  each_drawing(list(fab_poisson(numeric(3), 1:3), "funnel"), function(text) {
    numbers <- text[grepl("^-?[0-9.]+$", text$text), ]
    ticks <- as.double(numbers$text[numbers$y > min(numbers$y)])
    expect_identical(min(ticks), 0)
    expect_identical(anyDuplicated(ticks), 0L)
  })
})

test_that("`per` multiplies what every type draws, and the axis says so", {
  result <- fab_poisson(c(a = 3, b = 30, c = 12), c(900, 1100, 1500))
  for (type in c("intervals", "series", "funnel", "width", "pvalue")) {
    figure <- function(per) {
      interval_figure(
        result, type, if (type == "pvalue") 1,
        along = if (type == "series") 1:3, reference = 0.01 * per, per = per
      )
    }
    axis <- if (type %in% c("series", "funnel")) "y" else "x"
    drawn <- function(figure) {
      along <- lapply(figure$layers, function(layer) layer$data[[axis]])
      na.omit(unlist(c(along, figure[paste0(axis, c("lim", "_rule"))])))
    }
    expect_near(drawn(figure(1000)), 1000 * drawn(figure(1)), 1e-9)
    expect_match(figure(1000)[[paste0(axis, "lab")]], "ate per 1,000$")
  }
  expect_refused(plot(fab_interval(1, 1), per = 100), "`per`")
  expect_refused(plot(result, per = 0), "`per`")
})

test_that("the subtitle is for a reader who has only the figure", {
  words <- function(prior) interval_figure(fab_interval(sin(1:9), 1, prior))$sub
  expect_identical(
    words("adaptive"),
    "Normal mixture prior learnt from the other rows"
  )
  expect_match(words(prior_guarded("gaussian")), "limited\\sinfluence$")
  mixed <- words(c(list("flat"), rep(list("adaptive"), 8)))
  expect_match(mixed, "learnt")
  expect_false(grepl("guard|least|limited", mixed))
})

test_that("a series is a band along the positions, matched by name", {
  result <- fab_interval(setNames(1:5, letters[1:5]), c(1, 1, 1, Inf, 1))
  along <- c(e = NA, d = 40, c = 10, b = 30, a = 20)
  figure <- interval_figure(result, along = along)
  band <- layer_of(figure, "area", "FAB")
  expect_identical(band$x, c(10, 20, 30, 30, 20, 10))
  expect_near(band$y, c(result$lower[c(3, 1, 2)], result$upper[c(2, 1, 3)]))
  expect_identical(layer_of(figure, "arrow", "FAB")$x, c(40, 40))
  expect_match(figure$xlab, "missing for 1 row")
  some <- interval_figure(result, parm = c("b", "c"), along = unname(along))
  expect_identical(layer_of(some, "point", "Classical")$y, c(3, 2))

  tied <- interval_figure(result, parm = 1:3, along = c(2, 1, 2))
  bars <- layer_of(tied, "segment", "FAB")
  expect_identical(bars$y, result$lower[c(2, 1, 3)])
  expect_identical(round(bars$x), c(1, 2, 2))
  expect_length(unique(bars$x), 3)

  expect_refused(plot(result, "series"), "give `along`")
  expect_refused(plot(result, along = 1:2), "`along`.*5 rows")
  expect_refused(plot(result, along = letters[1:5]), "numeric")
  expect_refused(plot(result, along = c(1:4, Inf)), "finite")
  expect_refused(plot(result, along = rep(NA, 5)), "nothing to plot")
  expect_refused(plot(result, "width", along = 1:5), "`along` is only for")
})

test_that("a prior's positions make a series the default", {
  age <- c(30, 10, 20, 40)
  result <- fab_interval(1:4, 1, prior_adaptive(near = ~age))
  figure <- interval_figure(result, parm = 2:1)
  expect_identical(figure$xlab, "age")
  expect_near(layer_of(figure, "point", "Classical")[1:2], c(10, 30, 2, 1))
  expect_length(interval_figure(result, "intervals")$rows, 4)
  expect_length(interval_figure(result, values = TRUE)$rows, 5)
})

test_that("dates and times get their own axis", {
  result <- fab_poisson(rep(5:9, 30), 1)
  days <- as.Date("2020-01-01") + 10 * (0:149)
  hours <- as.POSIXct("2020-01-01", "Asia/Tokyo") + 300 * (0:149)
  shows <- function(label, ...) {
    each_drawing(list(result, ...), function(text) {
      expect_match(trimws(text$text), label, all = FALSE)
    })
  }
  shows("^2022$", along = days)
  shows("^[^0-9]+ 2020$", along = days, xlim = days[c(1, 20)])
  shows("^01 .* 06:00$", along = hours)
  shows("^Time, in days$", along = days - days[[1]])
  expect_refused(plot(result, along = days, xlim = 1:2), "two dates")
})
