# The same data with codes, and with factors of their labels.
surveys <- function() {
  plain <- data.frame(
    y = c(NA, sin(1:12)),
    sex = c(9, rep(c(2, 1, 9), 4)),
    area = c("n", rep(c("s", "n"), each = 6)),
    wave = c(1, rep(1:2, each = 3, times = 2))
  )
  coded <- plain
  coded$sex <- haven::labelled(plain$sex, c(male = 1, female = 2))
  coded$area <- haven::labelled(plain$area, c(North = "n", South = "s"))
  named <- transform(
    plain,
    sex = factor(plain$sex, c(1, 2, 9), c("male", "female", "9")),
    area = factor(plain$area, c("n", "s"), c("North", "South"))
  )
  list(plain = plain, coded = coded, named = named)
}

test_that("groups are shown by their labels, and named by their codes", {
  skip_if_not_installed("haven")
  for (formula in c(y ~ sex, y ~ area, y ~ sex + area, y ~ wave + sex)) {
    x <- lapply(surveys(), fab_means, formula = formula, prior = "flat")
    expect_identical(shown_labels(x$coded), rownames(x$named))
    expect_identical(confint(x$coded), confint(x$plain))
    expect_identical(capture.output(x$coded), capture.output(x$named))
  }
  d <- surveys()$coded
  labels <- c("male", "female", "9")
  expect_identical(shown_labels(fab_means(d$y ~ d$sex, prior = "flat")), labels)
  expect_identical(shown_labels(with(d, fab_means(y ~ sex, , "flat"))), labels)
  x <- fab_interval(y, 1, data = d[2:4, ], label = sex)
  expect_identical(shown_labels(x), labels[c(2, 1, 3)])
  expect_null(shown_labels(fab_interval(1:2, 1)))
})

test_that("subgroups are shown by their labels, and named by their codes", {
  skip_if_not_installed("haven")
  effects <- function(data) {
    data <- data[rep(2:13, 4), ]
    data$y <- sin(1:48)
    data$treated <- rep(0:1, each = 24)
    fab_subgroups(lm(y ~ treated, data), "treated", ~ sex + wave:area, data)
  }
  x <- lapply(surveys(), effects)
  expect_identical(tidy(x$coded), tidy(x$plain))
  expect_identical(capture.output(x$coded[-2, ]), capture.output(x$named[-2, ]))
  expect_identical(interval_figure(x$coded), interval_figure(x$named))
})

test_that("labels stay with their rows", {
  lapply(c("haven", "dplyr"), skip_if_not_installed)
  x <- lapply(surveys(), fab_means, formula = y ~ sex, prior = "flat")
  other <- fab_means(y ~ wave, surveys()$plain, "flat")
  rownames(other) <- c("first", "second")
  verbs <- list(
    function(x) x[3:2, ],
    function(x) x[2, ],
    function(x) dplyr::arrange(x, estimate),
    function(x) dplyr::mutate(dplyr::filter(x, lower < max(lower)), a = 1),
    function(x) dplyr::left_join(x, data.frame(n = 4L, a = 1), by = "n"),
    function(x) dplyr::bind_rows(x[2:1, ], other, x),
    function(x) rbind(other, x[3:2, ]),
    function(x) rbind(before = x[1:2, ], after = x[2:1, ])[4:2, ],
    function(x) fab_select(x, top = 2),
    function(x) `rownames<-`(x, c("a", "b", "c"))
  )
  for (verb in verbs) {
    expect_identical(shown_labels(verb(x$coded)), row_labels(verb(x$named)))
  }
  expect_output(print(x$coded[c(1, 1), ]), "male.1", fixed = TRUE)
  expect_output(print(x$coded[0, ]), "FAB intervals")
})

test_that("the same code can have another label in another result", {
  skip_if_not_installed("haven")
  means <- function(labels) {
    g <- haven::labelled(c(1, 1, 2, 2), labels)
    fab_means(c(1, 2, 4, 7) ~ g, prior = "flat")
  }
  both <- rbind(means(c(no = 1, yes = 2)), means(c(low = 1, high = 2)))
  expect_identical(shown_labels(both), c("no", "yes", "low", "high"))
  expect_identical(as_text(tidy(both)$g), c("no", "yes", "low", "high"))
})

test_that("a code without a label stays, and a missing one has none", {
  labels <- c(male = 1, refused = NA)
  x <- structure(c(1, 1e5, NA), labels = labels, class = "haven_labelled")
  expect_identical(as_text(x), c("male", "100000", NA))
})
