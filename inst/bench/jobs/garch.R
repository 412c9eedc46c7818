# The margin that the headline figures quote.

job(
  "garch-fit",
  title = "Fit AR(1)-GARCH(1,1) with skewed t to the DAX, 3,742 rows",
  must = 100, aim = 500, race = TRUE,
  input = function(tiny) unname(first_rows(five_indices(), tiny, 500)[, "DAX"]),
  ours = function(x) fit_margin(x, margin_spec(arma = c(1, 0), dist = "sstd")),
  peers = list(
    fGarch = function(x) {
      fGarch::garchFit(
        ~ arma(1, 0) + garch(1, 1), x,
        cond.dist = "sstd", trace = FALSE
      )
    },
    rugarch = function(x) {
      spec <- rugarch::ugarchspec(
        mean.model = list(armaOrder = c(1, 0)), distribution.model = "sstd"
      )
      rugarch::ugarchfit(spec, x)
    }
  ),
  check = function(ours, theirs, x) {
    if (inherits(theirs, "fGARCH")) {
      peer <- -theirs@fit$llh[[1]]
      return(verdict(
        logLik(ours) >= peer - 0.01,
        "log-likelihood %.3f against %.3f", logLik(ours), peer
      ))
    }
    # rugarch starts its recursions in another way, so the likelihoods differ
    # and the estimates are compared. Its mu is the mean, not the intercept.
    peer <- theirs@fit$coef[names(coef(ours))]
    peer[["mu"]] <- peer[["mu"]] * (1 - peer[["ar1"]])
    gap <- max(abs(coef(ours) - peer) / sqrt(diag(vcov(ours))))
    verdict(gap < 0.25, "estimates agree within %.2f standard errors", gap)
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
