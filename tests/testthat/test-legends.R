# The visible lines and marks in each key of a ggplot's legends.
drawn_keys <- function(plot) {
  withr::local_pdf(NULL)
  visible <- function(grob) {
    if (inherits(grob, "points")) {
      if (!is.na(grob$pch)) paste("mark", grob$pch, substr(grob$gp$col, 1, 7))
    } else if (inherits(grob, "segments")) {
      if (!grob$gp$lty %in% c(0, "blank")) {
        paste("line", substr(grob$gp$col, 1, 7))
      }
    } else {
      unlist(lapply(grob$children, visible), use.names = FALSE)
    }
  }
  keys <- function(table) {
    cell <- paste(table$layout$l, table$layout$t)
    key <- startsWith(table$layout$name, "key")
    cells <- split(table$grobs[key], factor(cell[key], unique(cell[key])))
    own <- lapply(cells, function(grobs) sort(unlist(lapply(grobs, visible))))
    inner <- Filter(function(grob) inherits(grob, "gtable"), table$grobs)
    c(unname(own), unlist(lapply(inner, keys), recursive = FALSE))
  }
  unname(keys(ggplot2::ggplotGrob(plot)))
}

test_that("every legend key is drawn, in its own colour and shape", {
  skip_if_not_installed("ggplot2")
  fab <- c("line #0072B2", "mark 16 #0072B2")
  classical <- c("line #707070", "mark 4 #707070")
  expect_keys <- function(keys, ...) {
    expect_identical(drawn_keys(ggplot2::autoplot(...)), keys)
  }
  fit <- fab_lm(mpg ~ wt + qsec, mtcars)
  expect_keys(list(fab, classical), fit)
  expect_keys(list(fab, classical), fit, labels = FALSE)
  expect_keys(list(fab, classical), fit, "pvalue", "wt")
  expect_keys(list(fab[[2]], classical[[1]]), fit, "width")
  expect_keys(list(fab, classical), fab_joint(fit, c("wt", "qsec")))
  expect_keys(list(fab, classical), fab_multinomial(c(3, 1)))
  expect_keys(list(fab, classical[[2]]), fab_multinomial(1:3), points = 10)
  expect_keys(
    list(fab, c("line #D55E00", "mark 1 #D55E00"), classical),
    fab_select(fit, p = 0.01)
  )
  expect_keys(
    list(fab[[1]], "line #D55E00", classical[[1]]),
    prior_horseshoe(),
    "laplace"
  )
  expect_keys(list(fab), fit, classical = FALSE)
  expect_keys(list(fab, classical), fit, along = 1:3)
  # No row's region excludes the reference, but the legend still has that key.
  expect_keys(
    list("mark 17 #D55E00", "mark 1 #0072B2", classical[[1]], classical[[1]]),
    fab_poisson(c(9, 21), c(10, 20)),
    "funnel"
  )
})

test_that("the legend can be removed or laid out by the user", {
  skip_if_not_installed("ggplot2")
  made <- ggplot2::autoplot(fab_lm(mpg ~ wt + qsec, mtcars))
  expect_length(drawn_keys(made + ggplot2::theme(legend.position = "none")), 0)
  stacked <- made + ggplot2::guides(colour = ggplot2::guide_legend(ncol = 1))
  text <- drawn_text(print(stacked))
  expect_length(unique(text$y[grepl("^(FAB|Classical)", text$text)]), 2)
})

test_that("the legend says what the dot is, and stays on the device", {
  result <- fab_select(fab_interval(c(a = 4, b = -5), 1), p = 0.01)
  words <- c(focal = "focal point", estimate = "estimate")
  for (point in names(words)) {
    figure <- interval_figure(result, point = point)
    dots <- layer_of(figure, "point", "FAB, adjusted")
    expect_identical(dots$x, result[[point]])
    each_drawing(list(result, point = point, values = TRUE), function(text) {
      key <- text$text == paste0("FAB, adjusted (dot: ", words[[point]], ")")
      # The key is to the left of its words.
      expect_gt(text$x[key], 25)
    })
  }
  expect_refused(interval_figure(result, point = "mean"), "`point`")
})
