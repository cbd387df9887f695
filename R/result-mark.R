# `dplyr::bind_rows()` strips the attributes of the frame that vctrs has bound,
# and then asks for it to be restored. Only the columns get through. So one of
# them is marked with the bound result, which dplyr's last step takes off again.
# What vctrs binds for other callers keeps its mark until it is next used.

# In an environment, the result does not print with the column.
marked <- function(x) {
  with_mark(x, list2env(list(result = x), parent = emptyenv()))
}

mark_of <- function(x) attr(.subset2(x, "pieces"), "fab_bound", TRUE)$result

unmarked <- function(x) if (is.null(mark_of(x))) x else with_mark(x, NULL)

with_mark <- function(x, mark) {
  classes <- oldClass(x)
  x <- unclass(x)
  attr(x[["pieces"]], "fab_bound") <- mark
  structure(x, class = classes)
}
