test_that("weighted ranks are the ranks of repeated rows", {
  u <- pobs(cbind(c(3, 1, 4, 1, 5, 9), c(2, 7, 1, 8, 2, 8)))
  expect_equal(weighted_ranks(u)(rep(1, 6)), u, ignore_attr = TRUE)
  counts <- c(2, 1, 0, 2, 0, 1)
  rows <- rep(1:6, counts)
  expect_equal(
    weighted_ranks(u)(counts)[rows, ], pobs(u[rows, ]), ignore_attr = TRUE
  )
})

test_that("the window is a triangle, and is counted as such", {
  window <- window_means(replace(numeric(12), 2, 1), 3)
  expect_equal(window, c(2, 1, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3) / 9)
  expect_equal(window_count(12, 3), 12 * sum(window^2))
})

test_that("without a window, the test of a mean has Student's statistic", {
  x <- sin(1:30) + 0.2
  expect_equal(serial_mean_test(x, 1)[[1]], t.test(x)$statistic[[1]])
})

test_that("the mean of a half varies as the mean of the series does", {
  withr::local_seed(1)
  n <- 20000
  x <- as.vector(arima.sim(list(ar = 0.5), n))
  for (width in list(NULL, 20)) {
    means <- replicate(400, mean(random_half(n, width) * x))
    # The variance of one row, and the long-run variance.
    expected <- if (is.null(width)) 1 / (1 - 0.5^2) else 1 / (1 - 0.5)^2
    expect_equal(n * var(means), expected, tolerance = 0.25)
  }
})

test_that("halves of a few blocks give an exact interval", {
  withr::local_seed(1)
  # The centre lies below all of 9 means of halves once in 10 times.
  below <- replicate(4000, {
    x <- rep(rcauchy(8), each = 3)
    all(replicate(9, mean(random_half(24, 2) * x)) > 0)
  })
  expect_gt(binom.test(sum(below), 4000, 0.1)$p.value, 0.01)
})

test_that("four rows that one model wins have the p-value of a sign test", {
  withr::local_seed(1)
  u <- c(0.05, 0.1, 0.9, 0.95)
  test <- BiCopVuongTest(u, u, BiCop(1, 0.8), BiCop(5, -3), B = 4000)
  expect_equal(test$p.value, 2 / 2^4, tolerance = 0.15)
})

test_that("a refit with whole weights is the fit to repeated rows", {
  vine <- D2RVine(1:3, c(3, 4, 1), c(2, 1.5, 0.3))
  u <- rvine_rows(90, vine)
  counts <- rep(0:2, 30)
  fitters <- list(
    function(u) RVineSeqEst(u, vine), function(u) RVineMLE(u, vine)$RVM
  )
  for (fit in fitters) {
    expect_equal(
      vine_refit(rvine_origin(fit(u), u), u, 1, counts)$par,
      unname(coef(fit(u[rep(1:90, counts), ]))),
      tolerance = 1e-3
    )
  }
})
