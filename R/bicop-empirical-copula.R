#' The empirical copula
#'
#' The share of the pseudo-observations ([pobs()]) that lie at or below a point
#' in both variables (Deheuvels 1979), or its kernel-smoothed form.
#'
#' The smooth form puts a normal kernel on the normal scores of each
#' pseudo-observation, so no mass leaves the unit square. It is rescaled to the
#' variance of the scores, which keeps the margins close to uniform.
#'
#' @inheritParams BiCopIndTest
#' @param smooth Logical: smooth with a kernel?
#' @param bandwidth Positive number: the standard deviation of the kernel, in
#'   normal scores. The default is `n^(-1/3)` for `n` rows.
#' @return A function of `u1` and `u2`, vectorised like [BiCopCDF()].
#' @examples
#' u <- BiCopSim(500, "Clayton", 2)
#' EmpCopula(u[, 1], u[, 2])(0.3, 0.4)
#' EmpCopula(u[, 1], u[, 2], smooth = TRUE)(0.3, 0.4)
#' BiCopCDF(0.3, 0.4, "Clayton", 2)
#' @export
EmpCopula <- function(u1, u2, smooth = FALSE, bandwidth = NULL) {
  sample <- check_pair_sample(u1, u2)
  ranks <- pobs(cbind(sample$u1, sample$u2))
  smooth <- check_flag(smooth, "smooth")
  bandwidth <- if (is.null(bandwidth)) {
    sample$n^(-1 / 3)
  } else {
    check_number(bandwidth, "bandwidth", 0, open = TRUE)
  }
  function(u1, u2) {
    points <- check_points(u1, u2)
    values <- c(points$u1) + c(points$u2)
    known <- !is.na(values)
    u1 <- rep_len(points$u1, length(values))[known]
    u2 <- rep_len(points$u2, length(values))[known]
    values[known] <- if (smooth) {
      smooth_copula_at(u1, u2, ranks, bandwidth)
    } else {
      step_copula_at(u1, u2, ranks)
    }
    values
  }
}

step_copula_at <- function(u1, u2, ranks) {
  n <- nrow(ranks)
  cpp_dominated_counts(c(ranks[, 1], u1), c(ranks[, 2], u2), n)[-seq_len(n)] / n
}

smooth_copula_at <- function(u1, u2, ranks, bandwidth) {
  scores <- stats::qnorm(ranks)
  spread <- sqrt(colMeans(scores^2) + bandwidth^2)
  kernel <- function(u, column) {
    distance <- stats::qnorm(u) * spread[column] - scores[, column]
    stats::pnorm(distance / bandwidth)
  }
  at_point <- function(i) mean(kernel(u1[i], 1) * kernel(u2[i], 2))
  vapply(seq_along(u1), at_point, numeric(1))
}

empirical_copula_at_rows <- function(sample) {
  cpp_dominated_counts(sample$u1, sample$u2, sample$n) / sample$n
}
