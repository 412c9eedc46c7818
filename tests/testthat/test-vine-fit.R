test_that("each edge is fitted as a pair to the series that it reads", {
  for (edges in static_tables()) {
    u <- table_series(edges, 500)
    control <- vine_control(tau = TRUE, se = TRUE)
    fit <- vine_fit(edges, u, control, "estimate")
    sweep <- reference_sweep(fit, u)
    expect_equal(fit$logLik, colSums(sweep$log_density))
    for (e in which(edges$family != 0)) {
      rows <- utils::tail(1:500, fit$nobs[e])
      u1 <- sweep$series[rows - edges$first.shift[e], edges$first[e]]
      u2 <- sweep$series[rows, edges$second[e]]
      pair <- BiCopEst(u1, u2, edges$family[e], se = TRUE)
      expect_equal(
        c(fit$par[e], fit$par2[e], fit$se[e], fit$emptau[e]),
        c(pair$par, pair$par2, pair$se, stats::cor(u1, u2, method = "kendall")),
        tolerance = 1e-5
      )
    }
  }
})

test_that("an edge that spans k steps has k rows fewer", {
  edges <- copar_table()
  fit <- vine_fit(edges, table_series(edges, 80))
  expect_identical(fit$nobs, c(79L, 80L, 79L, 79L, 79L))
})

test_that("kept edges stay, and are scored", {
  edges <- moving_table()
  u <- table_series(edges, 300)
  fit <- vine_fit(edges, u, action = c(rep("keep", 3), "estimate", "select"))
  expect_identical(fit$par[1:3], edges$par[1:3])
  expect_identical(fit$dynamic[1:3], edges$dynamic[1:3])
  expect_equal(fit$logLik, vine_loglik(fit, u)$by_edge)
})

test_that("a missing value takes its row from the edges that need it", {
  u <- table_series(dvine_table(), 200)
  u[1:10, 1] <- NA
  fit <- vine_fit(dvine_table(), u, action = "estimate")
  expect_identical(fit$nobs, c(190L, 200L, 200L, 190L, 200L, 190L))
})

test_that("an edge without enough rows is independent, with a warning", {
  edges <- lagged_table()
  fit <- vine_fit(edges, table_series(edges, 2), action = "estimate")
  expect_identical(fit$family, c(14L, 0L, 0L, 0L, 0L))
  expect_warning(
    warn_edge_status(fit, letters[1:5]), "4 edges had too few rows.*b; c; d; e"
  )
})

test_that("selection finds the edges that move, on any number of threads", {
  edges <- moving_table()
  edges$dynamic[[1]]$coef <- c(0, 0.97, 0.2)
  u <- table_series(edges, 3000)
  fits <- lapply(c(1, 3), function(cores) {
    select <- select_control(1:6, "BIC")
    vine_fit(edges, u, vine_control(select, dynamic = TRUE, cores = cores))
  })
  fit <- fits[[1]]
  expect_identical(fits[[2]], fit)
  expect_identical(fit$family[1:2], c(14L, 33L))
  expect_identical(fit$dynamic[[1]]$driver, "score")
  expect_identical(fit$dynamic[[2]]$driver, "patton")
  expect_identical(fit$dynamic[4:5], list(NULL, NULL))
  expect_equal(fit$logLik, vine_loglik(fit, u)$by_edge)
})
