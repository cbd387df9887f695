# The README's example. An argument names a PNG file to draw its figure in.

library(fabcr)

fit <- fab_lm(mpg ~ ., mtcars, prior = "horseshoe")
print(confint(fit))
cat("\n")
print(fit)

for (file in commandArgs(TRUE)) {
  grDevices::png(file, width = 7, height = 4.2, units = "in", res = 100)
  plot(fit, units = "se")
  grDevices::dev.off()
}
