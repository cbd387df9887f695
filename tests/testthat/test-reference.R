check_row <- function(result, row) {
  info <- paste(row[1:5], collapse = " ")
  expected <- row[c("focal", "lower", "upper")]
  expect_near(ends(result), expected, 1e-8 * row$se, 1e-12, info)
  expect_identical(result$pieces, row$pieces, info = info)
}

normal <- do.call(
  rbind,
  lapply(c("normal-core", "normal-priors", "guarded"), reference)
)

test_that("normal rows agree alone, with their p-values", {
  for (row in split(normal, seq_len(nrow(normal)))) {
    prior <- eval(str2lang(row$prior))
    result <- fab_interval(row$estimate, row$se, prior, row$level, row$df)
    check_row(result, row)
    expect_near(fab_pvalue(result, row$null), row$p_value, 0, 1e-7, row$prior)
  }
})

test_that("normal rows agree among many others", {
  withr::local_seed(1)
  setting <- do.call(paste, normal[c("prior", "df", "level")])
  for (rows in split(normal, setting)) {
    prior <- eval(str2lang(rows$prior[[1]]))
    n <- if (identical(prior$units, "data") && rows$df[[1]] < Inf) 200 else 1e5
    se <- c(rows$se, rep(rows$se[[1]], n))
    estimate <- c(rows$estimate, runif(n, -1, 1) * rows$se[[1]])
    result <- fab_interval(estimate, se, prior, rows$level[[1]], rows$df[[1]])
    for (i in seq_len(nrow(rows))) {
      check_row(result[i, ], rows[i, ])
    }
  }
})

test_that("monitored rows agree, alone and among many others", {
  withr::local_seed(1)
  table <- reference("monitor")
  for (row in split(table, seq_len(nrow(table)))) {
    for (others in list(NULL, runif(1000, -5, 5))) {
      prior <- eval(str2lang(row$prior))
      plain <- fab_interval(c(row$estimate, others), row$se, prior, row$level)
      result <- fab_monitor(plain, row$planned_se)
      expected <- row[c("lower", "upper")]
      expect_near(confint(result)[1, ], expected, 1e-7 * row$se, 0, row$prior)
      p <- fab_pvalue(result, row$null)[[1]]
      expect_near(p, row$p_value, 0, 1e-7, row$prior)
    }
  }
})

test_that("count rows agree", {
  check <- function(table, solve) {
    for (rows in split(table, table$level)) {
      result <- solve(rows)
      expect_near(ends(result), ends(rows), 0, 1e-8)
      expect_identical(result$pieces, rows$pieces)
    }
  }
  check(reference("binomial"), function(d) {
    fab_binomial(d$x, d$n, prior_beta(d$a, d$b), d$level[[1]])
  })
  check(reference("poisson"), function(d) {
    fab_poisson(d$x, d$exposure, prior_gamma(d$shape, d$rate), d$level[[1]])
  })
})

test_that("multinomial rows agree", {
  table <- reference("multinomial")
  for (row in split(table, seq_len(nrow(table)))) {
    prior <- prior_dirichlet(numbers(row$alpha))
    region <- fab_multinomial(numbers(row$x), prior)
    expect_near(region$focal, numbers(row$focal), 0, 1e-8)
    expect_near(fab_pvalue(region, numbers(row$null)), row$p_value, 0, 1e-8)
  }
})
