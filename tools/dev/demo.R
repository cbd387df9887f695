# The README's examples. An argument names a folder to draw its figures in.

library(fabcr)

fit <- fab_lm(mpg ~ ., mtcars, prior = "horseshoe")
print(confint(fit))
cat("\n")
print(fit)

for (folder in commandArgs(TRUE)) {
  file <- file.path(folder, "README-%d.png")
  grDevices::png(file, width = 7, height = 4.2, units = "in", res = 100)
  plot(fit, units = "se")
  events <- data.frame(
    organ = c("Gut", "Gut", "Nerves", "Nerves", "Skin"),
    term = c("Nausea", "Vomiting", "Headache", "Dizziness", "Rash"),
    drug = c(19, 6, 9, 3, 0), placebo = c(6, 4, 8, 5, 1)
  )
  fab_risk_difference(drug, 84, placebo, 86, data = events, label = term) |>
    plot(
      group = organ, values = TRUE, per = 100,
      columns = c(Drug = "x1/n1", Placebo = "x2/n2")
    )
  grDevices::dev.off()
}
