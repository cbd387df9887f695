# Calls with `data`, and learning within groups.

sections$frames <- function() {
  table <- function(n) {
    d <- as.data.frame(effects(n))
    d$day <- as.Date("2020-01-01") + seq_len(n) %% 365
    d$metric <- gl(100, 1, n)
    d
  }
  d <- table(1e7)
  both <- alist(fab_interval("y", "se", data = d), fab_interval(d$y, d$se))
  compare(
    "10^7 rows with `data` / vectors",
    function() eval(both[[1]]),
    function() eval(both[[2]]),
    1.2,
    times = 9
  )
  if (has_proc) {
    setup <- bquote({
      effects <- .(effects)
      d <- .(table)(1e7)
    })
    used <- vapply(both, peak_memory, 1, setup = setup)
    report("The same, memory", used[[1]] / used[[2]], 1.2)
  }
  d <- data.frame(effects(1e5), metric = gl(1000, 100))
  loop <- function() {
    lapply(split(d, ~metric), function(own) {
      fab_interval(own$y, own$se, "adaptive")
    })
  }
  by_metric <- prior_adaptive(within = ~metric)
  times <- seconds(
    function() fab_interval("y", "se", by_metric, data = d),
    loop,
    function() do.call(rbind, loop()),
    times = 3
  )
  against <- c("a loop over them", "that and `rbind()`")
  for (k in 1:2) {
    report(
      paste("1000 groups of 100 with `within` /", against[[k]]),
      times[[1]] / times[[k + 1]],
      1,
      detail = sprintf("%.3g s, %.3g s", times[[1]], times[[k + 1]])
    )
  }
}
