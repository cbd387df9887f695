# Calls with `data`, and learning within groups.

sections$frames <- function() {
  table <- function(n) {
    d <- as.data.frame(effects(n))
    d$day <- as.Date("2020-01-01") + seq_len(n) %% 365
    d$metric <- gl(100, 1, n)
    d
  }
  d <- table(1e7)
  both <- alist(fab_interval(y, se, data = d), fab_interval(d$y, d$se))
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
  compare(
    "1000 groups of 100 with `within` / a loop over them",
    function() {
      fab_interval(d$y, d$se, prior_adaptive(within = ~metric), data = d)
    },
    function() {
      lapply(split(d, ~metric), function(own) {
        fab_interval(own$y, own$se, "adaptive")
      })
    },
    1,
    times = 3
  )
}
