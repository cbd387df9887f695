tabled <- function() {
  list(
    result = fab_interval(c(a = 1, b = 3), 1),
    counts = fab_binomial(c(a = 3, b = 9), 20),
    fit = fab_lm(mpg ~ wt + qsec, mtcars),
    joint = fab_joint(lm(weight ~ group, PlantGrowth)),
    region = fab_multinomial(c(a = 3, b = 9))
  )
}

test_that("tidy() and glance() take what other packages pass", {
  for (x in tabled()) {
    table <- expect_silent(tidy(
      x,
      conf.int = TRUE,
      conf.level = 0.9,
      exponentiate = FALSE,
      vcov = NULL,
      coef_rename = FALSE,
      effects = "fixed",
      parametric = TRUE
    ))
    expect_near(table[c("conf.low", "conf.high")], confint(x, level = 0.9))
    expect_null(tidy(x, conf.int = FALSE)$conf.low)
    expect_identical(expect_silent(glance(x, gof_map = NULL)), glance(x))
    expect_identical(nrow(glance(x)), 1L)
  }
})

test_that("any other argument gets a message", {
  for (x in tabled()) {
    expect_refused(tidy(x, conf.levl = 0.9), "`conf.levl`")
    expect_refused(tidy(x, exponentaite = TRUE), "`exponentaite`")
    expect_refused(tidy(x, vcov = diag(2)), "`vcov`")
    expect_refused(tidy(x, prior = "flat"), "`prior`")
    expect_refused(glance(x, conf.level = 0.9), "`conf.level`")
    expect_refused(glance(x, 0.9), "unnamed")
    expect_warned(table <- tidy(x, mc.cores = 2), "ignored: `mc.cores`")
    expect_identical(table, tidy(x))
    expect_warned(glance(x, metrics = "all"), "ignored: `metrics`")
  }
})

test_that("only estimates on a log scale are exponentiated", {
  all <- tabled()
  for (x in list(all$counts, all$region, fab_poisson(3))) {
    expect_refused(tidy(x, exponentiate = TRUE), "not for counts")
  }
  ratios <- tidy(all$joint, exponentiate = TRUE)
  expect_identical(ratios[-1], exp(tidy(all$joint)[-1]))
})

test_that("predict() honours or refuses the arguments of predict.lm()", {
  fit <- fab_lm(mpg ~ wt + hp, mtcars)
  plain <- lm(mpg ~ wt + hp, mtcars)
  expect_equal(
    expect_silent(predict(fit, type = "resp", terms = NULL, verbose = FALSE)),
    predict(plain)
  )
  expect_silent(predict(fit, mtcars, numderiv = list("fdforward")))
  for (name in c("scale", "df", "pred.var", "tol", "intervall", "new_data")) {
    arguments <- setNames(list(fit, 2), c("object", name))
    expect_refused(do.call(predict, arguments), name)
  }
  by_term <- function(m, ...) {
    predict(m, mtcars, interval = "prediction", type = "terms", ...)
  }
  expect_equal(
    by_term(fit, weights = 1:32, scale = 2, df = 5, terms = "wt"),
    by_term(plain, weights = 1:32, scale = 2, df = 5, terms = "wt")
  )
  expect_refused(by_term(fit, levle = 0.5), "levle")
})

test_that("rankdeficient says what becomes of an undetermined row", {
  fit <- fab_lm(mpg ~ wt + twice, transform(mtcars, twice = 2 * wt))
  new <- data.frame(wt = 3, twice = c(6, 7))
  expected <- c(predict(lm(mpg ~ wt, mtcars), new[1, ]), NA)
  expect_near(
    expect_silent(predict(fit, new, rankdeficient = "NA")),
    expected,
    1e-10
  )
  expect_warned(predict(fit, new, rankdeficient = "NAwarn"), "row 2")
  for (choice in c("warnif", "simple", "non-estim")) {
    first <- predict(fit, new[1, ], rankdeficient = choice)
    expect_near(first, expected[[1]], 1e-10)
    expect_refused(predict(fit, new, rankdeficient = choice), "row 2")
  }
})

test_that("gtsummary shows the FAB intervals", {
  lapply(c("gtsummary", "broom.helpers"), skip_if_not_installed)
  shown <- function(...) {
    gtsummary::tbl_regression(...)$table_body[c("conf.low", "conf.high")]
  }
  fit <- tabled()$fit
  expect_near(shown(fit), confint(fit)[-1, ])
  model <- glm(am ~ wt, binomial, mtcars)
  tidier <- function(x, ...) tidy(fab_coef(x), ...)
  expect_near(
    shown(model, exponentiate = TRUE, tidy_fun = tidier),
    exp(confint(fab_coef(model), "wt"))
  )
})
