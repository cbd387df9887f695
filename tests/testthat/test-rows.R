test_that("a named argument is matched by name", {
  rates <- fab_poisson(c(Bath = 5, Hull = 12), c(Hull = 2.6e5, Bath = 9e4))
  expect_identical(rates$estimate, c(5 / 9e4, 12 / 2.6e5))
  more <- fab_binomial(c(b = 1, a = 2), c(a = 4, z = 99, b = 10))
  expect_identical(more$estimate, c(0.1, 0.5))
  days <- as.difftime(c(b = 1, a = 4), units = "days")
  expect_identical(fab_poisson(c(a = 2, b = 2), days)$estimate, c(0.5, 2))
})

test_that("names that move only some rows are a warning", {
  y <- c(a = 1, b = 2, c = 3)
  expect_warned(
    result <- fab_interval(y, c(b = 4, a = 5, z = 6)),
    "`se` is matched by position.*rows 1 \\(a\\) and 2 \\(b\\)"
  )
  expect_identical(result$se, c(4, 5, 6))
  expect_warned(fab_pvalue(result, c(c = 0, b = 0, b = 0)), "`null`")
  expect_warned(
    fab_binomial(c(a = 2, c = 1), c(a = 3, b = 200)),
    "`n` is matched by position.*\"b\" with row 2 \\(c\\)"
  )
  for (se in list(c(x = 4, y = 5, z = 6), c(a = 4, 5, z = 6), cbind(4:6))) {
    expect_identical(expect_silent(fab_interval(y, se))$se, c(4, 5, 6))
  }
  twice <- c(a = 1, a = 2, b = 3)
  expect_identical(expect_silent(fab_interval(twice, twice))$se, c(1, 2, 3))
  expect_length(fab_pvalue(result["a", ], y), 3)
})

test_that("a row keeps the name that it is shown under", {
  x <- fab_interval(c(TP53 = 3.5, TP53 = -8, 1), 1)
  kept <- list(x[2, ], fab_select(x, top = 1), x[3:2, ][2, ], tail(x, 2)[1, ])
  for (second in kept) {
    expect_identical(rownames(second), "TP53.1")
    expect_identical(
      c(confint(second, "TP53.1")),
      c(second$lower, second$upper)
    )
  }
  expect_identical(rownames(x[3:1, ]), c("3", "TP53.1", "TP53"))
  expect_identical(c(confint(x[2:1, ], "TP53.1")), c(confint(x, 2)))
})

test_that("tables are aligned by their dimnames, and their cells are named", {
  skip_if_not_installed("MASS")
  d <- MASS::Insurance
  rates <- fab_poisson(
    xtabs(Claims ~ Group + Age, d),
    xtabs(Holders ~ Age + Group, d)
  )
  totals <- function(values) c(tapply(values, d$Group:d$Age, sum))
  expected <- totals(d$Claims) / totals(d$Holders)
  expect_identical(rates$estimate, unname(expected[rownames(rates)]))
  groups <- rownames(fab_means(Claims ~ Group + Age, d, "flat"))
  expect_setequal(rownames(rates), groups)
  null <- xtabs(Claims ~ Age + Group, d) / xtabs(Holders ~ Age + Group, d)
  expect_near(fab_pvalue(rates, null), 1, 1e-12)
})

test_that("dimensions with the same levels go by their own names", {
  trips <- matrix(1:4, 2, dimnames = list(from = 1:2, to = 1:2))
  expect_identical(fab_poisson(trips, t(trips))$estimate, rep(1, 4))
  flat <- fab_poisson(ftable(trips), ftable(trips, row.vars = 2))
  expect_identical(flat$estimate, rep(1, 4))
  partly <- matrix(1:4, 2, dimnames = list(c("a", "b"), c("x", "y")))
  other <- partly[2:1, ]
  colnames(other) <- c("n_x", "n_y")
  expect_identical(fab_binomial(partly, other)$estimate, rep(1, 4))
  expect_refused(fab_poisson(matrix(1:6, 2), matrix(1:6, 3)), "3 by 2 table")
})

test_that("a name that several rows share picks them all", {
  result <- fab_interval(c(a = 1, b = 2, a = 3), 1)
  expect_identical(confint(result, "a"), confint(result, c(1, 3)))
  expect_identical(confint(result, "a.1"), confint(result, 3))
  expect_refused(confint(result, NA_character_), "not there: NA\\.$")
})
