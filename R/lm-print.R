# Printing and summarising a regression.

say_call <- function(call) {
  cat(
    "Call:\n",
    paste(deparse(call, nlines = 6), collapse = "\n"),
    "\n\n",
    sep = ""
  )
}

#' @rdname fab_lm-methods
#' @export
print.fab_lm <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  say_call(x$call)
  print(intervals_of(x), digits = digits, ...)
  invisible(x)
}

# R squared and the F statistic. They are not defined for correlated errors.
goodness_of_fit <- function(fit) {
  intercept <- attr(fit$terms, "intercept")
  if (fit$noise == "error_cov") {
    return(list(r.squared = NA_real_, adj.r.squared = NA_real_))
  }
  if (fit$rank == intercept) {
    return(list(r.squared = 0, adj.r.squared = 0))
  }
  if (!is.null(fit$offset)) {
    # Whether the offset counts as explained is `summary.lm()`'s to say.
    return(summary(as_lm(fit))[c("r.squared", "adj.r.squared", "fstatistic")])
  }
  fitted <- fit$fitted.values
  weights <- fit$weights %||% rep(1, length(fitted))
  fitted <- fitted - intercept * stats::weighted.mean(fitted, weights)
  odds <- sum(weights * (fitted / fit$residual_norm)^2)
  df <- c(numdf = fit$rank - intercept, dendf = fit$df.residual)
  list(
    r.squared = 1 - 1 / (1 + odds),
    adj.r.squared = 1 - sum(df) / df[[2]] / (1 + odds),
    fstatistic = c(value = odds * df[[2]] / df[[1]], df)
  )
}

unscaled_covariance <- function(fit) {
  names <- names(fit$coefficients)[fit$kept]
  structure(tcrossprod(fit$root), dimnames = list(names, names))
}

#' @rdname fab_lm-methods
#' @export
summary.fab_lm <- function(object, correlation = FALSE, ...) {
  check_dots(...)
  intervals <- intervals_of(object)
  statistic <- intervals$estimate / intervals$se
  letter <- if (object$df == Inf) "z" else "t"
  classical <- cbind(
    intervals$estimate,
    intervals$se,
    statistic,
    2 * stats::pt(-abs(statistic), object$df)
  )
  dimnames(classical) <- list(
    names(object$coefficients),
    c(
      "Estimate",
      "Std. Error",
      paste(letter, "value"),
      paste0("Pr(>|", letter, "|)")
    )
  )
  classical <- classical[object$kept, , drop = FALSE]
  unscaled <- unscaled_covariance(object)
  summary <- list(
    call = object$call,
    terms = object$terms,
    weights = object$weights,
    residuals = object$residuals * sqrt(object$weights %||% 1),
    coefficients = classical,
    aliased = is.na(object$coefficients),
    sigma = object$sigma,
    noise = object$noise,
    df = c(object$rank, object$df.residual, length(object$coefficients)),
    cov.unscaled = unscaled,
    na.action = object$na.action,
    intervals = intervals,
    p.values = fab_pvalue(intervals)
  )
  if (check_flag(correlation, "correlation")) {
    summary$correlation <- stats::cov2cor(unscaled)
  }
  gain <- list(mean_ratio = summary(intervals)$mean_ratio)
  structure(c(summary, goodness_of_fit(object), gain), class = "summary.fab_lm")
}

#' @export
print.summary.fab_lm <- function(
  x,
  digits = max(3, getOption("digits") - 3),
  ...
) {
  check_dots(...)
  say_call(x$call)
  cat(if (length(unique(x$weights)) > 1) "Weighted ", "Residuals:\n", sep = "")
  print(zapsmall(quartiles(x$residuals), digits + 1), digits = digits)
  cat("\n")
  gain <- summary(x$intervals)
  say_record(gain$method)
  table <- plain_frame(x$intervals)[1:5]
  names(table) <- c("Estimate", "Std. Error", "Focal", "Lower", "Upper")
  table <- format(table, digits = digits, scientific = 3)
  table$Ratio <- width_column(x$intervals)
  table[["FAB p"]] <- format.pval(x$p.values, max(1, digits - 1))
  print_table(nrow(table), Inf, function(rows) table[rows, ], "coefficient")
  say("Ratio: the width over that of the classical interval. FAB p: for 0.")
  if (any(x$aliased)) {
    say("(", sum(x$aliased), " not defined because of singularities)")
  }
  say_gain(gain)
  say_gaps(gain$with_gaps)
  say_note(gain$buried)
  say_learnt(gain$learnt, digits)
  cat("\n")
  say_fit(x, digits)
  if (!is.null(x$correlation)) {
    cat("\nCorrelation of the estimates:\n")
    print(round(x$correlation, 2))
  }
  invisible(x)
}

say_fit <- function(x, digits) {
  show <- function(value) format(signif(value, digits))
  say(switch(
    x$noise,
    estimated = paste(
      "Residual standard error:",
      show(x$sigma),
      "on",
      x$df[[2]],
      "degrees of freedom"
    ),
    sigma = paste("Residual standard deviation, known:", show(x$sigma)),
    error_cov = "Error covariance: known"
  ))
  dropped <- stats::naprint(x$na.action)
  if (nzchar(dropped)) {
    cat("  (", dropped, ")\n", sep = "")
  }
  f <- x$fstatistic
  if (!is.null(f)) {
    p <- stats::pf(f[[1]], f[[2]], f[[3]], lower.tail = FALSE)
    say(
      "Multiple R-squared: ",
      show(x$r.squared),
      ", Adjusted R-squared: ",
      show(x$adj.r.squared)
    )
    say(
      "F-statistic: ",
      show(f[[1]]),
      " on ",
      f[[2]],
      " and ",
      f[[3]],
      " DF, p-value: ",
      format.pval(p, digits)
    )
  }
}
