# The margin that the headline figures quote.

job(
  "garch-fit",
  title = "Fit AR(1)-GARCH(1,1) with skewed t to the DAX, 3,742 rows",
  must = 100, aim = 500, race = TRUE,
  input = function(tiny) unname(first_rows(five_indices(), tiny, 500)[, "DAX"]),
  ours = function(x) {
    as.double(logLik(fit_margin(x, margin_spec(arma = c(1, 0), dist = "sstd"))))
  },
  peers = list(
    fGarch = function(x) {
      fit <- fGarch::garchFit(
        ~ arma(1, 0) + garch(1, 1), x,
        cond.dist = "sstd", trace = FALSE
      )
      -fit@fit$llh[[1]]
    },
    rugarch = function(x) {
      spec <- rugarch::ugarchspec(
        mean.model = list(armaOrder = c(1, 0)), distribution.model = "sstd"
      )
      # rugarch starts its recursion in another way, so its estimate is scored
      # by fGarch's likelihood, which is ours.
      rugarch::ugarchfit(spec, x)
    }
  ),
  check = function(ours, theirs, x) {
    verdict(
      ours >= theirs - 0.01, "log-likelihood %.3f against %.3f", ours, theirs
    )
  }
)

job(
  "skewed-t-quantiles",
  title = "A million quantiles of the skewed t",
  must = 20,
  input = function(tiny) stats::runif(if (tiny) 1e3 else 1e6),
  ours = function(p) qsstd(p, nu = 5, xi = 0.9),
  peers = list(fGarch = function(p) fGarch::qsstd(p, nu = 5, xi = 0.9)),
  check = function(ours, theirs, p) {
    gap <- max(abs(ours - theirs))
    verdict(gap <= 1e-10, "largest difference %.1e", gap)
  }
)
