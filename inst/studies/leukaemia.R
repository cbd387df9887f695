# The ALL expression data of Chiaretti and others: B-cell patients with the
# BCR/ABL fusion against those with no known abnormality.

leukaemia_fit <- function() {
  store <- new.env()
  utils::data("ALL", package = "ALL", envir = store)
  patients <- Biobase::pData(store$ALL)
  keep <- startsWith(as.character(patients$BT), "B") &
    patients$mol.biol %in% c("BCR/ABL", "NEG")
  design <- cbind(
    `(Intercept)` = 1,
    `BCR/ABL` = patients$mol.biol[keep] == "BCR/ABL"
  )
  limma::eBayes(limma::lmFit(Biobase::exprs(store$ALL)[, keep], design))
}
