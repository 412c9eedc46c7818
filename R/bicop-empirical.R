#' Empirical measures of dependence
#'
#' Kendall's tau (tau-b, in O(n log n) by the method of Knight 1966),
#' Blomqvist's beta and the tail dependence of all pairs of columns. Rows with
#' a missing value are dropped, with a warning.
#'
#' Blomqvist's beta splits copula data at 1/2, and data on any other scale at
#' their medians. The empirical tail dependence is the share of the `k` most
#' extreme values of one column that fall in rows with the `k` most extreme
#' values of the other.
#'
#' @param data A numeric matrix or data frame with one column for each
#'   variable, on any scale.
#' @param weights A numeric vector with a weight for each row, or `NA` for none.
#' @param k Whole number: how many values form a tail. The default is the square
#'   root of the number of rows, rounded down.
#' @param cores Whole number of threads.
#' @return A symmetric matrix; for `EmpTailDep()` a list of two, `lower` and
#'   `upper`.
#' @examples
#' returns <- diff(log(EuStockMarkets))
#' TauMatrix(returns)
#' BetaMatrix(returns)
#' EmpTailDep(returns, k = 50)
#' @export
TauMatrix <- function(data, weights = NA, cores = getOption("rtvine.cores")) {
  rows <- complete_rows(data, weights)
  tau <- cpp_tau_matrix(rows$data, rows$weights, check_cores(cores))
  labels <- colnames(rows$data)
  if (is.null(labels)) {
    labels <- paste0("V", seq_len(ncol(tau)))
  }
  dimnames(tau) <- list(labels, labels)
  tau
}

#' @rdname TauMatrix
#' @export
BetaMatrix <- function(data) {
  data <- complete_rows(data)$data
  # Copula data have the median 1/2 by definition.
  on_copula_scale <- cpp_first_outside_unit(data) == 0
  if (!on_copula_scale) {
    data <- pobs(data)
  }
  concordant <- crossprod(data > 0.5) + crossprod(data < 0.5)
  beta <- unname(2 * concordant / nrow(data) - 1)
  diag(beta) <- 1
  beta
}

#' @rdname TauMatrix
#' @export
EmpTailDep <- function(data, k = NULL) {
  data <- complete_rows(data)$data
  n <- nrow(data)
  k <- if (is.null(k)) floor(sqrt(n)) else check_count(k, "k", 1, n)
  shared <- function(values) {
    shares <- crossprod(apply(values, 2, share_in_lower_tail, k = k)) / k
    diag(shares) <- 1
    shares
  }
  list(lower = shared(data), upper = shared(-data))
}

# Values that tie across the k-th place share what is left of the tail.
share_in_lower_tail <- function(x, k) {
  last <- sort(x, partial = k)[k]
  (x < last) + (x == last) * (k - sum(x < last)) / sum(x == last)
}

complete_rows <- function(data, weights = NA) {
  data <- as_numeric_matrix(data)
  request <- sprintf("`data` with %d columns asks for %%s values", ncol(data))
  check_limit("draws", ncol(data)^2, request)
  weights <- check_weights(weights, nrow(data))
  if (anyNA(data)) {
    complete <- stats::complete.cases(data)
    warn_incomplete(complete)
    data <- data[complete, , drop = FALSE]
    weights <- weights_of_rows(weights, complete)
  }
  if (nrow(data) < 2 || ncol(data) == 0) {
    stop_argument("data", "a matrix with 2 or more complete rows", data)
  }
  check_varying_columns(data, "data")
  list(data = data, weights = weights)
}

#' Test a pair for independence
#'
#' The asymptotic test based on Kendall's tau (Genest and Favre 2007). Under
#' independence, `sqrt(9 n (n - 1) / (2 (2 n + 5))) * tau` is standard normal.
#'
#' @param u1,u2 Numeric vectors of equal length with values in \[0, 1\]. Rows
#'   with a missing value are dropped, with a warning.
#' @return A list of the absolute `statistic` and its two-sided `p.value`.
#' @examples
#' u <- BiCopSim(200, "Frank", 1.5)
#' BiCopIndTest(u[, 1], u[, 2])
#' @export
BiCopIndTest <- function(u1, u2) {
  sample <- check_pair_sample(u1, u2)
  tau <- sample_tau(sample)
  list(
    statistic = abs(cpp_kendall_statistic(tau, sample$n)),
    p.value = independence_p_value(tau, sample$n)
  )
}

sample_tau <- function(sample) {
  cpp_tau_matrix(cbind(sample$u1, sample$u2), sample$weights, 1L)[1, 2]
}

independence_p_value <- function(tau, n) {
  2 * stats::pnorm(-abs(cpp_kendall_statistic(tau, n)))
}
