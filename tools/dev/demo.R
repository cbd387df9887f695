library(fabcr)

fit <- fab_lm(Fertility ~ ., swiss, prior = "horseshoe")
print(fit)
cat("\n")
print(confint(fit))
