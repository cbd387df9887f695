load_studies <- function(...) {
  study <- new.env()
  for (file in c(...)) {
    sys.source(system.file("studies", file, package = "fabcr"), study)
  }
  study
}
