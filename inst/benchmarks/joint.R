# Joint regions.

sections$joint <- function() {
  for (d in c(2, 10, 1000)) {
    covariance <- 0.5^abs(outer(seq_len(d), seq_len(d), "-"))
    draw <- function(n) matrix(stats::rnorm(n * d), n) %*% chol(covariance)
    estimate <- c(draw(1))
    nulls <- 0.2 * draw(200)
    for (df in c(20, Inf)) {
      setting <- sprintf("%d parameters, %g df", d, df)
      region <- fab_joint(estimate, vcov = covariance, df = df)
      one_by_one <- function() apply(nulls, 1, fab_pvalue, object = region)
      report(
        paste0("A joint p-value, ", setting, ", milliseconds"),
        1000 * seconds(one_by_one) / nrow(nulls),
        1
      )
      # Another level finds the region again, from the covariance's factor.
      report(
        paste0("Its bounds and volume, ", setting, ", seconds"),
        seconds(function() confint(region, level = 0.9)),
        1
      )
    }
  }
}
