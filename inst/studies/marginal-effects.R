model <- glm(low ~ age + smoke + ptl + ht + ui, binomial, MASS::birthwt)
changes <- marginaleffects::avg_comparisons(model)
differences <- fab_coef(changes)
tidy(differences)[c("term", "contrast", "estimate", "conf.low", "conf.high")]
