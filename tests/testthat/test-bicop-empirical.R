u <- cbind(pair_rows(200), withr::with_seed(3, runif(200)))
colnames(u) <- c("a", "b", "c")

test_that("ranks and empirical measures are VineCopula's", {
  skip_if_not_installed("VineCopula")
  gaps <- replace(u, 2, NA)
  tied <- round(u, 1)
  expect_as_peer(pobs(gaps))
  expect_as_peer(pobs(as.data.frame(tied), ties.method = "max"))
  expect_as_peer(pobs(c(a = 1, b = 3), lower.tail = FALSE))
  expect_as_peer(TauMatrix(gaps))
  expect_as_peer(TauMatrix(unname(tied)))
  expect_as_peer(TauMatrix(u, weights = u[, 3]))
  expect_as_peer(BetaMatrix(gaps))
  expect_as_peer(BiCopIndTest(gaps[, 1], u[, 3]))
  expect_as_peer(as.copuladata(unname(u)), c("X1", "X2", "X3"))
  x <- c(-1, 0.5, 2, NA)
  expect_equal(EmpCDF(u[, 1])(x), VineCopula::EmpCDF(u[, 1])(x))
  expect_equal(EmpCDF(gaps[, 1])(gaps[, 1]), pobs(gaps[, 1]))
})

test_that("tau is tau-b, on any number of threads", {
  tied <- round(u, 1)
  expect_equal(TauMatrix(tied, cores = 2), cor(tied, method = "kendall"))
  expect_error(TauMatrix(cbind(u, d = 1)), "column \"d\" is constant")
  expect_error(TauMatrix(data.frame(a = 1:2, b = "x")), "column \"b\"")
})

test_that("tail dependence is the share of common extreme ranks", {
  ranks <- apply(u, 2, rank)
  tails <- EmpTailDep(u, k = 20)
  expect_equal(tails$lower, crossprod(ranks <= 20) / 20)
  expect_equal(tails$upper, crossprod(ranks > 180) / 20)
  expect_error(EmpTailDep(u, k = 201), "`k` must be a whole number")
})

test_that("the empirical copula and K count the rows below", {
  ranks <- pobs(round(u[, 1:2], 2))
  share <- function(a, b) mean(ranks[, 1] <= a & ranks[, 2] <= b)
  at_rows <- mapply(share, ranks[, 1], ranks[, 2])
  copula <- EmpCopula(ranks[, 1], ranks[, 2])
  expect_equal(copula(ranks[, 1], ranks[, 2]), at_rows)
  expect_equal(copula(c(0, 0.3, 1), 0.6), c(0, share(0.3, 0.6), share(1, 0.6)))
  t <- c(0, 0.123, 0.777, 1)
  expect_equal(EmpKendallCDF(t, ranks[, 1], ranks[, 2]), ecdf(at_rows)(t))
})

test_that("the smooth empirical copula is close to the true one", {
  x <- pair_rows(3000)
  smooth <- EmpCopula(x[, 1], x[, 2], smooth = TRUE)
  t <- c(0, 0.1, 0.5, 0.9, 1)
  expect_lt(max(abs(smooth(t, 0.6) - BiCopCDF(t, 0.6, 4, 2))), 0.01)
  expect_lt(max(abs(smooth(t, 1) - t)), 0.001)
})

test_that("data with the variables in rows are refused before any memory", {
  wide <- matrix(seq_len(3e5), 3)
  for (measure in list(TauMatrix, BetaMatrix, EmpTailDep)) {
    expect_error(measure(wide), "`data` with 100000 columns.*limit")
  }
})
