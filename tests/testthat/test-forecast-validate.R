test_that("each statistic stands under its own label", {
  x <- stock_returns(1:300)
  checks <- validate_fit(small_fit(x), nsim = 4, k = 20, seed = 1)
  observed <- function(statistic, series) {
    checks$observed[checks$statistic == statistic & checks$series == series]
  }
  tau <- function(a, b) cor(a, b, method = "kendall")
  expect_equal(observed("sd", "SMI"), sd(x[, "SMI"]))
  expect_equal(observed("tau", "SMI, CAC"), tau(x[, "SMI"], x[, "CAC"]))
  expect_equal(
    observed("lagged tau", "DAX, CAC[t-1]"), tau(x[-1, "DAX"], x[-300, "CAC"])
  )
  both <- sum(rank(x[, "DAX"]) <= 20 & rank(x[, "CAC"]) <= 20)
  expect_equal(observed("lower tail", "DAX, CAC"), both / 20)
  expect_gt(drawn_items(plot(checks)), 50)
})

test_that("the right model passes and a wrong one is caught", {
  set.seed(2)
  x <- var_sample(500)
  normal <- margin_spec("constant", dist = "norm")
  outside <- function(x, p) {
    fit <- rtvine(x, normal, p, familyset = 1)
    checks <- validate_fit(fit, nsim = 100, seed = 3)
    tapply(checks$outside, checks$statistic, mean)
  }
  expect_lt(mean(outside(x, 1)), 0.12)
  expect_gt(outside(x, 0)[["lagged tau"]], 0.6)
  expect_equal(outside(stock_returns(), 0)[["excess kurtosis"]], 1)
})
