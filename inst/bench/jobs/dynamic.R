# Time-varying copulas. No package fits them, so the peer is each recursion as
# an R loop under optim(), with the rest of the likelihood in vector form.

index_pair <- function(tiny) index_ranks(tiny)[, c("DAX", "FTSE")]

gaussian_loglik <- function(x, y, rho) {
  sum(
    (2 * rho * x * y - rho^2 * (x^2 + y^2)) / (2 - 2 * rho^2) -
      log(1 - rho^2) / 2
  )
}

clayton_loglik <- function(u, v, theta) {
  sum(
    log1p(theta) - (1 + theta) * log(u * v) -
      (2 + 1 / theta) * log(u^-theta + v^-theta - 1)
  )
}

# `loglik` takes the coefficients and the static estimate.
plain_fit <- function(static_loglik, range, link_inverse, loglik) {
  static <- stats::optimize(static_loglik, range, maximum = TRUE, tol = 1e-8)
  start <- c(link_inverse(static$maximum), 0, 0)
  -stats::optim(start, function(coef) -loglik(coef, static$maximum))$value
}

plain_gaussian <- function(u, driver) {
  x <- stats::qnorm(u[, 1])
  y <- stats::qnorm(u[, 2])
  patton <- function(coef, first) {
    rho <- rep(first, length(x))
    for (t in 2:length(x)) {
      last <- max(1, t - 10):(t - 1)
      forcing <- mean(x[last] * y[last])
      rho[t] <- tanh((coef[1] + coef[2] * rho[t - 1] + coef[3] * forcing) / 2)
    }
    gaussian_loglik(x, y, rho)
  }
  score <- function(coef, first) {
    rho <- numeric(length(x))
    state <- 2 * atanh(first)
    for (t in seq_along(x)) {
      r <- rho[t] <- tanh(state / 2)
      square <- (x[t]^2 + y[t]^2 - 2 * r * x[t] * y[t]) / (1 - r^2)
      state <- coef[1] + coef[2] * state +
        coef[3] * (r + x[t] * y[t] - r * square) / 2
    }
    gaussian_loglik(x, y, rho)
  }
  plain_fit(
    function(rho) gaussian_loglik(x, y, rho), c(-0.99, 0.99),
    function(rho) 2 * atanh(rho), if (driver == "patton") patton else score
  )
}

plain_clayton <- function(u, driver) {
  distance <- abs(u[, 1] - u[, 2])
  patton <- function(coef, first) {
    state <- rep(log(first), nrow(u))
    for (t in 2:nrow(u)) {
      forcing <- mean(distance[max(1, t - 10):(t - 1)])
      state[t] <- coef[1] + coef[2] * state[t - 1] + coef[3] * forcing
    }
    clayton_loglik(u[, 1], u[, 2], exp(state))
  }
  static <- function(theta) clayton_loglik(u[, 1], u[, 2], theta)
  plain_fit(static, c(0.01, 20), log, patton)
}

dynamic_pair_job <- function(family, driver, plain) {
  job(
    paste("dynamic", driver, tolower(family), sep = "-"),
    title = sprintf(
      "Fit a %s copula with driver \"%s\" to DAX and FTSE, 3,742 rows",
      family, driver
    ),
    must = 50, input = index_pair,
    ours = function(u) {
      rtvine::BiCopDynEst(u[, 1], u[, 2], family, driver)$logLik
    },
    peers = list(stats = function(u) plain(u, driver)),
    check = function(ours, theirs, u) {
      verdict(
        ours >= theirs - 1e-3, "log-likelihood %.3f against %.3f", ours, theirs
      )
    }
  )
}

dynamic_pair_job("Gaussian", "patton", plain_gaussian)
dynamic_pair_job("Clayton", "patton", plain_clayton)
dynamic_pair_job("Gaussian", "score", plain_gaussian)

measurement(
  "dynamic-vine",
  title = "A temporal vine of order 2 with time-varying edges, five indices",
  run = function(tiny) {
    u <- index_ranks(tiny)
    paths <- if (tiny) 200 else 1e4
    fit <- time_once(function() {
      RTVineStructureSelect(u, p = 2, dynamic = TRUE, cores = threads())
    })
    draws <- time_once(function() {
      RTVineSim(10, fit$result, u, paths, cores = threads())
    })
    rbind(
      figure("selection", fit$seconds, "s"),
      figure("10,000 paths of 10 steps", draws$seconds, "s")
    )
  }
)
