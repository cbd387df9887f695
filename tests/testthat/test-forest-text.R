# What `values` should print, from the columns of `tidy()`.
tidy_text <- function(table, places = 2) {
  form <- gsub("_", places, "%._f (%._f to %._f)")
  sprintf(form, table$estimate, table$conf.low, table$conf.high)
}

expect_lines <- function(arguments, ..., sizes = list(c(7, 5))) {
  lines <- unname(Map(c, ...))
  each_drawing(arguments, sizes = sizes, function(text) {
    expect_identical(drawn_lines(text, list(...)[[1]]), lines)
    expect_legible(text)
  })
}

test_that("a meta-analysis prints each trial's own risk ratio", {
  skip_if_not_installed("metadat")
  trials <- transform(
    metadat::dat.bcg,
    ratio = tpos / (tpos + tneg) / (cpos / (cpos + cneg)),
    variance = 1 / tpos - 1 / (tpos + tneg) + 1 / cpos - 1 / (cpos + cneg)
  )
  result <- fab_interval(
    log(ratio), sqrt(variance), "adaptive",
    data = trials, label = paste(author, year)
  )
  table <- tidy(result, exponentiate = TRUE)
  expect_match(tidy_text(table)[[12]], "^1.56 ")
  given <- list(result, exponentiate = TRUE, values = TRUE)
  expect_lines(given, table$term, tidy_text(table))
  focal <- tidy_text(transform(table, estimate = focal))
  expect_lines(c(given, point = "focal"), table$term, focal)
  given$columns <- c("alloc", Latitude = "ablat")
  expect_lines(given, table$term, table$alloc, table$ablat, tidy_text(table))
  expect_named(
    do.call(interval_figure, c(given, point = "focal"))$columns,
    c("alloc", "Latitude", "Focal point (FAB CI)")
  )
})

test_that("a long safety table prints every row's counts under its heading", {
  events <- data.frame(
    term = paste("Event", 1:104),
    organ = paste("Organ", 1:104 %% 13),
    drug = 1:104 %% 17,
    placebo = 1:104 %% 7
  )
  result <- fab_risk_difference(drug, 84, placebo, 86, data = events)
  table <- tidy(result, per = 100)
  table$estimate <- round(table$estimate, 1) + 0
  expect_lines(
    list(result, labels = "term", group = "organ", values = TRUE, per = 100),
    events$term,
    paste0(table$x1, "/84"),
    paste0(table$x2, "/86"),
    sub("-0.0 to", "0.0 to", tidy_text(table, 1), fixed = TRUE),
    sizes = list(c(7, 19))
  )
})

test_that("every kind of count prints its own", {
  cells <- function(x) lapply(interval_figure(x, values = TRUE)$columns, `[`, 2)
  expect_identical(cells(fab_binomial(3, 1e5))$`Events/n`, "3/100000")
  expect_identical(cells(fab_poisson(3, 12.345))[[1]], "3/12.3")
  expect_identical(cells(fab_poisson(c(NA, 1), 2))[[1]], "")
  two <- list(`Group 1` = "3/84", `Group 2` = "0/86")
  for (f in list(fab_odds_ratio, fab_rate_ratio, fab_risk_ratio)) {
    expect_identical(cells(f(3, 84, 0, 86))[1:2], two)
  }
  # Columns of the user's that only have such names are not counts.
  other <- fab_interval(1, 1, data = data.frame(x = 3, n = 9))
  expect_named(cells(other), "Estimate (FAB CI)")
})

test_that("subgroups print each arm's counts and the tests of interaction", {
  trial <- transform(
    infert,
    treated = spontaneous > 0,
    ages = ifelse(age > 30, "older", "younger"),
    births = ifelse(parity > 1, "several", "one")
  )
  model <- glm(case ~ treated, binomial, trial)
  result <- fab_subgroups(model, "treated", ~ ages + births)
  table <- tidy(result, exponentiate = TRUE)
  counts <- function(arm) {
    unlist(lapply(trial[c("ages", "births")], function(by) {
      own <- trial$treated == arm
      tapply(trial$case[own], by[own], \(y) paste0(sum(y), "/", length(y)))
    }), use.names = FALSE)
  }
  given <- list(result, exponentiate = TRUE, values = TRUE)
  arms <- lapply(c(TRUE, FALSE), counts)
  expect_lines(given, table$level, arms[[1]], arms[[2]], tidy_text(table))
  p <- table$p.interaction[c(1, 3)]
  p <- sprintf(ifelse(p < 0.1, "%.3f", "%.2f"), p)
  expect_lines(given, c("ages", "births"), p)
  plain <- do.call(interval_figure, c(given, group = FALSE))$columns
  expect_identical(plain$`Interaction p`[-1], c(p[[1]], "", p[[2]], "", ""))

  lengths <- fab_subgroups(lm(len ~ supp, ToothGrowth), "supp", ~dose)
  sizes <- interval_figure(lengths, values = TRUE)$columns
  expect_identical(sizes$Control, c("Control", "", "10", "10", "10", ""))
})

test_that("`columns` takes columns, keys and counts, and follows the rows", {
  data <- data.frame(
    y = c(5, 1, 3),
    day = as.Date("2024-01-01") + c(0, NA, 2),
    dose = c(1 / 3, 1234.5, 2e5)
  )
  result <- fab_binomial(y, 9, data = data)
  cells <- function(x = result, ...) interval_figure(x, ...)$columns
  expect_identical(
    cells(columns = c(day, Dose = dose), sort = TRUE),
    list(
      day = c("day", "", "2024-01-03", "2024-01-01"),
      Dose = c("Dose", "1234", "200000", "0.333")
    )
  )
  expect_identical(cells(columns = "y", parm = 3:2)$y, c("y", "3", "1"))
  renamed <- cells(columns = c(Cured = "x/n"), values = TRUE)
  expect_named(renamed, c("Cured", "Estimate (FAB CI)"))
  means <- fab_means(breaks ~ wool + tension, warpbreaks)
  keys <- cells(means, columns = "wool")$wool[-1]
  expect_identical(keys, as.character(tidy(means)$wool))
  expect_length(cells(columns = character()), 0)
  expect_refused(cells(columns = "arm"), "no column `arm`.*\n.*`dose`")
  expect_refused(cells(columns = 1), "`columns` must name columns")
  expect_refused(cells(columns = "y", type = "funnel"), "`columns` is only for")
  expect_refused(cells(columns = "y", labels = FALSE), "ranks")
  result$notes <- list(1, 2, 3)
  expect_refused(cells(columns = "notes"), "`notes` must be a vector")
})

test_that("value labels are drawn in place of their codes", {
  skip_if_not_installed("haven")
  arm <- haven::labelled(rep(1:2, 5), c(placebo = 1, drug = 2))
  result <- fab_means(y ~ arm, data.frame(y = sin(1:10), arm), "flat")
  expect_identical(rownames(result), c("1", "2"))
  figure <- interval_figure(result[2:1, ], columns = "arm")
  expect_identical(figure$rows, c("", "drug", "placebo"))
  expect_identical(figure$columns$arm, c("arm", "drug", "placebo"))
  expect_match(interval_figure(result, "pvalue", "2")$main, "^drug: ")
})

test_that("values show enough digits at any size", {
  expect_identical(
    interval_text(
      c(1.234, -0.001, 0.00123, 4321.5, NA, 0, 3e-12),
      c(1.111, -0.2, 0.0011, 3210.9, NA, -Inf, 1e-12),
      c(1.456, 0.2, 0.0014, 5432.1, NA, Inf, 5e-12),
      FALSE
    ),
    c(
      "1.23 (1.11 to 1.46)",
      "0.00 (-0.20 to 0.20)",
      "0.0012 (0.0011 to 0.0014)",
      "4322 (3211 to 5432)",
      "",
      "0.00 (-Inf to Inf)",
      "3.0e-12 (1.0e-12 to 5.0e-12)"
    )
  )
  expect_identical(
    interval_text(c(0.2, NA, 1), c(0.004, 0, 1e-93), c(3, Inf, 1e91), TRUE),
    c("0.20 (0.004 to 3.00)", "- (0.00 to Inf)", "1.00 (1.0e-93 to 1.0e+91)")
  )
})
