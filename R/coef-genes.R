# Tables with one effect for each gene.

limma_intervals <- function(fit, parm, prior, level, df) {
  estimates <- as.matrix(fit$coefficients)
  terms <- colnames(estimates) %||% as.character(seq_len(ncol(estimates)))
  columns <- if (is.null(parm)) seq_along(terms) else select_rows(parm, terms)
  if (length(columns) == 0) {
    abort("`parm` must pick at least one coefficient.")
  }
  moderated <- !is.null(fit$s2.post)
  sigma <- if (moderated) sqrt(fit$s2.post) else fit$sigma
  own_df <- as.double(if (moderated) fit$df.total else fit$df.residual)
  genes <- rownames(estimates)
  results <- lapply(columns, function(j) {
    effects <- list(
      estimate = as_numbers(estimates[, j], "coefficients"),
      se = as_numbers(as.matrix(fit$stdev.unscaled)[, j] * sigma, "se"),
      df = replace(own_df, which(own_df <= 0), NA),
      names = genes,
      errors = list(
        moderated = moderated,
        coverage = if (moderated) "exact under limma's model" else "exact"
      )
    )
    if (terms[[j]] == "(Intercept)" && length(columns) > 1) {
      effects$errors$unlearnt <- seq_len(nrow(estimates))
    }
    effect_intervals(effects, prior, level, df)
  })
  if (length(results) == 1) {
    return(results[[1]])
  }
  stack_coefficients(
    results,
    genes %||% seq_len(nrow(estimates)),
    terms[columns]
  )
}

stack_coefficients <- function(results, genes, terms) {
  # The weakest claim holds for the table: "approximate" sorts before "exact".
  claims <- vapply(results, function(x) method_of(x)$coverage, "")
  results <- lapply(results, function(x) {
    attr(x, "fab")$coverage <- min(claims)
    row.names(x) <- NULL
    x
  })
  stacked <- do.call(rbind, results)
  coefficient <- rep(terms, each = length(genes))
  new_fab_interval(
    c(stacked, list(coefficient = coefficient)),
    paste(genes, coefficient, sep = ":"),
    method_of(stacked)
  )
}

deseq_effects <- function(results) {
  shrinkage <- DESeq2::priorInfo(results)$type %||% "none"
  if (shrinkage != "none") {
    abort(
      "These fold changes are already shrunken (",
      shrinkage,
      "), so they are ",
      "not centred on the truth. Use `DESeq2::results()` with no beta prior."
    )
  }
  list(
    estimate = as_numbers(results$log2FoldChange, "log2FoldChange"),
    se = as_numbers(results$lfcSE, "lfcSE"),
    df = Inf,
    names = dimnames(results)[[1]],
    errors = list(coverage = "asymptotic")
  )
}
