# The default learnt prior over real analyses from R's own packages: group
# means, raw and standardised regressions, and meta-analyses.

dataset <- function(name, package) {
  store <- new.env()
  utils::data(list = name, package = package, envir = store)
  as.data.frame(store[[name]])
}

# Each analysis is a package, a data set and a formula.
group_means <- list(
  list("datasets", "chickwts", weight ~ feed),
  list("datasets", "InsectSprays", count ~ spray),
  list("datasets", "warpbreaks", breaks ~ wool + tension),
  list("datasets", "morley", Speed ~ Expt),
  list("datasets", "airquality", Ozone ~ Month),
  list("datasets", "OrchardSprays", decrease ~ treatment),
  list("datasets", "ToothGrowth", len ~ supp + dose),
  list("datasets", "npk", yield ~ block),
  list("datasets", "CO2", uptake ~ Plant),
  list("MASS", "nlschools", lang ~ class),
  list("MASS", "genotype", Wt ~ Litter + Mother),
  list("MASS", "oats", Y ~ V + N),
  list("MASS", "coop", Conc ~ Lab + Spc),
  list("MASS", "immer", Y1 ~ Loc),
  list("MASS", "Cars93", Price ~ Type),
  list("nlme", "MathAchieve", MathAch ~ School),
  list("nlme", "Rail", travel ~ Rail),
  list("nlme", "Orthodont", distance ~ Subject),
  list("nlme", "Milk", protein ~ Cow),
  list("nlme", "RatPupWeight", weight ~ Litter),
  list("nlme", "Wheat2", yield ~ variety),
  list("lme4", "Dyestuff", Yield ~ Batch),
  list("lme4", "Penicillin", diameter ~ plate),
  list("lme4", "sleepstudy", Reaction ~ Subject)
)

regressions <- list(
  list("datasets", "mtcars", mpg ~ .),
  list("datasets", "swiss", Fertility ~ .),
  list("datasets", "attitude", rating ~ .),
  list("datasets", "longley", Employed ~ .),
  list("datasets", "LifeCycleSavings", sr ~ .),
  list("datasets", "USJudgeRatings", RTEN ~ .),
  list("datasets", "quakes", mag ~ .),
  list("datasets", "airquality", Ozone ~ .),
  list("MASS", "Boston", medv ~ .),
  list("MASS", "Boston", medv ~ .^2),
  list("MASS", "UScrime", y ~ .),
  list("MASS", "birthwt", bwt ~ . - low),
  list("MASS", "fgl", RI ~ . - type),
  list("MASS", "Pima.tr", glu ~ .),
  list("MASS", "quine", log(Days + 1) ~ .^2),
  list("MASS", "cpus", log(perf) ~ . - name - estperf)
)

# Here the formula is `estimate ~ variance`.
meta_analyses <- list(
  list("metadat", "dat.raudenbush1985", yi ~ vi),
  list("metadat", "dat.bangertdrowns2004", yi ~ vi),
  list("metadat", "dat.konstantopoulos2011", yi ~ vi),
  list("metadat", "dat.hackshaw1998", yi ~ vi),
  list("metadat", "dat.assink2016", yi ~ vi),
  list("metadat", "dat.molloy2014", atanh(ri) ~ 1 / (ni - 3)),
  list("metadat", "dat.mcdaniel1994", atanh(ri) ~ 1 / (ni - 3)),
  list("metadat", "dat.cohen1981", atanh(ri) ~ 1 / (ni - 3)),
  list(
    "metadat",
    "dat.bcg",
    log(tpos * cneg / tneg / cpos) ~ 1 / tpos + 1 / tneg + 1 / cpos + 1 / cneg
  ),
  list("metadat", "dat.normand1999", m1i - m2i ~ sd1i^2 / n1i + sd2i^2 / n2i)
)

run_means <- function(formula, data, prior) {
  suppressWarnings(fabcr::fab_means(formula, data, prior))
}

run_regression <- function(formula, data, prior) {
  fabcr::fab_lm(formula, data, prior)$intervals
}

run_standardised <- function(formula, data, prior) {
  picked <- vapply(data, is.numeric, NA) &
    !names(data) %in% all.vars(formula[[2]])
  data[picked] <- lapply(data[picked], function(x) c(scale(x)))
  run_regression(formula, data, prior)
}

run_meta <- function(formula, data, prior) {
  side <- function(k) as.vector(eval(formula[[k]], data))
  fabcr::fab_interval(side(2), sqrt(side(3)), prior)
}

# One row for each analysis: its mean and its worst width over the classical
# one, its clear effects (p < 0.005), and how many of those lose significance.
run_analyses <- function(prior = "adaptive") {
  kinds <- list(
    `group means` = list(group_means, run_means),
    `raw regression` = list(regressions, run_regression),
    `standardised regression` = list(regressions, run_standardised),
    `meta-analysis` = list(meta_analyses, run_meta)
  )
  measure <- function(analysis, kind) {
    data <- dataset(analysis[[2]], analysis[[1]])
    run <- function(prior) kinds[[kind]][[2]](analysis[[3]], data, prior)
    result <- run(prior)
    ratio <- summary(result)$ratio
    clear <- which(fabcr::fab_pvalue(run("flat")) < 0.005)
    data.frame(
      kind = kind,
      data = analysis[[2]],
      rows = nrow(result),
      width = mean(ratio, na.rm = TRUE),
      worst = max(ratio, na.rm = TRUE),
      clear = length(clear),
      lost = sum(fabcr::fab_pvalue(result)[clear] > 0.05)
    )
  }
  rows <- lapply(names(kinds), function(kind) {
    do.call(rbind, lapply(kinds[[kind]][[1]], measure, kind))
  })
  do.call(rbind, rows)
}
