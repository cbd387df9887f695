test_that("a gap is drawn as a gap, beside the classical interval", {
  result <- fab_interval(c(2, 42), 2, level = 0.95, df = 3)
  figure <- interval_figure(result, units = "se")
  pieces <- fab_pieces(result)
  expect_identical(nrow(pieces), 3L)
  expect_near(
    layer_of(figure, "segment", "FAB")[c("x", "xend")],
    pieces[-1] / 2
  )
  expect_near(
    layer_of(figure, "point", "FAB")[c("x", "xend")],
    rep(result$estimate / 2, 2)
  )
  expect_near(
    layer_of(figure, "segment", "Classical")$x,
    c(1, 21) - qt(0.975, 3),
    1e-12
  )
  ends <- prior_figure(
    prior_horseshoe(),
    type = "ends",
    df = 3,
    xlim = c(20.9, 21)
  )
  expect_length(unique(layer_of(ends, "area", "Horseshoe")$group), 2)
})

test_that("the classical intervals for counts are base R's", {
  expect_near(
    classical_ends(fab_binomial(3, 20)),
    binom.test(3, 20)$conf.int,
    1e-12
  )
  expect_near(
    classical_ends(fab_poisson(3, 2)),
    poisson.test(3, 2)$conf.int,
    1e-12
  )
})

test_that("many rows are thinned, and keep their extremes", {
  figure <- interval_figure(fab_interval(sin(1:20000) * 9, 1))
  shown <- layer_of(figure, "point", "Classical")$y
  expect_length(shown, 60)
  expect_identical(range(shown), range(sin(1:20000) * 9))
  figure <- interval_figure(fab_interval(sin(1:500), 1))
  expect_identical(layer_of(figure, "point", "FAB")$y, sort(sin(1:500)))
})

test_that("a region's outline is where its p-value crosses alpha", {
  region <- fab_multinomial(c(150, 250, 100))
  outline <- region_outlines(region, 60)$p
  expect_near(fab_pvalue(region, unname(outline)), 0.05, 0.003)
})

test_that("every plot draws both ways, with the level in its title", {
  skip_if_not_installed("ggplot2")
  withr::local_pdf(NULL)
  rows <- fab_interval(c(a = 1, b = NA, c = 3), c(1, 1, Inf), level = 0.8)
  plots <- c(
    list(
      list(rows),
      list(rows, type = "width"),
      list(rows, "pvalue", "a"),
      list(fab_lm(mpg ~ ., mtcars, level = 0.8)),
      list(fab_poisson(0:99, level = 0.8)),
      list(fab_binomial(0, 9, level = 0.8), type = "pvalue"),
      list(fab_multinomial(c(4, 0, 1), level = 0.8), points = 30),
      list(fab_multinomial(c(4, 1), level = 0.8))
    ),
    lapply(c("width", "ends", "spending", "expected_width"), function(type) {
      list(prior_horseshoe(), "laplace", type = type, level = 0.8)
    })
  )
  margins <- par("mar")
  for (arguments in plots) {
    expect_identical(expect_silent(do.call(plot, arguments)), arguments[[1]])
    made <- do.call(ggplot2::autoplot, arguments)
    expect_match(made$labels$title, "80%")
    expect_silent(print(made))
  }
  expect_identical(par("mar"), margins)
  for (prior in list(
    prior_beta(1, 2),
    prior_gamma(1, 0),
    prior_dirichlet(1:3)
  )) {
    expect_silent(plot(prior))
  }
  expect_refused(plot(rows, colour = 2), "`colour`")
  expect_refused(plot(rows, "pvalue"), "one row")
  expect_refused(plot(rows[0, ]), "nothing to plot")
  expect_refused(plot(prior_adaptive()), "not been learnt")
})

test_that("104 names are all drawn, sorted, legible and apart", {
  names <- paste(rep(state.name, 3), rep(1:3, each = 50))[1:104]
  result <- fab_interval(setNames(sin(1:104), names), 1)
  each_drawing(list(result), sizes = list(c(7, 17.1)), function(text) {
    expect_legible(text)
    text <- text[text$text %in% names, ]
    expect_identical(text$text[order(-text$y)], names[order(result$estimate)])
  })
  # On a short device they stay apart, and base graphics use panels.
  each_drawing(list(result), sizes = list(c(7, 7)), function(text) {
    expect_true(all(names %in% text$text))
    expect_legible(text, smallest = 3)
  })
  text <- drawn_text(plot(result), 7, 7)
  expect_legible(text)
  text <- text[text$text %in% names, ]
  text <- text[order(text$x > mean(range(text$x)), -text$y), ]
  expect_identical(text$text, names[order(result$estimate)])
})

test_that("many rows that were sorted from the highest stay so", {
  data <- data.frame(y = c(NA, sin(1:59)), organ = rep(c("A", "B"), 30))
  result <- fab_interval(y, 1, data = data, label = paste("Row", 1:60))
  rows <- function(x, ...) setdiff(interval_figure(x, ...)$rows, c("A", "B"))
  by <- function(...) result[order(...), ]
  whole <- by(-data$y)
  expect_identical(rows(whole), rownames(whole))
  expect_identical(rows(whole, sort = TRUE), rownames(by(data$y)))
  headed <- by(data$organ, -data$y)
  expect_identical(rows(headed, group = organ), rownames(headed))
  expect_identical(rows(headed), rownames(by(data$y)))
})

test_that("names and order can be asked for", {
  result <- fab_interval(setNames(sin(1:501), paste0("g", 1:501)), 1)
  rows <- function(...) interval_figure(result, ...)$rows
  expect_null(rows())
  expect_length(rows(parm = 1:500), 500)
  expect_identical(rows(labels = TRUE, sort = FALSE), rownames(result))
  expect_null(rows(parm = 1:3, labels = FALSE))
  figure <- interval_figure(
    result,
    parm = 1:3,
    labels = c("p", "q", "r"),
    sort = TRUE
  )
  expect_identical(figure$rows, c("r", "p", "q"))
  expect_identical(layer_of(figure, "point", "Classical")$x, sin(c(3, 1, 2)))
  expect_refused(rows(labels = "a"), "501 rows")
})

test_that("long names are wrapped whole, and very long ones stay distinct", {
  names <- paste("Systolic blood pressure at the visit in month", 1:12)
  result <- fab_interval(setNames(1:12, names), 1)
  for (rows in list(1:3, 1:12)) {
    each_drawing(list(result, parm = rows), function(text) {
      words <- paste(trimws(text$text[order(-text$y)]), collapse = " ")
      expect_match(words, paste(names[rows], collapse = " "), fixed = TRUE)
      expect_legible(text)
    })
  }
  figure <- interval_figure(result, values = TRUE)
  heights <- round(layer_of(figure, "point", "FAB")$y)
  expect_match(rev(figure$rows)[heights], "^Systolic")
  expect_match(rev(figure$columns[[1]])[heights], " to ")
  withr::local_seed(1)
  for (i in 1:200) {
    parts <- replicate(
      6,
      paste(sample(c("a", "bbbbbbbbb", " ", "_"), 12, TRUE), collapse = "")
    )
    width <- sample(8:40, 1)
    short <- shorten(parts, width)
    expect_identical(match(short, short), match(parts, parts))
    expect_lte(max(nchar(short)), width)
    lines <- wrapped(parts, width, 20)
    expect_identical(gsub("\\s", "", lines), gsub(" ", "", parts))
    expect_lte(max(nchar(unlist(strsplit(lines, "\n")))), width)
  }
})

test_that("ratios are drawn on a logarithmic axis, with a line at 1", {
  result <- fab_coef(glm(case ~ induced + spontaneous, binomial, infert), -1)
  figure <- interval_figure(result, exponentiate = TRUE)
  expect_near(
    layer_of(figure, "segment", "FAB")[c("x", "xend")],
    confint(result, exponentiate = TRUE)
  )
  expect_identical(c(figure$x_rule, figure$xlim[[1]] <= 1), c(1, 1))
  moved <- interval_figure(
    result,
    exponentiate = TRUE,
    reference = 9,
    xlim = 1:2
  )
  expect_near(c(moved$x_rule, moved$xlim), c(9, 1, 2), 1e-14)
  expect_identical(interval_figure(result, reference = 7)$xlim[[2]], 7)
  expect_length(interval_figure(result, reference = NA)$x_rule, 0)
  each_drawing(
    list(result, exponentiate = TRUE, xlim = c(1, 10)),
    function(text) {
      at <- text$x[match(c("1", "2", "5"), text$text)]
      expect_near(diff(at)[[2]] / diff(at)[[1]], log(2.5) / log(2), 0.01)
    }
  )
  wild <- fab_interval(c(a = 20, b = 0, c = 1), c(3000, Inf, 1))
  for (type in c("intervals", "width")) {
    each_drawing(list(wild, type, exponentiate = TRUE), function(text) {
      expect_true("Ratio" %in% text$text)
    })
  }
  expect_refused(
    interval_figure(result, exponentiate = TRUE, units = "se"),
    "units"
  )
  expect_refused(
    interval_figure(result, exponentiate = TRUE, reference = 0),
    "positive"
  )
  expect_refused(interval_figure(fab_poisson(3), exponentiate = TRUE), "counts")
})

test_that("the regions of several priors are outlined, and their legend fits", {
  priors <- list(
    prior_horseshoe(),
    prior_horseshoe(0.1),
    prior_student_t(3, 2, 1)
  )
  figure <- do.call(prior_figure, c(priors, type = "ends"))
  expect_identical(unique(vapply(figure$layers, `[[`, "", "kind")), "line")
  each_drawing(priors, function(text) {
    expect_true(all(figure$styles$name %in% text$text))
    expect_gte(min(text$x), 0)
  })
})
