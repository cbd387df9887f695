# The procedure for rows that are looks at a growing sample. Each has its plan
# in the record's `planned_se` or `fraction`.

procedures$monitored <- new_procedure(
  takes = c("normal", "risk_difference", "risk_ratio"),
  input = function(record) {
    list(
      planned_se = record[["planned_se"]] %||% NA_real_,
      fraction = record[["fraction"]] %||% NA_real_
    )
  },
  versus = "monitored",
  scope = function(record) {
    "at every look together, for the plan that was given"
  },
  about = function(record) plan_words(record),
  title = function(record) ", valid at every look",
  notes = function(x) c(buried_note(x), early_note(record_of(x))),
  looks = TRUE
)

# From this many df on, a planned standard error kept the level in simulation.
steady_df <- 10

early_note <- function(record) {
  planned <- !is.na(record[["planned_se"]] %||% NA)
  if (any(planned & record[["df"]] < steady_df, na.rm = TRUE)) {
    paste(
      "With fewer than",
      steady_df,
      "df, a standard error that is small by chance makes a look seem later",
      "than it is, which costs a little coverage. `fraction` avoids that."
    )
  }
}

plan_words <- function(record) {
  ends <- function(field, show) {
    ends <- rust_range(record[[field]] %||% NA_real_)
    if (ends[[1]] <= ends[[2]]) {
      paste(unique(vapply(ends, show, "")), collapse = " to ")
    }
  }
  se <- ends("planned_se", function(se) format(se, digits = 3))
  share <- ends("fraction", function(share) percent(share, 3))
  logs <- if (likelihood_of(record)$logarithmic) " for the log"
  words <- c(
    if (!is.null(se)) paste0("planned for a standard error of ", se, logs),
    if (!is.null(share)) paste("at", share, "of the planned sample")
  )
  paste(c("Monitored", words), collapse = ", ")
}
