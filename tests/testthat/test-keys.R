test_that("the groups of `fab_means()` are keys, with their own types", {
  skip_if_not_installed("haven")
  skip_if_not_installed("bit64")
  d <- data.frame(
    y = c(NA, sin(1:8)),
    day = as.Date("2024-01-01") + c(5, rep(1:0, 4)),
    arm = factor(rep(c("b", "a"), c(5, 4)), c("z", "b", "a"))
  )
  d$sex <- haven::labelled(as.double(d$arm), c(male = 2, female = 3))
  d$id <- bit64::as.integer64("9007199254740990") + as.integer(d$arm)
  x <- fab_means(y ~ day + arm + sex + id + I(arm == "a"), d, "flat")
  expect_true(is.numeric(as.matrix(x)))
  first <- c(3, 7, 2, 6)
  for (table in list(tidy(x[4:1, ]), tibble::as_tibble(x[4:1, ]))) {
    expect_identical(c(table)[names(d)[-1]], c(d[rev(first), -1]))
    expect_identical(table$term, rev(rownames(x)))
    expect_identical(c(table[["I(arm == \"a\")"]]), c(TRUE, FALSE, TRUE, FALSE))
  }
  expect_named(tidy(fab_means(y ~ 1, d[1])), names(tidy(x))[1:10])
  clash <- fab_means(y ~ n, transform(d[1:3], n = arm), "flat")
  expect_identical(tidy(clash)$n.data, d$arm[c(2, 6)])
})

test_that("the dimensions of a table are keys", {
  cases <- xtabs(ncases ~ agegp + alcgp, esoph)
  long <- as.data.frame(cases)
  expect_identical(tidy(fab_poisson(cases))[names(long)[1:2]], long[1:2])
  expect_identical(tidy(fab_poisson(ftable(cases)))$alcgp, long$alcgp)
  expect_identical(tidy(fab_poisson(table(g = 2:1)))$g, factor(1:2))
  expect_named(tidy(fab_poisson(table(1:2))), names(tidy(fab_poisson(1))))
  layers <- fab_odds_ratio(UCBAdmissions)
  expect_identical(tidy(layers)$Dept, factor(LETTERS[1:6]))
})

test_that("the variables of a grid are keys", {
  skip_if_not_installed("emmeans")
  model <- lm(len ~ supp * dose, ToothGrowth)
  grid <- emmeans::emmeans(model, ~ supp | dose, at = list(dose = 1:2))
  for (object in list(grid, pairs(grid))) {
    shown <- as.data.frame(object)
    keys <- intersect(c("contrast", "supp", "dose"), names(shown))
    result <- fab_coef(object)
    expect_true(is.numeric(as.matrix(result)))
    expect_equal(c(tidy(result)[keys]), c(shown)[keys])
  }
})

test_that("`tidy()` has all that a table had, and repeats none of it", {
  skip_if_not_installed("broom")
  table <- broom::tidy(lm(mpg ~ wt + qsec, mtcars), conf.int = TRUE)
  plain <- names(tidy(fab_interval(1, 1)))
  result <- fab_coef(table)
  expect_named(result, names(fab_interval(1, 1)))
  expect_named(tidy(result), c(plain, "conf.low.data", "conf.high.data"))
  expect_identical(tidy(result[3:2, ])$conf.low.data, table$conf.low[3:2])
  expect_false("conf.low" %in% names(tidy(result, conf.int = FALSE)))
})

test_that("keys of different types are bound as text", {
  means <- function(g) fab_means(y ~ g, list(y = 1:4, g = rep(g, 2)), "flat")
  day <- as.Date("2024-01-01") + 0:1
  mixed <- expect_silent(rbind(means(factor(1:2)), means(7:8), means(day)))
  expect_identical(tidy(mixed)$g, c("1", "2", "7", "8", format(day)))
  same <- rbind(means(factor(1:2)), means(factor(2:3)))
  expect_identical(tidy(same)$g, factor(c(1, 2, 2, 3)))
})

test_that("`as_tibble()` keeps the rows' names", {
  skip_if_not_installed("tibble")
  x <- fab_interval(c(a = 1, a = 2), 1)
  expect_named(tibble::as_tibble(x), c(names(x), "term"))
  expect_identical(tibble::as_tibble(x)$term, c("a", "a"))
  expect_named(tibble::as_tibble(x, rownames = "term"), c("term", names(x)))
  expect_named(tibble::as_tibble(fab_interval(1, 1)), names(x))
  x$term <- 3:4
  expect_identical(tibble::as_tibble(x)$term, 3:4)
  d <- data.frame(term = factor(c("u", "v")), id = 1:2)
  same <- tibble::as_tibble(fab_interval(0, 1, data = d, label = term))
  expect_identical(c(same)[-(1:6)], c(d))
  other <- fab_interval(0, 1, data = d, label = id)
  for (table in list(tibble::as_tibble(other), tidy(other))) {
    expect_identical(table$term, c("1", "2"))
    expect_identical(table$term.data, d$term)
  }
})

test_that("a plot's `group`, `labels` and `along` may name a column or a key", {
  d <- data.frame(
    y = c(3, 1, 2),
    organ = c("skin", "gut", "skin"),
    day = as.Date("2024-01-01") + c(4, 0, 9)
  )
  x <- fab_binomial(y, 9, data = d, label = letters[1:3])
  organ <- rev(letters[1:3])
  rows <- function(...) interval_figure(...)$rows
  expected <- c("skin", "a", "c", "gut", "b")
  expect_identical(rows(x, group = organ), expected)
  expect_identical(rows(x, group = "organ"), expected)
  expect_identical(rows(x, group = x$organ), expected)
  twice <- fab_binomial(y, 9, data = d, label = c("a", "a", "c"))
  expect_identical(rows(twice, group = organ), replace(expected, 5, "a"))
  expect_identical(rows(twice, group = y < 9)[-1], c("a", "a.1", "c"))
  expect_identical(rows(x, parm = 3:1, labels = y), c("2", "1", "3"))
  expect_identical(rows(x, labels = toupper(term)), c("A", "B", "C"))
  expect_identical(
    interval_figure(x, along = day),
    interval_figure(x, along = d$day, xlab = "day")
  )
  devices <- dev.list()
  expect_refused(plot(x, group = system), "no column `system`.*\n.*`organ`")
  expect_identical(dev.list(), devices)

  means <- fab_means(breaks ~ wool + tension, warpbreaks)
  wool <- warpbreaks$wool
  each_drawing(list(means, group = quote(wool), labels = quote(tension)),
    function(drawn) {
      text <- trimws(drawn$text[order(-drawn$y)])
      expect_identical(
        text[text %in% c("A", "B", "L", "M", "H")],
        c("A", "L", "M", "H", "B", "L", "M", "H")
      )
    }
  )
  fit <- fab_lm(mpg ~ wt, mtcars)
  shown <- function(suffix) drawn_text(plot(fit, labels = paste(term, suffix)))
  expect_true("wt slope" %in% shown("slope")$text)
})

test_that("without `data`, a plot still uses the variables that it was given", {
  x <- fab_binomial(c(a = 1, b = 2), c(8, 9))
  rows <- function(...) interval_figure(...)$rows
  expect_identical(expect_silent(rows(x, labels = paste(x$n))), c("8", "9"))
  expect_identical(rows(x[1, ], labels = "n"), "n")
  n <- c("first", "second")
  expect_warned(shown <- rows(x, labels = n), "uses your variables")
  expect_identical(shown, n)
  expect_identical(rows(x, labels = "n"), c("8", "9"))
})
