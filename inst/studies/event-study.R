event_study <- fixest::feols(
  y ~ x1 + i(period, treat, ref = 5) | id + period,
  data = fixest::base_did, cluster = ~id
)
priors <- list(prior_adaptive(near = c(1:4, 6:10)), x1 = "flat")
by_period <- fab_coef(event_study, parm = -1, prior = priors)
by_period
plot(by_period, xlab = "Period", ylab = "Change in the gap since period 5")

before <- fab_joint(event_study, paste0("period::", 1:4, ":treat"))
glance(before)$p.value
