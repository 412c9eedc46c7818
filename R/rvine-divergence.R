# The symmetric divergence between the densities of residuals, by which a D-vine
# can be ordered.

check_residuals <- function(residuals, d) {
  allowed <- sprintf("a matrix with %d columns and no infinite value", d)
  if (is.null(residuals)) {
    stop_argument("residuals", allowed, residuals)
  }
  residuals <- as_numeric_matrix(residuals, "residuals")
  if (ncol(residuals) != d || any(is.infinite(residuals))) {
    stop_argument("residuals", allowed, residuals)
  }
  check_varying_columns(residuals, "residuals")
  residuals
}

# A transform that all columns share leaves the divergence as it is, and asinh
# brings outliers in. The logistic kernel's tails keep each log-ratio moderate.
residual_divergences <- function(residuals, bins = 512) {
  centred <- residuals - mean(residuals, na.rm = TRUE)
  values <- asinh(centred / stats::sd(centred, na.rm = TRUE))
  scale <- 0.5 * stats::sd(values, na.rm = TRUE) * nrow(values)^-0.2
  ends <- range(values, na.rm = TRUE) + c(-10, 10) * scale
  grid <- seq(ends[1], ends[2], length.out = bins)
  nearest <- round((values - ends[1]) / (grid[2] - grid[1])) + 1
  kernel <- stats::dlogis(outer(grid, grid, "-"), scale = scale)
  masses <- kernel %*% apply(nearest, 2, tabulate, bins)
  masses <- pmax(proportions(masses, 2), .Machine$double.xmin)
  cross <- crossprod(masses, log(masses))
  outer(diag(cross), diag(cross), "+") - cross - t(cross)
}
