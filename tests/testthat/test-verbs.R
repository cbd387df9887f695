# Twelve rows, some with the same numbers or the same name.
verb_table <- function(first) {
  data.frame(
    id = first + 1:12,
    name = paste0(c(letters[1:10], "a", "b"), first),
    arm = rep(c("u", "v"), 6),
    at = c(1:11, NA),
    y = c(0.5, 0.5, -1, 2, 9, 0.5, 1.2, NA, 3, -0.3, 0, 0.5),
    x = c(1, 1, 0, 4, 19, 1, 2, 7, NA, 3, 5, 1),
    n = c(20, 20, 25, 30, 20, 20, 22, 40, 20, 31, 28, 20)
  )
}

# For each likelihood, a function of a table and a prior, and its priors.
verb_makers <- function() {
  learnt <- list(
    "adaptive",
    prior_adaptive(near = ~at),
    prior_adaptive(covariates = ~n),
    prior_adaptive(within = ~arm)
  )
  real <- c(learnt, list(
    "horseshoe",
    prior_guarded(prior_gaussian(1:12 / 20, 0.1, "data")),
    rep(list("flat", prior_laplace(0.2), prior_student_t(3)), 4)
  ))
  beta <- prior_beta(1:12, 9)
  blend <- prior_blend(beta, prior_beta(1, 1), weights = 2:1)
  maker <- function(call, priors) list(call = call, priors = priors)
  list(
    maker(quote(fab_interval(y, 1, prior, df = n / 5)), real),
    maker(
      quote(fab_binomial(x, n, prior)),
      c(learnt, list("flat", beta, blend))
    ),
    maker(
      quote(fab_poisson(x, n, prior)),
      c(learnt, list(prior_gamma(1:12, 9)))
    ),
    maker(quote(fab_odds_ratio(x, n, 3, 25, prior)), real),
    maker(quote(fab_rate_ratio(x, n, 3, 25, prior)), real),
    maker(quote(fab_risk_difference(x, n, 3, 25, prior)), real),
    maker(quote(fab_risk_ratio(x, n, 3, 25, prior)), real),
    maker(
      quote(fab_risk_difference(x %/% 4, 5, 1, 4, prior, exact = TRUE)),
      real[c(1, 6)]
    )
  )
}

# What must stay true of each row, by its `id`.
row_facts <- function(x) {
  ends <- confint(x, level = 0.8)
  data.frame(
    id = x$id,
    p = unname(fab_pvalue(x, 0.3)),
    lower = unname(ends[, 1]),
    upper = unname(ends[, 2]),
    name = rownames(ends) %||% character(nrow(x))
  )
}

some <- function(x) sample(x$id, ceiling(0.8 * nrow(x)), replace = TRUE)

# A table that drops some rows of `x` and repeats others, with a new column.
lookup <- function(x) {
  ids <- some(x)
  setNames(data.frame(ids, seq_along(ids)), c("id", make.names(runif(1))))
}

# Each must keep the result `x`. `other` is a second one, with other priors.
keeping_verbs <- alist(
  dplyr::filter(x, id %in% !!some(x)),
  dplyr::arrange(x, dplyr::desc(upper)),
  dplyr::arrange(x, runif(dplyr::n())),
  dplyr::slice(x, sample(dplyr::n(), replace = TRUE)),
  dplyr::slice_sample(x, prop = 0.9),
  dplyr::slice_max(x, id, n = 9),
  dplyr::slice_tail(x, n = 10),
  dplyr::distinct(x, id, .keep_all = TRUE),
  dplyr::mutate(x, width = upper - lower, .before = 1),
  dplyr::mutate(x, lower = lower, name = NULL),
  dplyr::select(x, !dplyr::any_of("at")),
  dplyr::relocate(x, !!sample(names(x))),
  dplyr::rename_with(x, toupper, dplyr::matches("^y$", FALSE)),
  suppressWarnings(dplyr::left_join(x, lookup(x), by = "id")),
  suppressWarnings(dplyr::inner_join(x, lookup(x), by = "id")),
  dplyr::semi_join(x, lookup(x), by = "id"),
  dplyr::anti_join(x, data.frame(id = x$id[1]), by = "id"),
  dplyr::bind_rows(x, other),
  dplyr::bind_rows(list(other[3:1, ], x[0, ], x)),
  dplyr::select(dplyr::bind_rows(x, x, .id = "part"), !part),
  vctrs::vec_rbind(other, x)
)

test_that("any chain of verbs leaves each row its own prior, df and name", {
  skip_if_not_installed("dplyr")
  withr::local_seed(1)
  for (maker in verb_makers()) {
    for (prior in maker$priors) {
      named <- runif(1) < 0.7
      make <- function(first, prior) {
        call <- maker$call
        call[c("data", "label")] <- list(verb_table(first), if (named) "name")
        eval(call)
      }
      x <- make(0, prior)
      other <- make(100, sample(maker$priors, 1)[[1]])
      facts <- rbind(row_facts(x), row_facts(other))
      step <- function(x, k) eval(keeping_verbs[[k]])
      for (chain in 1:3) {
        steps <- sample(length(keeping_verbs), 5)
        y <- Reduce(step, steps, x)
        expect_s3_class(y, "fab_interval")
        # Rows with no names are shown by their numbers, and may repeat them.
        kept <- if (named) names(facts) else setdiff(names(facts), "name")
        expect_equal(
          c(row_facts(y)[kept]),
          c(facts[match(y$id, facts$id), kept]),
          tolerance = 1e-12,
          info = paste(deparse1(maker$call), toString(steps))
        )
      }
    }
  }
})

test_that("the verbs take models, selections and what every format saved", {
  skip_if_not_installed("dplyr")
  withr::local_seed(2)
  for (version in seq_len(format_version)) {
    saved <- readRDS(test_path("saved", paste0("version-", version, ".rds")))
    held <- c(saved$results, saved$from_format_2, saved$from_format_3)
    for (x in Filter(function(x) !inherits(x, "fab_region"), held)) {
      x <- intervals_of(x)
      x <- dplyr::mutate(x, id = dplyr::row_number())
      facts <- row_facts(x)
      y <- x |>
        dplyr::arrange(-id) |>
        dplyr::left_join(data.frame(id = c(1, 1), copy = 1:2), by = "id") |>
        dplyr::bind_rows(x) |>
        dplyr::filter(id != 2)
      expect_s3_class(y, "fab_interval")
      expect_equal(c(row_facts(y))[1:4], c(facts[y$id, 1:4]), tolerance = 1e-12)
      expect_identical(y$lower, x$lower[y$id])
      if (!is.null(rownames(confint(x)))) {
        expect_identical(tidy(y)$term, facts$name[y$id])
      }
    }
  }
})

test_that("rows with the same numbers keep their own priors", {
  skip_if_not_installed("dplyr")
  x <- fab_interval(c(a = 0, b = 0), 0, list("flat", "laplace"))
  y <- fab_interval(c(c = 0, d = 0), 0, list("cauchy", "gaussian"))
  expect_identical(c(x), c(y))
  x$key <- y$key <- 1:2
  family <- function(x) {
    vapply(seq_len(nrow(x)), function(i) fab_prior(x, i)$family, "")
  }
  bound <- dplyr::bind_rows(y, x)
  expect_identical(family(bound), c(family(y), family(x)))
  expect_identical(rownames(bound), c("c", "d", "a", "b"))
  joined <- dplyr::inner_join(x, data.frame(key = c(2, 2)), by = "key")
  expect_identical(family(joined), c("laplace", "laplace"))
  expect_identical(tidy(joined)$term, c("b", "b"))
  expect_identical(rownames(joined), c("b", "b.1"))
})

test_that("what cannot keep the rows' priors gives a plain data frame", {
  skip_if_not_installed("dplyr")
  x <- fab_interval(y, 1, prior_laplace(1:12), data = verb_table(0))
  bound <- vctrs::vec_rbind(x[1:6, ], x[7:12, ])
  others <- list(
    dplyr::mutate(x, se = 2),
    dplyr::mutate(x, lower = rev(lower)),
    dplyr::select(x, !focal),
    dplyr::rename(x, lower = upper, upper = lower),
    dplyr::left_join(x, data.frame(id = 1, se = 3), by = "id"),
    dplyr::left_join(x, data.frame(pieces = 1), by = "pieces"),
    dplyr::right_join(x, data.frame(id = 12:1), by = "id"),
    dplyr::full_join(bound, data.frame(id = 99), by = "id"),
    dplyr::bind_rows(x, fab_interval(1, 1, level = 0.5)),
    dplyr::bind_rows(x, fab_poisson(1)),
    dplyr::bind_rows(bound, as.data.frame(x)),
    dplyr::count(x, arm),
    vctrs::vec_slice(x, 12:1),
    vctrs::vec_c(x[2, ], x[1, ], .ptype = x[1:2, ]),
    dplyr::filter(rbind.data.frame(x, x), id > 1)
  )
  for (other in others) {
    expect_identical(class(other), "data.frame")
    expect_null(attr(other, "fab"))
  }
  expect_identical(others[[2]]$lower, rev(x$lower))
})

test_that("binding leaves nothing of its own in the columns", {
  skip_if_not_installed("dplyr")
  for (n in c(3, most_witnessed)) {
    x <- fab_interval(sin(1:n), 1)
    y <- fab_interval(2, 1, "laplace", df = 3)
    expect_identical(dplyr::bind_rows(x, y), rbind(x, y))
    expect_identical(tidy(vctrs::vec_rbind(x, y)), tidy(rbind(x, y)))
    expect_identical(vctrs::vec_rbind(x, y)[-1, ], rbind(x, y)[-1, ])
  }
})

test_that("rows that a verb removes are noted for a selection", {
  skip_if_not_installed("dplyr")
  x <- fab_interval(y, 1, data = verb_table(0))
  is_noted <- function(x) {
    grepl("Rows were removed", printed(fab_select(x, top = 1)))
  }
  few <- data.frame(id = 1:5)
  expect_true(is_noted(dplyr::filter(x, y > 0)))
  expect_true(is_noted(dplyr::inner_join(x, few, by = "id")))
  expect_true(is_noted(dplyr::bind_rows(x, dplyr::slice(x, 1:2))))
  expect_false(is_noted(dplyr::filter(x, !is.na(y))))
  expect_false(is_noted(dplyr::left_join(dplyr::arrange(x, y), few, by = "id")))
})
