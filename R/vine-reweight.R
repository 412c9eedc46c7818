# Random weights for rows, and the test of a mean under serial dependence.
#
# Weights keep the rows in their order, so one bootstrap serves pairs, vines and
# temporal vines.

# The half-width of a triangular window, which is worth a block of 1.5 times as
# many rows. The floor catches weak dependence that lasts long, and the rest
# grows with the memory (1 + rho) / (1 - rho) of the series.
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

# Student's t allows for the noise of a wide window (Lazarus, Lewis, Stock and
# Watson 2018). Each independent window gives 1.39 degrees of freedom, as for
# Parzen's kernel.
serial_mean_test <- function(x, width) {
  windows <- window_count(length(x), width)
  variance <- mean(window_means(x - mean(x), width)^2) / (windows - 1)
  statistic <- if (sum(x) == 0) 0 else mean(x) / sqrt(variance)
  p_value <- 2 * stats::pt(-abs(statistic), 1.39 * windows)
  c(statistic = statistic, p.value = p_value)
}

# The number of independent windows that `n` rows are worth.
window_count <- function(n, width) n * (2 * width^2 + 1) / (3 * width^3)

# Weights with mean 1 that keep each block of rows with probability 1/2. The
# means of such halves give an exact interval for any number of independent and
# symmetric blocks (Hartigan 1969). Without a `width`, each row is a block.
random_half <- function(n, width = NULL) {
  blocks <- if (is.null(width)) n else min(n, max(8, round(n / (1.5 * width))))
  kept <- stats::runif(blocks) < 0.5
  weights <- kept[((seq_len(n) - 1) * blocks) %/% n + 1]
  weights / max(mean(weights), 1 / n)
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
