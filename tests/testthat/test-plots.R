layer_of <- function(figure, kind, series) {
  Find(function(l) l$kind == kind && l$series == series, figure$layers)$data
}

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
    rep(result$focal / 2, 2)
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
