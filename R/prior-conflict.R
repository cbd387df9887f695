# What a prior does to a region when the data disagree with it, in words.

conflict_phrases <- c(
  vanishing = "the region goes back to the classical interval",
  bounded = "the width stays bounded, and the region stays shifted",
  unbounded = "the width is unbounded"
)

say_conflict <- function(prior) {
  least <- guard_of(prior)
  if (prior$family == "flat" || least == 0.5) {
    return(say("The region is always the classical interval."))
  }
  influence <- tail_influence(prior)
  needed <- if (influence != "unbounded") df_needed(prior) else 0
  if (least > 0 && influence != "vanishing") {
    influence <- "bounded"
    needed <- 0
  }
  say(
    "When the data disagree: ",
    conflict_phrases[[influence]],
    df_condition(needed, guarded = least > 0),
    "."
  )
  if (least > 0) {
    say_guard(least)
  }
}

df_condition <- function(needed, guarded) {
  if (identical(needed, 0)) {
    return("")
  }
  paste0(
    ", if the standard error is known",
    if (is.na(needed)) {
      " or the prior's tails are heavier than those of the t statistic"
    } else if (needed < Inf) {
      paste(" or has more than", format(needed), "df")
    },
    if (!guarded) ". Otherwise the width can be unbounded"
  )
}

say_guard <- function(least) {
  show <- function(value) format(value, digits = 3)
  say(
    "The guard: a 95% region lies inside the classical ",
    percent(1 - 2 * least * 0.05),
    " interval, and a p-value is at most ",
    show(1 / (2 * least)),
    " times the classical one. The focal point is within ",
    show(-stats::qnorm(least)),
    " standard errors of the estimate, or qt(",
    format(1 - least, digits = 12),
    ", df) where they are estimated."
  )
}

# How the prior's pull behaves far from its location, with a known standard
# error: the worse of its tails.
tail_influence <- function(prior) {
  if (any(prior$scale == 0, na.rm = TRUE)) {
    return("unbounded")
  }
  switch(
    prior$family,
    # A learnt Laplace prior can have a scale of 0.
    adaptive = if (prior$learn %in% c("gaussian", "laplace")) {
      "unbounded"
    } else {
      "vanishing"
    },
    gaussian = "unbounded",
    laplace = "bounded",
    tilt = if (prior$xi == 0) "vanishing" else "bounded",
    student_t = if (prior$df == Inf) "unbounded" else "vanishing",
    spike_slab = if (prior$spike == 1) {
      "unbounded"
    } else {
      tail_influence(prior$slab)
    },
    custom = names(conflict_phrases)[[
      max(match(prior$fit$tails, names(conflict_phrases)))
    ]],
    mixture = if (is.null(prior$tail)) "unbounded" else "vanishing",
    "vanishing"
  )
}

# The df that an estimated standard error must exceed for that to hold, or NA
# where it is not known. A far null has a large standard error of its own, next
# to which a prior in data units is almost a point. The null is rejected only
# if the t statistic's tail is then thinner than the prior's.
df_needed <- function(prior) {
  prior <- placement(prior)
  if (identical(prior$units, "se")) {
    return(0)
  }
  switch(
    prior$family,
    flat_spike = 0,
    tilt = if (prior$xi == 0) 0 else Inf,
    laplace = Inf,
    student_t = prior$df,
    beta_prime = 2 * prior$a,
    custom = if (tail_influence(prior) == "bounded") Inf else NA,
    1
  )
}
