# Linear combinations of the coefficients of a `fab_lm`.

as_combinations <- function(given, names) {
  if (length(dim(given)) == 2) {
    given <- as.matrix(given)
    labels <- dimnames(given)
    shape <- dim(given)
  } else {
    labels <- list(NULL, names(given))
    shape <- c(1, length(given))
  }
  given <- matrix(as_numbers(given, "L"), shape[[1]], shape[[2]])
  refuse_rows(rowSums(is.infinite(given)) > 0, "L", "finite", labels[[1]])
  columns <- seq_along(names)
  # `cbind()` invents names, so a full set of unknown names is taken in order.
  in_order <- identical(labels[[2]], names) ||
    ncol(given) == length(names) && !any(labels[[2]] %in% names)
  if (!is.null(labels[[2]]) && !in_order) {
    columns <- select_rows(labels[[2]], new_rows(length(names), names), "L")
  }
  if (length(columns) != ncol(given) || anyDuplicated(columns)) {
    abort(
      "`L` must have a column for each of the ",
      length(names),
      " coefficients, or name each coefficient that it uses once."
    )
  }
  full <- matrix(0, nrow(given), length(names))
  full[, columns] <- given
  rownames(full) <- labels[[1]]
  full
}

# `lm()` finds aliases to 1e-7, so a combination cannot match them more closely.
estimable_tolerance <- 1e-6

# A combination is estimable if its weights on the aliased columns are those
# that its weights on the kept columns imply.
is_estimable <- function(fit, combinations) {
  if (is.null(fit$aliases)) {
    return(rep(TRUE, nrow(combinations)))
  }
  kept <- combinations[, fit$kept, drop = FALSE]
  dropped <- combinations[, is.na(fit$coefficients), drop = FALSE]
  # A rounding error in an alias is in proportion to the coefficient's se.
  se <- fit$unit_errors[fit$kept]
  noise <- outer(se, apply(rbind(0, abs(fit$aliases) / se), 2, max))
  size <- abs(dropped) + abs(kept) %*% (abs(fit$aliases) + 1e-4 * noise)
  rowSums(abs(dropped - kept %*% fit$aliases) > estimable_tolerance * size) == 0
}

# The estimates of combinations, their standard errors, and their `root`.
combine <- function(fit, combinations) {
  kept <- combinations[, fit$kept, drop = FALSE]
  root <- kept %*% fit$root
  # Scaling each row keeps its squares in range.
  unit <- pmax(rowSums(abs(root)), .Machine$double.xmin)
  list(
    estimate = as.vector(kept %*% fit$coefficients[fit$kept]),
    se = as.vector(fit$sigma * unit * sqrt(rowSums((root / unit)^2))),
    root = root,
    names = rownames(combinations)
  )
}

combination_intervals <- function(fit, combined, prior, level) {
  normal_intervals(
    combined$estimate,
    combined$se,
    fit$df,
    new_rows(length(combined$estimate), combined$names),
    prior %||% combination_prior(fit),
    level %||% fit$level,
    fit_errors(fit, function(rows) combined$root[rows, , drop = FALSE])
  )
}

combination_prior <- function(fit) {
  given <- if (is_prior_list(fit$prior)) fit$prior else list(fit$prior)
  given <- unnamed_priors(given)
  prior <- as_prior(given[[1]])
  if (length(given) > 1 || prior$family == "adaptive" || varies_by_row(prior)) {
    warn(
      "The fit's prior is for its coefficients one by one, so the flat prior ",
      "is used for these combinations. Give `prior` to choose another."
    )
    return(prior_flat())
  }
  prior
}
