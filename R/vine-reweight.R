# Random weights for rows, and the test of a mean under serial dependence.
#
# Weights keep the rows in their order, so one bootstrap serves pairs, vines and
# temporal vines. For a series, neighbouring rows share their weight through a
# triangular window (Paparoditis and Politis 2001; Shao 2010).

# The half-width of that window. The floor catches weak dependence that lasts
# long, and the rest grows with the memory (1 + rho) / (1 - rho) of the series.
serial_width <- function(u) {
  rho <- max(abs(first_autocorrelations(scale(u, scale = FALSE))))
  reach <- max(sqrt(nrow(u)), 4 * (1 + rho) / (1 - rho))
  max(1, round(2 / 3 * min(reach, nrow(u) / 8)))
}

# Two moving means make a triangular one. The ends of `x` are joined.
window_means <- function(x, width) {
  for (pass in seq_len(if (width > 1) 2 else 0)) {
    x <- diff(cumsum(c(0, x, x[seq_len(width - 1)])), lag = width) / width
  }
  x
}

# The number of independent windows that `n` rows are worth, and the degrees of
# freedom of a variance from them: 1.39 is that of Parzen's kernel.
window_counts <- function(n, width) {
  windows <- n * (2 * width^2 + 1) / (3 * width^3)
  list(windows = windows, df = 1.39 * windows)
}

# Student's t allows for the noise of a wide window (Lazarus, Lewis, Stock and
# Watson 2018).
serial_mean_test <- function(x, width) {
  counts <- window_counts(length(x), width)
  variance <- mean(window_means(x - mean(x), width)^2) / (counts$windows - 1)
  statistic <- if (sum(x) == 0) 0 else mean(x) / sqrt(variance)
  c(statistic = statistic, p.value = 2 * stats::pt(-abs(statistic), counts$df))
}

# Dirichlet weights with mean 1 (Rubin 1981). Their concentration is random too,
# so that a weighted mean spreads like the t above. No `width` means that the
# rows are independent.
random_weights <- function(n, width = NULL) {
  width <- max(1, width)
  counts <- window_counts(n, width)
  precision <- (counts$windows - 1) * stats::rchisq(1, counts$df) / counts$df
  weights <- window_means(stats::rgamma(n, max(1, precision - 1) / n), width)
  pmax(weights / mean(weights), 1e-8)
}

# Returns the function of the weights that gives the ranks of `u`, where a row
# counts as often as its weight says. For weights of 1 that is pobs().
weighted_ranks <- function(u) {
  ascending <- apply(u, 2, order)
  lowest <- apply(u, 2, rank, ties.method = "min")
  highest <- apply(u, 2, rank, ties.method = "max")
  function(weights) {
    vapply(seq_len(ncol(u)), function(j) {
      below <- cumsum(c(0, weights[ascending[, j]]))
      (below[lowest[, j]] + below[highest[, j] + 1] + 1) / (2 * nrow(u) + 2)
    }, numeric(nrow(u)))
  }
}
