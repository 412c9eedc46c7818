test_that("the Rosenblatt transform of a path gives back its uniforms", {
  for (edges in all_tables()) {
    d <- length(edges$order)
    whole <- table_series(edges, 40)
    for (past in list(no_past(edges), whole[1, , drop = FALSE], whole)) {
      # One path runs without lanes, and 300 fill more than one block.
      for (paths in c(1, 300)) {
        set.seed(2)
        uniforms <- array(stats::runif(d * 15 * paths), c(d, 15, paths))
        set.seed(2)
        draws <- vine_simulate(edges, 15, paths, past)
        for (path in unique(c(1, paths))) {
          transform <- vine_rosenblatt(edges, rbind(past, draws[, , path]))
          expect_equal(
            transform[nrow(past) + 1:15, ], t(uniforms[, , path]),
            tolerance = 1e-9
          )
        }
      }
    }
  }
})

test_that("a Gaussian vine is simulated as by its Cholesky factor", {
  correlation <- stats::cov2cor(crossprod(matrix(sin((1:24)^2), 6)))
  set.seed(1)
  w <- matrix(stats::runif(4 * 700), 700)
  expect_equal(
    vine_inverse_rosenblatt(gaussian_dvine(correlation), w),
    stats::pnorm(stats::qnorm(w) %*% chol(correlation)),
    tolerance = 1e-11
  )
})

test_that("draws do not depend on the threads, and Tails agree with them", {
  for (edges in all_tables()) {
    draw <- function(...) {
      set.seed(1)
      vine_simulate(edges, 6, 5000, table_series(edges, 12), ...)
    }
    plain <- draw(cores = 1)
    expect_identical(draw(cores = 3), plain)
    expect_equal(draw(tails = TRUE) %% 1, plain)
  }
})

test_that("the generator moves on as by runif()", {
  set.seed(1)
  vine_sample(dvine_table(), 20000, cores = 2)
  after <- stats::runif(1)
  set.seed(1)
  expect_identical(after, stats::runif(80001)[80001])
})

test_that("draws given any subset follow the normal closed form", {
  correlation <- 0.7^abs(outer(1:4, 1:4, `-`))
  correlation[1, 4] <- correlation[4, 1] <- 0.5
  edges <- gaussian_dvine(correlation)
  scores <- c(2.5, 1, -0.5, 3)
  n <- 10000
  set.seed(1)
  for (known in list(1, 3, 2:3, c(1, 3), c(1, 4), c(1, 2, 4), 2:4)) {
    given <- replace(rep(NA, 4), known, stats::pnorm(scores[known]))
    draws <- vine_sample(edges, n, given)
    neighbours <- all(diff(known) == 1)
    expect_identical(attr(draws, "ess") == Inf, neighbours)
    expect_gt(attr(draws, "ess"), n)
    expect_equal(unique(draws[, known, drop = FALSE]), rbind(given[known]))
    slope <- correlation[-known, known, drop = FALSE] %*%
      solve(correlation[known, known])
    spread <- correlation[-known, -known] - slope %*% correlation[known, -known]
    z <- stats::qnorm(draws[, -known, drop = FALSE])
    white <- sweep(z, 2, slope %*% scores[known]) %*% solve(chol(spread))
    expect_lt(max(abs(colMeans(white))), 4.5 / sqrt(n))
    expect_lt(max(abs(stats::cov(white) - diag(ncol(z)))), 6.5 / sqrt(n))
  }
})

test_that("weighted draws follow the integrated density, far in the tails", {
  edges <- edge_table(
    3, c(1, 2, 5), c(2, 3, 6),
    family = c(3, 24, 2), par = c(2, -1.6, 0.5), par2 = c(0, 0, 4)
  )
  logits <- seq(-30, 30, by = 0.005)
  grid <- stats::plogis(logits)
  set.seed(1)
  for (ends in list(c(0.3, 0.8), c(1e-5, 0.9999), c(1e-4, 1e-4))) {
    density <- stats::dlogis(logits) *
      exp(vine_loglik(edges, cbind(ends[1], grid, ends[2]))$by_row)
    draws <- vine_sample(edges, 10000, c(ends[1], NA, ends[2]))
    gap <- stats::ecdf(draws[, 2])(grid) - cumsum(density) / sum(density)
    expect_lt(max(abs(gap)), 0.02)
  }
})

test_that("a given value at the first step carries into later steps", {
  edges <- lagged_table(1, c(0.6, 0.7, 0, 0, 0), 0)
  past <- rbind(stats::pnorm(c(1, 0)))
  set.seed(1)
  z <- stats::qnorm(vine_simulate(edges, 2, 20000, past, c(NA, pnorm(-2))))
  # X[t] has mean 0.7 and variance 0.51, and Y[t] = 0.6 X[t] + 0.8 e.
  mean <- 0.7 + 0.6 * 0.51 / (0.36 * 0.51 + 0.64) * (-2 - 0.6 * 0.7)
  expected <- rbind(c(mean, -2), 0.7 * mean * c(1, 0.6))
  expect_lt(max(abs(apply(z, 1:2, mean) - expected)), 0.03)
})

test_that("few effective draws get a warning", {
  chain <- edge_table(41, 1:40, 2:41, family = 3, par = 20)
  given <- rep_len(c(0.01, NA, 0.99, NA, 0.5, NA), 41)
  set.seed(1)
  expect_warning(
    draws <- vine_sample(chain, 40000, given), "effective sample size is only"
  )
  expect_lt(attr(draws, "ess"), 10000)
})
