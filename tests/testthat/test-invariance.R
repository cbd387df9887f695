# Every entry point, under changes that must not matter. A route is a function
# of a change, which it applies to its inputs, and gives a number or a row of
# numbers for each name.

unchanged <- list(
  rows = identity,
  argument = identity,
  frame = identity,
  shown = identity,
  name = identity
)

shuffle <- function(x) {
  mixed <- function(n) c(sample(n - 1) + 1, 1)
  if (is.data.frame(x)) {
    x[mixed(nrow(x)), , drop = FALSE]
  } else if (is.matrix(x)) {
    t(x[mixed(nrow(x)), mixed(ncol(x))])
  } else {
    x[mixed(length(x))]
  }
}

renaming <- function(...) {
  new <- c(...)
  function(old) unname(ifelse(old %in% names(new), new[old], old))
}

changes <- list(
  `rows permuted with their names` = list(rows = shuffle),
  `arguments permuted alone` = list(argument = shuffle),
  `names that clash with each other` = list(
    name = renaming(x = "g2", a = "1", b = "2", c = "3", z = "Intercept")
  ),
  `names that clash with ours` = list(
    name = renaming(x = "df", g = "se", z = "estimate", y = "n", b = "a:c")
  ),
  `a tibble` = list(frame = function(d) tibble::as_tibble(d), needs = "tibble"),
  `a data.table` = list(
    frame = function(d) data.table::as.data.table(d),
    needs = "data.table"
  ),
  `displayed numbers rounded` = list(shown = function(x) round(x, 2)),
  `displayed numbers cut to digits` = list(shown = function(x) signif(x, 2))
)

given <- withr::with_seed(1, {
  named <- function(values) setNames(values, letters[1:8])
  raw <- data.frame(x = rnorm(48), z = rnorm(48), g = letters[1:3], w = 1:48)
  raw$y <- raw$x + (raw$g == "b") + rnorm(48)
  raw$site <- rep(letters[19:26], each = 6)
  raw$size <- rep(runif(8), each = 6)
  cells <- list(sex = c("f", "m"), age = c("young", "middle", "old"))
  list(
    y = named(rnorm(8, sd = 2)),
    se = named(runif(8, 0.5, 2)),
    df = named(3:10),
    u = named(runif(8)),
    x = named(rpois(8, 9)),
    n = named(21:28),
    events = matrix(rpois(6, 9), 2, dimnames = cells),
    people = matrix(31:36, 2, dimnames = cells),
    raw = raw
  )
})

by_name <- function(x) {
  x <- as.matrix(x)
  x[order(rownames(x)), , drop = FALSE]
}

raw_data <- function(change) {
  d <- change$rows(given$raw)
  d$g <- factor(d$g, letters[1:3], change$name(letters[1:3]))
  change$frame(setNames(d, change$name(names(d))))
}

model_formula <- function(change, terms = c("x", "g", "z")) {
  reformulate(change$name(terms), change$name("y"))
}

estimates <- function(change, prior) {
  se <- change$argument(given$se)
  fab_interval(change$rows(given$y), se, prior, df = change$argument(given$df))
}

located <- function(change) {
  prior_laplace(change$argument(given$se), change$argument(given$u), "data")
}

routes <- list(
  fab_interval = function(change) {
    z <- change$argument(given$u)
    by_name(cbind(
      by_name(confint(estimates(change, located(change)))),
      by_name(confint(estimates(change, prior_adaptive(covariates = z)))),
      by_name(confint(estimates(change, list("flat", b = located(change)))))
    ))
  },
  near = function(change) {
    # These positions foretell the rows, so they are used.
    near <- function(values) prior_adaptive(near = change$argument(values))
    counts <- 20 * change$rows(given$x)
    by_name(cbind(
      by_name(confint(fab_interval(change$rows(given$y), 0.1, near(given$y)))),
      by_name(confint(fab_poisson(counts, 1, near(given$x))))
    ))
  },
  fab_pvalue = function(change) {
    result <- estimates(change, "horseshoe")
    tidied <- tidy(result, null = change$argument(given$u))
    p <- fab_pvalue(result, change$argument(given$u))
    by_name(cbind(p, tidied$statistic, tidied$p.value))
  },
  fab_select = function(change) {
    result <- estimates(change, located(change))
    counts <- fab_binomial(change$rows(given$x), change$argument(given$n))
    null <- change$argument(given$u)
    hybrid <- fab_select(result, NULL, NULL, 5, "hybrid", size = 1, null = null)
    rbind(
      confint(fab_select(result, top = 3)),
      confint(hybrid),
      confint(fab_select(counts, top = 3, adjust = "fcr", null = null))
    )
  },
  fab_monitor = function(change) {
    result <- estimates(change, located(change))
    by_name(confint(fab_monitor(result, fraction = change$argument(given$u))))
  },
  from = function(change) {
    prior <- prior_adaptive(from = estimates(change, "flat"))
    confint(fab_interval(c(new = 1), 1, prior))
  },
  fab_binomial = function(change) {
    with(change, {
      prior <- prior_beta(argument(given$df), argument(given$n))
      blend <- prior_blend(prior, prior_beta(1, 1), weights = c(9, 1))
      by_name(confint(fab_binomial(rows(given$x), argument(given$n), blend)))
    })
  },
  fab_poisson = function(change) {
    with(change, {
      rates <- function(x, exposure, prior) {
        by_name(confint(fab_poisson(rows(x), argument(exposure), prior)))
      }
      rbind(
        rates(given$x, given$se, prior_gamma(2, argument(given$u))),
        rates(given$x, given$se, "adaptive")
      )
    })
  },
  ratios = function(change) {
    with(change, {
      ratios <- function(fit, prior) {
        n <- argument(given$n)
        by_name(confint(fit(rows(given$x), n, argument(given$df), n, prior)))
      }
      learnt <- prior_adaptive(covariates = argument(given$u))
      rbind(
        ratios(fab_odds_ratio, located(change)),
        ratios(fab_odds_ratio, learnt),
        ratios(fab_rate_ratio, located(change)),
        ratios(fab_rate_ratio, learnt),
        ratios(fab_risk_difference, located(change)),
        ratios(fab_risk_difference, learnt),
        ratios(fab_risk_ratio, located(change)),
        ratios(fab_risk_ratio, learnt),
        ratios(function(...) fab_risk_ratio(..., exact = TRUE), "flat")
      )
    })
  },
  tables = function(change) {
    prior <- prior_beta(change$argument(given$people), 50)
    confint(fab_binomial(given$events, change$argument(given$people), prior))
  },
  fab_multinomial = function(change) {
    with(change, {
      prior <- prior_dirichlet(argument(given$df[1:3]))
      region <- fab_multinomial(rows(given$x[1:3]), prior)
      null <- argument(c(a = 0.2, b = 0.3, c = 0.5))
      c(by_name(region$focal), fab_pvalue(region, null))
    })
  },
  fab_spending = function(change) {
    theta <- change$rows(given$y)
    se <- change$argument(given$se)
    prior <- located(change)
    values <- cbind(
      fab_spending(theta, prior, se = se),
      fab_acceptance(theta, prior, se = se),
      fab_marginal(theta, prior, se = se),
      fab_expected_width(theta, "gaussian", se = se)
    )
    values[order(names(theta)), ]
  },
  fab_means = function(change) {
    formula <- model_formula(change, "site")
    prior <- prior_adaptive(covariates = ~size)
    rbind(
      confint(fab_means(formula, raw_data(change), prior)),
      confint(fab_means(model_formula(change, "g"), raw_data(change), "flat"))
    )
  },
  fab_lm = function(change) {
    term <- change$name("g")
    prior <- setNames(list("horseshoe", "laplace"), c("", term))
    fit <- fab_lm(model_formula(change), raw_data(change), prior, weights = w)
    rbind(
      confint(fit, term),
      confint(fit, prior = "adaptive"),
      confint(fab_contrast(fit, c(0, 0, 1, -1, 0)))
    )
  },
  error_cov = function(change) {
    d <- given$raw
    rownames(d) <- paste0("r", d$w)
    covariance <- 0.5^abs(outer(d$w, d$w, "-")) * sqrt(outer(d$w, d$w))
    dimnames(covariance) <- list(rownames(d), rownames(d))
    order <- change$argument(d$w)
    confint(fab_lm(y ~ x, change$rows(d), error_cov = covariance[order, order]))
  },
  fab_subgroups = function(change) {
    d <- raw_data(change)
    model <- lm(model_formula(change), d)
    by <- reformulate(change$name("g"))
    rbind(
      confint(fab_subgroups(model, change$name("x"), by, d)),
      confint(fab_contrast(model, c(0, 0, 1, -1, 0)))
    )
  },
  fab_coef = function(change) {
    model <- glm(model_formula(change), data = raw_data(change))
    rbind(
      confint(fab_coef(model, change$name("g"))),
      confint(fab_coef(model, prior = "adaptive"))
    )
  },
  `fab_coef with a df and a vcov` = function(change) {
    model <- lm(y ~ x + g, given$raw)
    df <- change$argument(setNames(5:8, names(coef(model))))
    order <- change$argument(1:4)
    confint(fab_coef(model, df = df, vcov = 2 * vcov(model)[order, order]))
  },
  `fab_coef of a table` = function(change) {
    table <- with(given, data.frame(term = names(y), estimate = y, se, df))
    t <- table$estimate / table$se
    half <- qt(0.975, table$df) * table$se
    table$statistic <- change$shown(t)
    table$p.value <- change$shown(2 * pt(-abs(t), table$df))
    table$conf.low <- change$shown(table$estimate - half)
    table$conf.high <- change$shown(table$estimate + half)
    table <- change$frame(change$rows(table)[change$argument(1:8)])
    by_name(confint(fab_coef(table, prior = located(change))))
  },
  fab_joint = function(change) {
    model <- lm(model_formula(change), raw_data(change))
    terms <- lapply(change$name(c("g", "x")), fab_joint, model = model)
    y <- change$rows(given$y[1:3])
    covariance <- diag(given$se[1:3]) + 0.1
    dimnames(covariance) <- rep(list(letters[1:3]), 2)
    prior <- prior_horseshoe(location = change$argument(given$u[1:3]))
    region <- fab_joint(y, prior = prior, vcov = covariance)
    c(
      vapply(c(terms, list(fab_joint(model))), fab_pvalue, 1),
      by_name(confint(region)),
      fab_pvalue(region, change$argument(given$se[1:3]))
    )
  }
)

expected <- lapply(routes, function(route) route(unchanged))

for (what in names(changes)) {
  test_that(paste("no result changes with", what), {
    lapply(changes[[what]]$needs, skip_if_not_installed)
    withr::local_seed(2)
    change <- utils::modifyList(unchanged, changes[[what]])
    for (name in names(routes)) {
      actual <- expect_silent(routes[[name]](change))
      expect_near(actual, expected[[name]], 1e-6, 1e-6, name)
    }
  })
}

# Learnt priors, under choices that are arbitrary. Up to 100 rows are left out
# one at a time, up to 500 for counts, and from 400 coefficients are sampled.

learning_data <- function(n) {
  # One level has a single row, and rounded estimates have ties.
  g <- factor(c("lone", rep_len(c("a", "b", "c"), n - 1)))
  u <- rnorm(n)
  data.frame(
    y = round(rnorm(n, as.integer(g) + u + rexp(n))),
    x = rbinom(n, 30, plogis(as.integer(g) / 2 + u - 2)),
    g = g,
    u = u,
    row.names = paste0("row", seq_len(n))
  )
}

# Each gives the ends for the rows of `d`, mirrored twice if `flip`.
learners <- local({
  named <- function(d, column) setNames(d[[column]], rownames(d))
  normal <- function(solve) {
    function(d, prior, flip = FALSE) {
      ends <- confint(solve(named(d, "y") * if (flip) -1 else 1, d, prior))
      if (flip) -ends[, 2:1] else ends
    }
  }
  list(
    independent = normal(function(y, d, prior) fab_interval(y, 1, prior)),
    correlated = normal(function(y, d, prior) {
      covariance <- diag(nrow(d)) + exp(-abs(outer(d$u, d$u, "-")))
      model <- structure(list(coefficients = y), class = "bare")
      fab_coef(model, prior = prior, vcov = covariance, df = 30)
    }),
    binomial = function(d, prior, flip = FALSE) {
      x <- named(d, "x")
      ends <- confint(fab_binomial(if (flip) 30 - x else x, 30, prior))
      if (flip) 1 - ends[, 2:1] else ends
    },
    risk = function(d, prior, flip = FALSE) {
      x <- named(d, "x")
      x1 <- if (flip) 30 - x else x
      ends <- confint(fab_risk_difference(x1, 30, 20, 40, prior))
      if (flip) -ends[, 2:1] else ends
    },
    poisson = function(d, prior, flip = FALSE) {
      confint(fab_poisson(named(d, "x"), 30, prior))
    }
  )
})

for (name in names(learners)) {
  test_that(paste(name, "rows learn alike in any sign, order and coding"), {
    withr::local_seed(3)
    learner <- learners[[name]]
    by <- function(...) prior_adaptive(covariates = data.frame(...))
    for (n in c(9, 16, 130, 520)) {
      d <- learning_data(n)
      mixed <- shuffle(d)
      same <- function(ends, expected) {
        expect_near(ends[rownames(d), ], expected, 1e-7, info = paste(n))
      }
      plain <- learner(d, "adaptive")
      same(learner(mixed, "adaptive", flip = TRUE), plain)
      placed <- learner(d, by(d$g, d$u))
      recoded <- with(mixed, by(1e3 - 7 * u + (g == "a"), relevel(g, "lone")))
      same(learner(mixed, recoded, flip = TRUE), placed)
      if (n < 100) {
        same(learner(d, by(model.matrix(~ 0 + g + u, d), 1)), placed)
      }
    }
  })
}

test_that("the sample of very many named rows does not depend on their order", {
  withr::local_seed(4)
  y <- setNames(rexp(60000) + rnorm(60000), paste0("\u00e9", 1:60000))
  sorted <- sort(y)
  names(sorted) <- iconv(names(sorted), "UTF-8", "latin1")
  learnt <- function(y) fab_prior(fab_interval(y, 1, "adaptive"), "\u00e97")
  expect_identical(learnt(sorted), learnt(y))
})
