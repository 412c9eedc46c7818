# Small edge tables, and a plain R evaluator that shares nothing with the engine
# but the pair copulas.

# The D-vine 1 - 2 - 3 - 4, tree by tree.
dvine_table <- function(family = c(23, 2, 7, 0, 134, 5),
                        par = c(-1.5, 0.5, 0.4, 0, -1.8, 2),
                        par2 = c(0, 5, 1.5, 0, 0.6, 0)) {
  edge_table(
    4, c(1, 2, 3, 6, 8, 12), c(2, 3, 4, 7, 9, 13),
    family = family, par = par, par2 = par2
  )
}

# Two series of order 1 on the path Y[t-1], X[t-1], X[t], Y[t].
lagged_table <- function(family = c(14, 33, 2, 4, 6),
                         par = c(1.8, -0.8, 0.3, 1.3, 1.2),
                         par2 = c(0, 0, 6, 0, 0)) {
  edge_table(
    2, c(1, 1, 3, 6, 8), c(2, 1, 5, 3, 9),
    first.shift = c(0, 1, 1, 0, 0), family = family, par = par, par2 = par2
  )
}

# The later edges see the first time through absent ones, and reach two steps
# back with lags of 1 at most.
copar_table <- function() {
  edge_table(
    2, c(1, 1, 4, 7, 10), c(1, 2, 5, 3, 7),
    first.shift = c(1, 0, 0, 1, 0), family = c(3, 2, 24, 5, 16),
    par = c(1, 0.4, -1.3, 2, 1.4), par2 = c(0, 7, 0, 0, 0)
  )
}

# The lagged table with both drivers, on edges with and without a lag.
moving_table <- function() {
  edges <- lagged_table()
  edges$dynamic <- list(
    list(driver = "score", coef = c(-0.02, 0.9, 0.15)),
    list(driver = "patton", coef = c(0.5, 0.4, -2)),
    list(driver = "score", coef = c(0.05, 0.9, 0.2)), NULL, NULL
  )
  edges
}

static_tables <- function() {
  list(
    dvine = dvine_table(), lagged = lagged_table(), copar = copar_table(),
    gap = lagged_table(c(14, 0, 2, 4, 6))
  )
}

all_tables <- function() c(static_tables(), list(moving = moving_table()))

table_series <- function(edges, n, seed = 1) {
  set.seed(seed)
  matrix(vine_simulate(edges, n, 1), n)
}

# The log-density of each row and edge, and the value of every series.
reference_sweep <- function(edges, u) {
  n <- nrow(u)
  series <- u
  lags <- numeric(ncol(u))
  log_density <- matrix(0, n, length(edges$first))
  for (e in seq_along(edges$first)) {
    sources <- c(edges$first[e], edges$second[e])
    shifts <- c(edges$first.shift[e], edges$second.shift[e])
    pair <- cbind(
      c(rep(NA, shifts[1]), series[, sources[1]])[seq_len(n)],
      c(rep(NA, shifts[2]), series[, sources[2]])[seq_len(n)]
    )
    lag <- lags[sources] + shifts
    rows <- which(seq_len(n) > max(lag))
    outputs <- pair[, 2:1, drop = FALSE]
    if (length(rows) > 0) {
      at <- list(
        pair[rows, 1], pair[rows, 2], edges$family[e], edges$par[e],
        edges$par2[e], par3 = edges$par3[e]
      )
      moving <- edges$dynamic[[e]]
      if (!is.null(moving)) {
        at[[4]] <- reference_path(
          pair[rows, , drop = FALSE], edges$family[e], moving$driver,
          moving$coef, c(edges$par[e], edges$par2[e])
        )[, 1]
      }
      log_density[rows, e] <- log(do.call(BiCopPDF, at))
      outputs[rows, ] <- unlist(do.call(BiCopHfunc, at))
    }
    series <- cbind(series, outputs)
    lags <- c(lags, rev(lag))
  }
  list(log_density = log_density, series = series)
}

# A column for each entry of `x`, by differences of fourth order.
numerical_slopes <- function(f, x, h = 1e-4) {
  sapply(seq_along(x), function(i) {
    at <- function(step) f(replace(x, i, x[i] + step * h))
    (8 * (at(1) - at(-1)) - at(2) + at(-2)) / (12 * h)
  })
}

# The Gaussian D-vine 1 - 2 - 3 - 4 of a correlation matrix.
gaussian_dvine <- function(correlation) {
  partial <- function(i, j) {
    -stats::cov2cor(solve(correlation[i:j, i:j]))[1, j - i + 1]
  }
  par <- mapply(partial, c(1, 2, 3, 1, 2, 1), c(2, 3, 4, 3, 4, 4))
  dvine_table(1, par, 0)
}
