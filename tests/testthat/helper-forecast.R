stock_returns <- function(rows = 1:600, columns = 1:3) {
  diff(log(as.matrix(as.data.frame(EuStockMarkets))))[rows, columns,
                                                      drop = FALSE]
}

with_dates <- function(values) {
  days <- as.Date("2020-01-06") + seq(0, 2 * nrow(values) + 7)
  open <- days[!as.POSIXlt(days)$wday %in% c(0, 6)]
  rownames(values) <- format(open[seq_len(nrow(values))])
  values
}

small_fit <- function(x = stock_returns(), p = 1, ...) {
  rtvine(x, p = p, familyset = c(1, 3), ...)
}

# Three series that lead and follow each other, in per cent.
var_sample <- function(n) {
  lead <- rbind(c(0.3, 0.4, 0), c(-0.3, 0.1, 0.2), c(0.5, 0, -0.2))
  root <- chol(rbind(c(1, 0.6, 0.3), c(0.6, 1, 0.5), c(0.3, 0.5, 1)))
  x <- matrix(rnorm(3 * n), n, dimnames = list(NULL, c("a", "b", "c")))
  x[] <- x %*% root
  for (t in 2:n) x[t, ] <- x[t, ] + lead %*% x[t - 1, ]
  x
}

# A forecast whose draws are known.
forecast_of <- function(draws, unit = "log", spread = 0.01, ...) {
  if (is.null(colnames(draws))) {
    dimnames(draws) <- list(NULL, letters[seq_len(ncol(draws))], NULL)
  }
  history <- matrix(
    spread * c(-1, 1), 20, ncol(draws), dimnames = dimnames(draws)[1:2]
  )
  new_forecast(draws, list(values = history), unit = unit, ...)
}

normal_draws <- function(steps, d, paths, sd = 1) {
  array(rnorm(steps * d * paths, sd = sd), c(steps, d, paths))
}

# The number of drawing operations that `code` sends to a device.
drawn_items <- function(code) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  before <- graphics::par("mfrow", "mar")
  force(code)
  testthat::expect_identical(graphics::par("mfrow", "mar"), before)
  length(grDevices::recordPlot()[[1]])
}
