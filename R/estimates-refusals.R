# What is refused, with the way that works.

refuse_model <- function(model) {
  abort(
    "`model` must be a fitted model, but no estimates with standard errors ",
    "were found in ",
    describe_type(model),
    ". If it was made from a fit, give that. Otherwise give them to ",
    "`fab_interval()`, or see `?fab_estimates` to add a method."
  )
}

refuse_posterior <- function() {
  abort(
    "`model` holds a posterior, which a prior has already pulled away from ",
    "the truth. Fit the model by maximum likelihood or least squares."
  )
}

refuse_exponentiated <- function() {
  abort(
    "The estimates in `model` are exponentiated, so they are not normal. ",
    "Tidy the model with `exponentiate = FALSE`, and exponentiate the result."
  )
}

# Tables of genes that have left their package's class behind.
refuse_gene_table <- function(headings) {
  if (any(c("logFC", "AveExpr") %in% headings)) {
    abort(
      "`model` is a top table, which has no standard errors or degrees of ",
      "freedom. Give the fit of `limma::eBayes()`, and pick its top rows with ",
      "`fab_select()`."
    )
  }
  if ("log2FoldChange" %in% headings) {
    abort(
      "`model` does not show whether its fold changes are shrunken. Give ",
      "`DESeq2::results()` itself, and not a data frame of it."
    )
  }
}

#' @export
fab_estimates.fab_interval <- function(model, ...) {
  abort(
    "`model` is already a FAB result. For another prior, repeat the call that ",
    "made it."
  )
}

#' @export
fab_estimates.mira <- function(model, ...) {
  abort("`model` has a fit for each imputation. Pool them with `mice::pool()`.")
}

#' @export
fab_estimates.aovlist <- function(model, ...) {
  abort(
    "`model` has several error strata, with no one covariance matrix. Give ",
    "contrasts of it from emmeans, or fit it with `nlme::lme()`."
  )
}

#' @export
fab_estimates.emm_list <- function(model, ...) {
  abort("`model` holds several grids. Pick one, as in `model$contrasts`.")
}

#' @export
fab_estimates.summary_emm <- function(model, ...) {
  abort(
    "`model` is the summary of an emmeans grid, which may be back-transformed ",
    "or adjusted. Give the grid itself."
  )
}

#' @export
fab_estimates.svyciprop <- function(model, ...) {
  abort(
    "The interval of `survey::svyciprop()` is not made from the proportion's ",
    "standard error. Give `survey::svymean()`, or for the log odds ",
    "`survey::svyglm()` with `family = quasibinomial`."
  )
}

#' @export
fab_estimates.newsvyquantile <- function(model, ...) {
  abort(
    "The interval of a survey's quantile is not made from its standard error. ",
    "To take the estimates as normal, use ",
    "`fab_interval(coef(model), survey::SE(model))`."
  )
}

#' @export
fab_estimates.oldsvyquantile <- fab_estimates.newsvyquantile

#' @export
fab_estimates.DESeqDataSet <- function(model, ...) {
  abort("`model` holds the counts. Give `DESeq2::results()` of it.")
}

#' @export
fab_estimates.DGEList <- function(model, ...) {
  abort(
    "`model` is from edgeR, which gives no standard errors. Fit the same ",
    "counts with `limma::voom()` and `limma::lmFit()`, or with DESeq2, and ",
    "give that."
  )
}

#' @export
fab_estimates.DGEGLM <- fab_estimates.DGEList

#' @export
fab_estimates.DGELRT <- fab_estimates.DGEList

#' @export
fab_estimates.DGEExact <- fab_estimates.DGEList

#' @export
fab_estimates.TopTags <- fab_estimates.DGEList
