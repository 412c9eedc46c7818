for_each_lane_set <- function(check) {
  for (set in cpp_lane_sets()) {
    before <- cpp_use_lanes(set)
    tryCatch(check(set), finally = cpp_use_lanes(before))
  }
}

# A copula of the family, `share` of the way from the weak end of the range of
# estimation to the strong one, on a scale that favours moderate dependence.
copula_in_range <- function(code, share) {
  range <- cpp_parameter_ranges(code)
  weak <- ifelse(range$fit_upper <= 0, range$fit_upper, range$fit_lower)
  strong <- ifelse(range$fit_upper <= 0, range$fit_lower, range$fit_upper)
  both_signs <- range$fit_lower < 0 & range$fit_upper > 0
  weak[both_signs] <- 0
  span <- strong - weak
  par <- c(weak + sign(span) * expm1(share * log1p(abs(span))), 0, 0, 0)
  list(family = code, par = par[1], par2 = par[2], par3 = par[3])
}

# Runs over the registry, so a new family is tested without a new test.
for_each_copula <- function(check, shares = c(0.25, 0.5),
                            codes = BiCopFamilies()$family) {
  for (code in codes) {
    for (share in shares) {
      copula <- copula_in_range(code, share)
      check(copula, paste(signif(unlist(copula), 4), collapse = " "))
    }
  }
}

at_copula <- function(fun, copula, ...) do.call(fun, c(list(...), copula))

# Gauss-Legendre nodes and weights on (0, 1), by Golub and Welsch (1969).
legendre_rule <- function(n) {
  k <- seq_len(n - 1)
  jacobi <- matrix(0, n, n)
  jacobi[cbind(k + 1, k)] <- k / sqrt(4 * k^2 - 1)
  roots <- eigen(jacobi, symmetric = TRUE)
  list(nodes = (1 + roots$values) / 2, weights = roots$vectors[1, ]^2)
}
