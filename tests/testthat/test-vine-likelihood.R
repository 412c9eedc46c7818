test_that("log-densities and h-functions equal a plain R sweep", {
  for (edges in all_tables()) {
    # Three blocks of rows, and series shorter than the lags.
    for (n in c(1, 2, 3, if (is.null(edges$dynamic)) 1100 else 150)) {
      u <- table_series(edges, n)
      expected <- reference_sweep(edges, u)
      result <- vine_loglik(edges, u, detail = TRUE)
      outputs <- expected$series[, -seq_len(ncol(u)), drop = FALSE]
      expect_equal(result$log_density, expected$log_density, tolerance = 1e-9)
      expect_equal(result$by_row, rowSums(result$log_density))
      expect_equal(result$by_edge, colSums(result$log_density))
      expect_equal(result$loglik, sum(result$log_density))
      known <- !is.na(outputs)
      ours <- matrix(rbind(result$h1, result$h2), n)
      expect_equal(ours[known], outputs[known], tolerance = 1e-9)
    }
  }
})

test_that("a Gaussian vine has the multivariate normal likelihood", {
  correlation <- stats::cov2cor(crossprod(matrix(sin((1:24)^2), 6)))
  edges <- gaussian_dvine(correlation)
  u <- rbind(table_series(edges, 50), c(1e-9, 1e-12, 1e-10, 1e-8))
  z <- stats::qnorm(u)
  root <- chol(correlation)
  white <- z %*% solve(root)
  expect_equal(
    vine_loglik(edges, u)$by_row,
    rowSums(z^2 - white^2) / 2 - sum(log(diag(root))),
    tolerance = 1e-11
  )
  expect_equal(vine_rosenblatt(edges, u), pnorm(white), tolerance = 1e-11)
})

test_that("both tails keep their digits through the trees", {
  edges <- dvine_table(1, c(0.9, 0.9, 0.9, 0.3, 0.3, 0.2), 0)
  low <- rbind(c(2^-40, 0.5, 2^-45, 0.25))
  expect_lt(vine_loglik(edges, low)$loglik, -100)
  expect_equal(
    vine_loglik(edges, 1 - low)$loglik, vine_loglik(edges, low)$loglik,
    tolerance = 1e-12
  )
})

test_that("weights count rows", {
  edges <- dvine_table()
  u <- table_series(edges, 600)
  weights <- rep_len(0:3, 600)
  expect_equal(
    vine_loglik(edges, u, weights)$loglik,
    vine_loglik(edges, u[rep(1:600, weights), ])$loglik
  )
})

test_that("the Rosenblatt transform is the last conditional of each variable", {
  results <- list(
    dvine = c(1, 5, 11, 15), lagged = c(7, 11), copar = c(9, 11),
    gap = c(7, 11), moving = c(7, 11)
  )
  for (name in names(results)) {
    edges <- all_tables()[[name]]
    u <- table_series(edges, if (name == "moving") 100 else 1100)
    expect_equal(
      vine_rosenblatt(edges, u),
      reference_sweep(edges, u)$series[, results[[name]]],
      tolerance = 1e-9
    )
  }
})

test_that("no result depends on the number of threads", {
  for (edges in all_tables()) {
    u <- table_series(edges, 20000)
    expect_identical(
      vine_loglik(edges, u, detail = TRUE, cores = 1),
      vine_loglik(edges, u, detail = TRUE, cores = 3)
    )
    expect_identical(
      vine_rosenblatt(edges, u, cores = 1), vine_rosenblatt(edges, u, cores = 3)
    )
  }
})

test_that("vines without dependence or without rows have likelihood 0", {
  u <- table_series(dvine_table(), 5)
  expect_identical(vine_loglik(dvine_table(0, 0, 0), u)$by_row, numeric(5))
  expect_equal(vine_rosenblatt(dvine_table(0, 0, 0), u), u)
  alone <- edge_table(1, integer(), integer())
  expect_identical(vine_loglik(alone, u[, 1, drop = FALSE])$loglik, 0)
  for (edges in all_tables()) {
    expect_identical(vine_loglik(edges, no_past(edges))$loglik, 0)
  }
})

test_that("a damaged table is an error", {
  u <- table_series(lagged_table(), 20)
  damaged <- function(...) {
    vine_rosenblatt(utils::modifyList(lagged_table(), list(...)), u)
  }
  expect_error(damaged(first = c(1, 1, 30, 6, 8)), "edge 3 reads a series")
  expect_error(damaged(first = c(2, 1, 3, 6, 8)), "joins a variable to itself")
  expect_error(damaged(first.shift = c(0, 1e8, 1, 0, 0)), "too far back")
  expect_error(damaged(second.shift = rep(1, 5)), "no variable at its own time")
  expect_error(damaged(second = 1:2), "`second` must hold 5 numbers")
  expect_error(damaged(par = c(NA, 1, 1, 1, 1)), "`par` must be finite")
  expect_error(damaged(par = rep(0.5, 5)), "`par` of the Gumbel copula")
  expect_error(damaged(family = rep(77, 5)), "77")
  expect_error(damaged(order = c(1, 1)), "each variable once")
  expect_error(damaged(order = 2:1), "do not admit its order")
  expect_error(damaged(dynamic = list(1)), "an entry for each edge")
  expect_error(damaged(dynamic = as.list(1:5)), "`driver` must be")
  expect_error(vine_loglik(lagged_table(), cbind(u, u)), "have 4 columns")
  expect_error(vine_loglik(lagged_table(), 2 * u), "must lie in")
  expect_error(vine_loglik(lagged_table(), u, 1:3), "one value for each row")
})
