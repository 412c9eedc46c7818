# Time-varying copulas: recovery from simulations, the choice on static data,
# and the density of held-out index returns.
#
#   Rscript inst/studies/dynamic.R [part ...]
#
# The parts are recovery, static and holdout. The last needs qrmdata.
library(rtvine)
data <- new.env()
sys.source(system.file("bench", "data.R", package = "rtvine"), data)

recover_one <- function(family, driver, coef, par, par2 = 0, samples = 500) {
  truth <- c(coef, if (family == "t") par2)
  results <- replicate(samples, simplify = FALSE, {
    u <- BiCopDynSim(3000, family, coef, par, par2, driver)
    fit <- suppressWarnings(BiCopDynEst(u[, 1], u[, 2], family, driver))
    list(
      estimate = coef(fit), converged = fit$converged,
      covered = !is.na(fit$se) & abs(coef(fit) - truth) < 1.96 * fit$se,
      agreement = stats::cor(fit$path, attr(u, "path"))
    )
  })
  over_samples <- function(field, summary) {
    values <- do.call(rbind, lapply(results, `[[`, field))
    toString(signif(apply(values, 2, summary), 3))
  }
  data.frame(
    family, driver, truth = toString(truth),
    median = over_samples("estimate", stats::median),
    coverage = over_samples("covered", mean),
    path = over_samples("agreement", stats::median),
    converged = over_samples("converged", mean)
  )
}

recovery <- function() {
  set.seed(1)
  rbind(
    recover_one("Gaussian", "patton", c(0.2, 1, 0.6), 0.5),
    recover_one("t", "patton", c(0.2, 1, 0.4), 0.5, 6),
    recover_one("Clayton", "patton", c(0.5, 0.6, -2), 1.5),
    recover_one("Gumbel", "patton", c(0.5, 0.6, -2.5), 2),
    recover_one("Gaussian", "score", c(0.03, 0.97, 0.15), 0.5),
    recover_one("t", "score", c(0.03, 0.97, 0.15), 0.5, 6),
    recover_one("Gumbel", "score", c(0, 0.97, 0.15), 2),
    recover_one("Frank", "score", c(0.12, 0.97, 2), 4)
  )
}

# The share of static samples for which BIC keeps a static copula.
static <- function(samples = 100) {
  copulas <- list(
    independence = BiCop(0), Gaussian = BiCop(1, 0.6), t = BiCop(2, 0.6, 5),
    Clayton = BiCop(3, 1.3), Gumbel = BiCop(4, 1.7), Frank = BiCop(5, 4)
  )
  set.seed(1)
  vapply(copulas, function(copula) {
    vapply(c(`250 rows` = 250, `1000 rows` = 1000), function(n) {
      mean(replicate(samples, {
        u <- BiCopSim(n, copula)
        suppressWarnings(BiCopDynSelect(u[, 1], u[, 2]))$driver == "static"
      }))
    }, numeric(1))
  }, numeric(2))
}

# GARCH(1,1) skewed t margins from the `fitted` rows, run on through the rest.
copula_scale <- function(returns, fitted) {
  margins <- rtvine(returns[fitted, ], p = 0, familyset = 1)$margins
  later <- rtvine:::advance_margins(margins, returns[-fitted, ])$tails
  rbind(rtvine:::margin_tails(margins), later) %% 1
}

# The mean copula log-density of the 742 rows after the `fitted` ones.
held_out <- function(returns, fitted, ...) {
  returns <- returns[min(fitted):(max(fitted) + 742), ]
  u <- copula_scale(returns, seq_along(fitted))
  vines <- lapply(c(static = FALSE, dynamic = TRUE), function(dynamic) {
    RTVineStructureSelect(u[seq_along(fitted), ], dynamic = dynamic, ...)
  })
  density <- vapply(vines, function(vine) {
    RTVineLogLik(u, vine, separate = TRUE)$loglik[-seq_along(fitted)]
  }, numeric(742))
  gain <- density[, "dynamic"] - density[, "static"]
  # Means over 14 stretches of 53 days allow for serial dependence.
  error <- stats::sd(colMeans(matrix(gain, 53))) / sqrt(14)
  data.frame(
    rows = paste(range(fitted), collapse = " to "),
    settings = deparse1(list(...)), t(colMeans(density)), gain = mean(gain),
    error, BIC.gain = vines$static$BIC - vines$dynamic$BIC
  )
}

holdout <- function() {
  returns <- data$five_indices()
  rbind(
    held_out(returns, 1:3000, p = 0),
    held_out(returns, 1:3000, p = 1),
    held_out(returns, 1:3000, p = 2),
    held_out(returns, 1:3000, p = 2, selectioncrit = "AIC"),
    held_out(returns, 1:3000, p = 2, familyset = "all"),
    held_out(returns, 1:3000, p = 2, search = "criterion"),
    held_out(returns, 1:1500, p = 2),
    held_out(returns, 1:2250, p = 2)
  )
}

parts <- list(recovery = recovery, static = static, holdout = holdout)
chosen <- commandArgs(trailingOnly = TRUE)
for (name in if (length(chosen) > 0) chosen else names(parts)) {
  print(parts[[match.arg(name, names(parts))]](), digits = 4, width = 160)
}
