skip_if_not_installed("ggplot2")

ratios <- fab_risk_ratio(c(first = 3, second = 20), 84, c(9, 4), 86)
forest <- ggplot2::autoplot(ratios, values = TRUE)

test_that("a ggplot is an ordinary one, whatever device is open", {
  expect_identical(class(forest), class(ggplot2::ggplot()))
  labels <- function(inches) {
    withr::local_pdf(NULL, width = inches, height = inches)
    many <- fab_interval(setNames(1:150, paste("Row", 1:150)), 1)
    built <- ggplot2::ggplot_build(ggplot2::autoplot(many))
    built$layout$panel_params[[1]]$y$get_labels()
  }
  expect_setequal(labels(2), paste("Row", 1:150))
  expect_identical(labels(30), labels(2))
})

test_that("columns stay beside their rows under the user's additions", {
  additions <- list(
    ggplot2::theme_minimal(),
    ggplot2::theme_classic(base_size = 13),
    ggplot2::scale_x_continuous(),
    ggplot2::coord_cartesian(xlim = c(0.5, 2)),
    ggplot2::scale_colour_grey(),
    ggplot2::scale_y_reverse(breaks = 2:1, labels = rownames(ratios))
  )
  for (addition in additions) {
    text <- drawn_text(print(suppressMessages(forest + addition)))
    lines <- drawn_lines(text, rownames(ratios))
    expect_identical(vapply(lines, `[[`, "", 2), c("3/84", "20/84"))
  }
  zoomed <- suppressMessages(forest + ggplot2::coord_cartesian(c(0.5, 2)))
  expect_true("Estimate (FAB CI)" %in% drawn_text(print(zoomed))$text)
  large <- ggplot2::theme(axis.text.y = ggplot2::element_text(size = 12))
  text <- drawn_text(print(forest + large), 9)
  expect_identical(text$size[text$text %in% c("first", "3/84")], c(12, 12))
})

test_that("rows outside `ylim` lose their text", {
  each_drawing(list(ratios, values = TRUE, ylim = c(0.5, 1.5)), function(text) {
    both <- c("first", "second", "3/84", "20/84")
    expect_setequal(intersect(text$text, both), c("second", "20/84"))
  })
})

test_that("figures are legible as one half of a patchwork", {
  skip_if_not_installed("patchwork")
  skip_if_not_installed("ggrepel")
  withr::local_seed(1)
  size <- rexp(354, 0.02) + 1
  counts <- setNames(rpois(354, size * rgamma(354, 6, 6)), paste("Area", 1:354))
  rates <- fab_poisson(counts, 1000 * size, "adaptive")
  n <- 2000 * (1:20)
  looks <- fab_risk_difference(0.06 * n, n, 0.05 * n, n)
  model <- glm(case ~ I(spontaneous > 0), binomial, infert)
  subgroups <- fab_subgroups(model, names(coef(model))[[2]], ~ I(age > 30))
  funnel <- ggplot2::autoplot(rates, "funnel", per = 1000)
  halves <- list(
    forest,
    funnel,
    ggplot2::autoplot(subgroups, exponentiate = TRUE, values = TRUE),
    ggplot2::autoplot(
      fab_monitor(looks, fraction = (1:20) / 20),
      along = as.Date("2024-01-01") + 1:20
    )
  )
  other <- ggplot2::autoplot(fab_interval(1, 1), sub = NULL, classical = FALSE)
  for (half in halves) {
    both <- patchwork::wrap_plots(half, other)
    expect_legible(expect_silent(drawn_text(print(both))))
  }
  text <- drawn_text(print(patchwork::wrap_plots(forest, funnel)))
  expect_legible(text)
  p <- fab_pvalue(rates, sum(counts) / sum(1000 * size))
  expect_setequal(intersect(text$text, names(counts)), names(sort(p))[1:15])
})

# Its axis has the marks "[" and "]" at its limits.
wide <- fab_risk_difference(
  c(`Injection site pain` = 300, `Upper airway infection` = 2000), 8400,
  c(900, 400), 8600
)
wide <- ggplot2::autoplot(wide, values = TRUE, per = 100, xlim = c(-20, 20)) +
  ggplot2::scale_x_continuous(breaks = c(-20, 20), labels = c("[", "]"))

expect_side_by_side <- function(both) {
  text <- drawn_text(print(both), 8)
  expect_legible(text, 8, smallest = 5)
  place <- function(label) sort(text$x[text$text == label])
  expect_length(place("]"), 2)
  expect_gt(min(place("]") - place("[")), 36)
  expect_true(all(place("]") < place("300/8400")))
  values <- text[text$text == "Estimate (FAB CI)", ]
  expect_lt(min(values$x + values$width), place("[")[[2]])
}

test_that("two tables side by side both keep room for their intervals", {
  skip_if_not_installed("patchwork")
  expect_side_by_side(patchwork::wrap_plots(wide, wide))
})

test_that("they keep their columns when a patchwork collects its axes", {
  skip_if_not_installed("patchwork", "1.2.0")
  expect_side_by_side(patchwork::wrap_plots(wide, wide, axes = "collect"))
})

test_that("columns that lack room are made smaller, and not overprinted", {
  text <- drawn_text(print(forest), 3.5)
  expect_lt(text$size[text$text == "3/84"], text$size[text$text == "first"])
  expect_legible(text, 3.5, smallest = 4)
})
