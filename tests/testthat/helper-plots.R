layer_of <- function(figure, kind, series) {
  Find(function(l) l$kind == kind && l$series == series, figure$layers)$data
}

# The strings that drawing puts on a device of this size, with their places,
# sizes and widths in points.
drawn_text <- function(draw, width = 7, height = 5) {
  file <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(
    file,
    draw,
    width,
    height,
    compress = FALSE,
    useKerning = FALSE
  )
  lines <- grep(
    " Tj$",
    readLines(file, warn = FALSE),
    value = TRUE,
    useBytes = TRUE
  )
  place <- strsplit(sub(".* Tf (.*) Tm .*", "\\1", lines), " ")
  place <- matrix(as.double(unlist(place)), ncol = 6, byrow = TRUE)
  text <- gsub("\\\\", "", sub("^[^(]*\\((.*)\\) Tj$", "\\1", lines))
  size <- place[, 1] + place[, 2]
  face <- ifelse(grepl("^/F3 ", lines, useBytes = TRUE), 2, 1)
  width <- withr::with_pdf(NULL, useKerning = FALSE, {
    inches <- function(text, cex, font) {
      graphics::strwidth(text, "inches", cex = cex, font = font)
    }
    72 * mapply(inches, text, size / 12, face, USE.NAMES = FALSE)
  })
  upright <- place[, 2] == 0
  data.frame(text, size, x = place[, 5], y = place[, 6], width, upright)
}

# The strings on the line of each of the `labels`, from left to right.
drawn_lines <- function(text, labels) {
  text$text <- trimws(text$text)
  text <- text[nzchar(text$text) & text$upright, ]
  text <- text[order(text$x), ]
  heights <- text$y[match(labels, text$text)]
  lapply(heights, function(y) text$text[abs(text$y - y) < 2.5])
}

# No string runs off a page of this width or touches another, or is tiny.
expect_legible <- function(text, width = 7, smallest = 6) {
  text <- text[nzchar(trimws(text$text)) & text$upright, ]
  right <- text$x + text$width
  across <- outer(text$x, right, `<`)
  # Helvetica's capitals are 0.72 of its size high.
  down <- outer(text$y, text$y + 0.72 * text$size, `<`)
  touching <- rowSums(across & t(across) & down & t(down)) > 1
  outside <- text$x < 0 | right > 72 * width
  wrong <- touching | outside | text$size < smallest
  testthat::expect_identical(text$text[wrong], character())
}

# Runs `check` on the text of a plot, drawn both ways and at each size.
each_drawing <- function(arguments, check, sizes = list(c(7, 5), c(5, 4))) {
  testthat::skip_if_not_installed("ggplot2")
  made <- do.call(ggplot2::autoplot, arguments)
  for (size in sizes) {
    check(drawn_text(do.call(plot, arguments), size[[1]], size[[2]]))
    check(drawn_text(print(made), size[[1]], size[[2]]))
  }
}
