# Degrees of freedom, from the p-values that they gave.

# A p-value is reproduced if it is met to this relative error. The absolute
# one allows for those that were computed as one minus a probability.
p_relative <- 1e-8
p_absolute <- 1e-15

# The df that are searched. Beyond the upper limit, t is z to six figures.
df_limits <- c(1e-3, 1e7)

# A solved df this close to a whole number, relatively, is that number.
whole_df <- 1e-5

# The df with which `statistic` gives the two-sided p-values `p`: one number,
# one for each row, or NULL if there is none. `known` lists the likely values,
# and `letter` is "t" or "z" where the table says which it is.
#
# Some df fits any one p-value above that of z, even an adjusted or a rounded
# one. So without the letter t, a solved df counts only if it is whole or if
# several rows agree on it.
df_behind <- function(statistic, p, known = NULL, letter = NULL) {
  if (length(p) == 0 || length(p) != length(statistic)) {
    return(NULL)
  }
  size <- abs(statistic)
  shown <- which(is.finite(size) & !is.na(p))
  fits <- function(df) {
    length(df) %in% c(1, length(p)) && isTRUE(all(gives_p(df, size, p)[shown]))
  }
  # Every df fits a statistic of 0, and a p-value that has underflowed.
  telling <- shown[size[shown] > 0 & p[shown] > 0 & p[shown] < 1]
  known <- Filter(is.numeric, known)
  likely <- if (identical(letter, "z")) {
    c(Inf, known)
  } else {
    c(known, if (length(telling) > 0) Inf)
  }
  found <- if (length(shown) > 0) Find(fits, likely)
  found %||% solved_df(size, p, telling, fits, identical(letter, "t"))
}

gives_p <- function(df, size, p) {
  fitted <- 2 * stats::pt(-size, replace(df, df <= 0, NA))
  # One minus a probability is a whole multiple of this.
  multiple <- p / .Machine$double.neg.eps
  rounded <- multiple == round(multiple)
  abs(fitted - p) <= p_relative * p + p_absolute * rounded
}

solved_df <- function(size, p, rows, fits, is_t) {
  if (length(rows) == 0) {
    return(NULL)
  }
  credible <- function(df, agreed = FALSE) {
    fits(df) && any(is_t, agreed, all(df %% 1 == 0))
  }
  # The furthest row whose p-value is sure to have kept its digits tells most.
  precise <- p[rows] > p_absolute / p_relative
  best <- rows[[order(!precise, -size[rows])[[1]]]]
  common <- invert_t(size[[best]], p[[best]])
  if (credible(common, agreed = any(size[rows] != size[[best]]))) {
    return(common)
  }
  each <- invert_t(size[rows], p[rows])
  # A row that tells nothing takes the fewest.
  df <- replace(rep(min(each), length(p)), rows, each)
  if (credible(df)) df
}

# The df at which a t statistic of this size has the two-sided p-value `p`.
invert_t <- function(size, p) {
  lower <- rep(log(df_limits[[1]]), length(p))
  step <- diff(log(df_limits))
  while (step > .Machine$double.eps) {
    step <- step / 2
    too_few <- 2 * stats::pt(-size, exp(lower + step)) > p
    lower <- lower + step * too_few
  }
  df <- exp(lower)
  whole <- abs(df - round(df)) < whole_df * df & gives_p(round(df), size, p)
  ifelse(whole %in% TRUE, round(df), df)
}
