# The margins against fGarch on 38 real series, and the recovery of GJR and
# EGARCH models from their own simulations.
#
#   Rscript inst/studies/margins.R [part ...]
#
# The parts are peer, arma and coverage. The first two need qrmdata.
library(rtvine)
data <- new.env()
sys.source(system.file("bench", "data.R", package = "rtvine"), data)

# NA where fGarch stops with an error.
peer_log_likelihood <- function(x, formula, dist) {
  tryCatch(
    -suppressWarnings(
      fGarch::garchFit(formula, x, cond.dist = dist, trace = FALSE)
    )@fit$llh[[1]],
    error = function(error) NA_real_
  )
}

against_peer <- function(series, spec, formula) {
  series <- lapply(series, function(x) 100 * unname(x))
  fits <- lapply(series, fit_margin, spec)
  gain <- vapply(fits, `[[`, 0, "logLik") -
    vapply(series, peer_log_likelihood, 0, formula, spec$dist)
  data.frame(
    model = format(spec), series = length(fits),
    converged = sum(vapply(fits, `[[`, NA, "converged")),
    peer.failed = sum(is.na(gain)), least.gain = min(gain, na.rm = TRUE),
    higher = sum(gain > 0.01, na.rm = TRUE), most.gain = max(gain, na.rm = TRUE)
  )
}

peer <- function() {
  series <- data$all_series()
  dists <- c("norm", "snorm", "std", "sstd", "ged", "sged")
  do.call(rbind, lapply(dists, function(dist) {
    against_peer(series, margin_spec(dist = dist), ~ garch(1, 1))
  }))
}

arma <- function() {
  series <- data$all_series()
  normal <- function(arma) margin_spec(arma = arma, dist = "norm")
  rbind(
    against_peer(series, normal(c(1, 0)), ~ arma(1, 0) + garch(1, 1)),
    against_peer(series, normal(c(1, 1)), ~ arma(1, 1) + garch(1, 1))
  )
}

recovery <- function(variance, dist, truth, samples = 1000, rows = 3000) {
  spec <- margin_spec(variance, arma = c(1, 0), dist = dist)
  shape <- c(sstd = 7, sged = 1.4)[[dist]]
  truth <- c(mu = 0.03, ar1 = 0.1, truth, skew = 0.9, shape = shape)
  paths <- simulate(spec, samples, seed = 1, n = rows, coef = truth)
  results <- apply(paths, 2, simplify = FALSE, function(x) {
    fit <- fit_margin(x, spec)
    covers <- function(robust) {
      limits <- confint(fit, robust = robust)
      !is.na(limits[, 1]) & limits[, 1] <= truth & truth <= limits[, 2]
    }
    cbind(
      mean = coef(fit), plain = covers(FALSE), robust = covers(TRUE),
      converged = fit$converged
    )
  })
  round(t(cbind(truth, Reduce(`+`, results) / samples)), 3)
}

coverage <- function() {
  gjr <- c(omega = 0.04, alpha1 = 0.03, gamma1 = 0.12, beta1 = 0.87)
  egarch <- c(omega = 0.01, alpha1 = 0.15, gamma1 = -0.1, beta1 = 0.95)
  list(
    gjr.sstd = recovery("gjr", "sstd", gjr),
    gjr.sged = recovery("gjr", "sged", gjr),
    egarch.sstd = recovery("egarch", "sstd", egarch),
    egarch.sged = recovery("egarch", "sged", egarch)
  )
}

parts <- list(peer = peer, arma = arma, coverage = coverage)
chosen <- commandArgs(trailingOnly = TRUE)
for (name in if (length(chosen) > 0) chosen else names(parts)) {
  print(parts[[match.arg(name, names(parts))]](), digits = 3, width = 120)
}
