# The real-data study of Cortinovis and Caron: breast cancer status on serum
# microRNAs.

# What the paper reports, for comparison only.
paper_results <- data.frame(
  prior = c("Gaussian", "Laplace", "Horseshoe"),
  narrower = c(0.93, 0.93, 0.90),
  intercept = c(48, 1.5, 1)
)

# A list of `data`, `real`, and the `reason` when it is not.
load_study <- function() {
  offline <- tolower(trimws(Sys.getenv("FABCR_OFFLINE"))) %in%
    c("true", "1", "yes")
  data <- if (offline) {
    "FABCR_OFFLINE is set"
  } else if (nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_"))) {
    "the package is being checked"
  } else {
    tryCatch(fabcr::gse73002(), fabcr_error = conditionMessage)
  }
  if (is.list(data)) {
    return(list(data = data, real = TRUE))
  }
  list(data = stand_in(), real = FALSE, reason = data)
}

# Simulated data with the study's shape, its share of cases and of missing
# values, and one factor that is higher in cases. The other constants are round
# guesses, and nothing is fitted to the paper's results.
stand_in <- function(n = 4113, p = 2540) {
  y <- sample(as.double(seq_len(n) <= n * 1280 / 4113))
  factor <- stats::rnorm(n, 2 * y)
  x <- 5 + outer(factor, stats::runif(p)) + stats::rnorm(n * p)
  x[sample(n * p, 0.0003 * n * p)] <- NA
  colnames(x) <- paste0("simulated-", seq_len(p))
  list(x = x, y = y)
}

# Each column imputed by its median, with mean 0 and sd 1. One that is constant
# or wholly missing becomes 0, and is then aliased.
prepare_design <- function(x) {
  for (j in seq_len(ncol(x))) {
    column <- x[, j]
    column[is.na(column)] <- stats::median(column, na.rm = TRUE)
    spread <- stats::sd(column)
    x[, j] <- if (isTRUE(spread > 0)) (column - mean(column)) / spread else 0
  }
  x
}

# The z intervals, and the FAB intervals under each prior, from one fit.
analyse_study <- function(data, level = 0.7) {
  data <- list(y = data$y, x = prepare_design(data$x))
  fit <- fabcr::fab_lm(y ~ x, data, "flat", level, df = Inf)
  z <- fit$intervals[!is.na(stats::coef(fit)), ]
  names <- sub("^x", "", rownames(z))
  under <- function(prior) {
    fabcr::fab_interval(stats::setNames(z$estimate, names), z$se, prior, level)
  }
  priors <- stats::setNames(nm = paper_results$prior)
  c(list(z = under("flat")), lapply(priors, under))
}

study_widths <- function(intervals) {
  vapply(intervals, function(x) x$upper - x$lower, intervals$z$se)
}

summarise_study <- function(intervals) {
  widths <- study_widths(intervals)
  ratios <- widths[, -1] / widths[, "z"]
  data.frame(
    prior = colnames(ratios),
    narrower = colMeans(ratios < 1),
    intercept = ratios[1, ],
    row.names = NULL
  )
}

# The paper's four examples: the intercept, two percentiles of the z width, and
# the slope whose Gaussian width differs most from it.
example_rows <- function(intervals) {
  widths <- study_widths(intervals)[-1, ]
  ranked <- order(widths[, "z"])
  excess <- abs(widths[, "Gaussian"] - widths[, "z"])
  c(
    Intercept = 0,
    `10th percentile` = ranked[[ceiling(0.1 * length(ranked))]],
    Median = ranked[[ceiling(0.5 * length(ranked))]],
    `Largest difference` = unname(which.max(excess))
  ) +
    1
}
