# Tables with one effect for each gene.

# `coefficient` is the name or position of one column. The last is the default,
# as it is for limma's tables.
#' @export
fab_estimates.MArrayLM <- function(model, coefficient = NULL, ...) {
  columns <- limma_coefficients(model)
  j <- select_rows(coefficient %||% columns$n, columns, "coefficient")
  if (length(j) != 1) {
    abort("`coefficient` must pick one coefficient.")
  }
  estimates <- as.matrix(model$coefficients)
  moderated <- !is.null(model$s2.post)
  sigma <- if (moderated) sqrt(model$s2.post) else model$sigma
  list(
    estimate = stats::setNames(estimates[, j], rownames(estimates)),
    se = unname(as.matrix(model$stdev.unscaled)[, j] * sigma),
    df = unname(if (moderated) model$df.total else model$df.residual),
    coverage = new_coverage(
      if (is_limma_exact(model, j)) "exact" else "approximate",
      if (moderated) limma_condition
    ),
    intercept = FALSE,
    threshold = model[["treat.lfc"]],
    log_base = 2,
    nobs = nrow(model[["design"]]),
    moderated = moderated,
    annotation = gene_columns(model[["genes"]])
  )
}

# limma calls a bare vector of annotation `ID`.
gene_columns <- function(genes) {
  if (is.null(dim(genes))) data.frame(ID = genes) else as.data.frame(genes)
}

limma_coefficients <- function(fit) {
  estimates <- as.matrix(fit$coefficients)
  n <- ncol(estimates)
  new_rows(n, colnames(estimates) %||% as.character(seq_len(n)), NA)
}

# `contrasts.fit()` gives every gene the correlations of the design, which a
# gene with its own weights or missing values does not have. That is harmless
# only for a contrast of one coefficient, or of the means of separate groups.
is_limma_exact <- function(fit, j) {
  estimated <- identical(fit[["method"]], "robust") ||
    any(fit[["correlation"]] != 0)
  contrasts <- fit[["contrasts"]]
  if (estimated || is.null(contrasts)) {
    return(!estimated)
  }
  design <- fit[["design"]]
  unscaled <- as.matrix(fit$stdev.unscaled)[, j]
  common <- attempt(fit$cov.coefficients[j, j]) %||% Inf
  all(abs(unscaled^2 / common - 1) < same_covariance, na.rm = TRUE) ||
    identical(nrow(contrasts), ncol(design)) &&
      (sum(contrasts[, j] != 0) <= 1 || all(rowSums(design != 0) <= 1))
}

#' @export
fab_estimates.DESeqResults <- function(model, ...) {
  table <- as.data.frame(model, optional = TRUE)
  refuse_shrunken(model)
  if (!all(c("log2FoldChange", "lfcSE") %in% names(table))) {
    abort("These results have lost their `log2FoldChange` or their `lfcSE`.")
  }
  # DESeq2 withholds the p-value of a gene with an outlying count.
  withheld <- which(is.na(table[["pvalue"]]))
  own <- c("baseMean", "log2FoldChange", "lfcSE", "stat", "pvalue", "padj")
  list(
    estimate = stats::setNames(
      replace(table$log2FoldChange, withheld, NA),
      dimnames(model)[[1]]
    ),
    se = replace(table$lfcSE, withheld, NA),
    df = deseq_df(model, table),
    threshold = S4Vectors::metadata(model)[["lfcThreshold"]],
    log_base = 2,
    intercept = FALSE,
    annotation = table[setdiff(names(table), own)]
  )
}

deseq_description <- function(results, column) {
  S4Vectors::mcols(results)$description[match(column, names(results))]
}

# Assigning a column loses the record of the prior, but not the descriptions.
refuse_shrunken <- function(results) {
  prior <- DESeq2::priorInfo(results)$type %||% "none"
  described <- deseq_description(results, "log2FoldChange")
  if (prior != "none" || any(grepl("\\((MAP|MMSE)\\)", described))) {
    abort(
      "These fold changes are already shrunken, so they are not centred on ",
      "the truth. Use `DESeq2::results()` with no beta prior."
    )
  }
}

# The table does not say whether its tests were z or t, but its p-values confirm
# one. Against a threshold they may be one-sided, or add up two unequal tails.
deseq_df <- function(results, table) {
  if (any(grepl("^LRT", deseq_description(results, "stat")))) {
    return(Inf)
  }
  size <- table[["stat"]]
  p <- replace(table[["pvalue"]], which(size == 0), NA)
  threshold <- S4Vectors::metadata(results)[["lfcThreshold"]] %||% 0
  confirmed_df(size, p) %||%
    confirmed_df(size, 2 * p) %||%
    confirmed_df(size, p, shift = threshold / table$lfcSE)
}
