# The outcome of a fit: its events, and whether they leave the effect finite.

# The link of a fit, as a string. `y` is its response.
link_of <- function(fit, y) {
  family <- attempt(stats::family(fit)) %||% attempt(fit[["family"]])
  link <- if (is.list(family)) family[["link"]] else family
  link <- link %||% attempt(fit[["link"]])
  if (inherits(y, "Surv") || any(c("poisson", "negbin") %in% link)) {
    "log"
  } else if (is.character(link)) {
    sub("gaussian", "identity", link[[1]])
  } else if (is.factor(y) || inherits(fit, "lrm")) {
    "logit"
  } else {
    "identity"
  }
}

# What the response `y` of a fit to all the data is, to the coefficient with
# this `name`, as a list of:
#
# * `count(y)`: the `events` and `trials` of each row of a response, and its
#   `time` in a Cox model. NULL if it has no events.
# * `binary`: whether those are whole numbers to report.
# * `floor` and `ceiling`: whether an arm with no events, or with nothing else,
#   makes the effect infinite.
# * `reference`: the level that a factor's others are compared with.
outcome_of <- function(fit, y, name) {
  link <- link_of(fit, y)
  floor <- !link %in% c("identity", "sqrt")
  outcome <- if (inherits(y, "Surv")) {
    timed_outcome(fit, y)
  } else if (is.factor(y)) {
    factor_outcome(fit, y, name)
  } else {
    numeric_outcome(unclass(y), floor)
  }
  outcome$floor <- floor
  outcome$ceiling <- floor && outcome$ceiling && link != "log"
  outcome
}

new_outcome <- function(count, binary, ceiling = TRUE, reference = NULL) {
  all_arguments()
}

timed_outcome <- function(fit, y) {
  timed <- attr(y, "type") %in% c("right", "counting")
  count <- function(y) {
    y <- unclass(y)
    time <- if (inherits(fit, "coxph")) y[, ncol(y) - 1]
    list(events = y[, "status"], trials = 1, time = time)
  }
  new_outcome(if (timed) count, timed)
}

# Two columns are events and others only in a model that is not linear.
numeric_outcome <- function(y, floor) {
  if (NCOL(y) == 2 && floor) {
    new_outcome(function(y) list(events = y[, 1], trials = rowSums(y)), TRUE)
  } else if (NCOL(y) == 1 && length(y) > 0 && all(y >= 0)) {
    count <- function(y) list(events = as.double(y), trials = 1)
    new_outcome(count, all(y %in% 0:1), all(y <= 1))
  } else {
    new_outcome(NULL, FALSE)
  }
}

# A binomial model takes every level but the first as an event. A multinomial
# coefficient compares the level in its `name` with the first. In an ordinal
# model each step up from the lowest level is an event.
factor_outcome <- function(fit, y, name) {
  levels <- levels(droplevels(y))
  first <- levels[[1]]
  family <- attempt(stats::family(fit)$family)
  own <- levels[startsWith(name, paste0(levels, ":"))]
  if (length(levels) <= 2 || any(grepl("binomial", family))) {
    count <- function(y) list(events = y != first, trials = 1)
    return(new_outcome(count, TRUE, reference = first))
  }
  if (length(own) == 1) {
    count <- function(y) list(events = y == own, trials = y %in% c(own, first))
    return(new_outcome(count, FALSE, reference = first))
  }
  count <- function(y) {
    steps <- match(y, levels) - min(match(y, levels))
    list(events = steps, trials = max(steps))
  }
  ordinal <- is.ordered(y) || inherits(fit, c("polr", "clm", "clmm", "rms"))
  new_outcome(count, FALSE, reference = if (!ordinal) first)
}

# Why the treatment, which has these `columns` of the design `x`, has no finite
# effect, or NULL. A robust standard error would not show that. `cells` are the
# treatment's variables and those that it interacts with.
separation <- function(outcome, y, x, columns, cells) {
  counts <- outcome$count(y)
  some <- counts$events > 0
  others <- !outcome$ceiling | counts$events < counts$trials
  cell <- cells_of(cells, nrow(x))
  # Such a cell is fitted exactly, and then says nothing of the coefficients.
  rests_on <- function(empty) {
    left <- x[!empty, , drop = FALSE]
    all(empty) || any(empty) && is_confounded(left, columns)
  }
  splits <- function(sign) {
    has_largest(sign * x[, columns], some, others, counts$time)
  }
  if (rests_on(!cell %in% cell[some])) {
    "An arm has no events"
  } else if (rests_on(!cell %in% intersect(cell[some], cell[others]))) {
    "All in an arm have the event"
  } else if (length(columns) == 1 && (splits(1) || splits(-1))) {
    "The treatment separates the events from the others"
  }
}

# A number for each of `n` rows' combination of the `variables` that are groups.
cells_of <- function(variables, n) {
  is_group <- function(x) is.factor(x) || NCOL(x) == 1 && length(unique(x)) <= 2
  codes <- lapply(Filter(is_group, variables), function(x) match(x, x))
  Reduce(joint_codes, codes, numeric(n))
}

# Whether the `values` of the rows with `some` events are at least those of all
# the `others` that are at risk at their `time`.
has_largest <- function(values, some, others, time) {
  if (is.null(time)) {
    return(min(values[some]) >= max(values[others]))
  }
  latest <- order(time, decreasing = TRUE)
  at_risk <- findInterval(-time[some], -time[latest])
  all(values[some] >= cummax(values[latest])[at_risk])
}

# The function that counts the rows of a frame: `n`, and for two arms `n1` and
# `n2`, with the events `x1` and `x2` of a binary outcome. `treated` is the
# value of the variable `arm` in the first, and is NULL unless there are two.
arm_counter <- function(arm, treated, response, outcome) {
  function(frame) {
    if (is.null(treated)) {
      return(list(n = nrow(frame)))
    }
    first <- comparable(frame[[arm]])[[1]] == treated
    counts <- if (outcome$binary) outcome$count(frame[[response]])
    total <- function(values, rows) {
      as.integer(round(sum(recycle(values, nrow(frame))[rows])))
    }
    trials <- counts$trials %||% 1
    c(
      list(
        n = nrow(frame),
        n1 = total(trials, first),
        n2 = total(trials, !first)
      ),
      if (outcome$binary) {
        list(
          x1 = total(counts$events, first),
          x2 = total(counts$events, !first)
        )
      }
    )
  }
}
