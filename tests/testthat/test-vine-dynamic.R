# Time-varying edges, through the functions that users call.

moving_sample <- function(n = 1500) {
  edges <- edge_table(
    3, c(1, 2, 5), c(2, 3, 6),
    family = c(1, 4, 5), par = c(0.7, 2, 1),
    dynamic = list(
      list(driver = "score", coef = c(0.035, 0.98, 0.2)),
      list(driver = "patton", coef = c(0.6, 0.7, -3)), NULL
    )
  )
  table_series(edges, n)
}

test_that("a vine's moving edges are those of the pairs, and feed its trees", {
  u <- moving_sample()
  fit <- RVineStructureSelect(u, 1:5, selectioncrit = "BIC", dynamic = TRUE)
  left <- BiCopDynSelect(u[, 1], u[, 2], 1:5)
  right <- BiCopDynSelect(u[, 2], u[, 3], 1:5)
  expect_identical(c(left$driver, right$driver), c("score", "patton"))
  top <- BiCopSelect(
    BiCopHfunc2(u[, 1], u[, 2], left$family, left$path, left$par2),
    BiCopHfunc1(u[, 2], u[, 3], right$family, right$path, right$par2),
    1:5, "BIC"
  )
  expect_equal(fit$BIC, left$BIC + right$BIC + top$BIC)
  expect_equal(RVineLogLik(u, fit)$loglik, fit$logLik)
  again <- RVineCopSelect(u, 1:5, fit$Matrix, "BIC", dynamic = TRUE)
  expect_equal(again$BIC, fit$BIC)
  expect_equal(RVineSeqEst(u, fit)$logLik, fit$logLik)
  set.seed(1)
  uniforms <- RVinePIT(RVineSim(300, fit), fit)
  set.seed(1)
  expect_equal(sort(uniforms), sort(stats::runif(900)))
})

test_that("a shock beyond the sample does not derail a vine's filter", {
  u <- moving_sample(2000)[, 1:2]
  fit <- RVineStructureSelect(u[1:1500, ], 1, dynamic = TRUE)
  shocked <- u
  shocked[1600, ] <- c(1e-15, 1 - 1e-15)
  later <- function(u, fit) {
    sum(RVineLogLik(u, fit, separate = TRUE)$loglik[1601:2000])
  }
  expect_gt(later(shocked, fit), later(u, fit) - 20)
  free <- fit
  free$dynamic[[2, 1]]$range <- NULL
  expect_equal(RVineLogLik(u[1:1500, ], free)$loglik, fit$logLik)
  expect_lt(later(shocked, free), -1000)
  fit$dynamic[[2, 1]]$range <- 2:1
  expect_error(later(u, fit), "`range` must be increasing")
})

test_that("moving edges chosen by AIC hold up on new rows", {
  u <- eu_pair(1:1859, 1:4)
  held_out <- function(dynamic) {
    fit <- RTVineStructureSelect(
      u[1:900, ], 1, 0:6,
      selectioncrit = "AIC", dynamic = dynamic
    )
    mean(RTVineLogLik(u, fit, separate = TRUE)$loglik[-(1:900)])
  }
  expect_gt(held_out(TRUE), held_out(FALSE) - 0.02)
})

test_that("a forecast starts from the state after the last row", {
  x <- stats::qnorm(moving_sample()[, 1:2])
  colnames(x) <- c("a", "b")
  margins <- margin_spec("constant", dist = "norm")
  fit <- rtvine(x[1:1000, ], margins, p = 0, dynamic = TRUE, familyset = 1)
  edge <- temporal_vine(fit$copula)
  centre <- colMeans(x[1:1000, ])
  spread <- sqrt(colMeans(sweep(x[1:1000, ], 2, centre)^2))
  path <- reference_path(
    stats::pnorm(scale(x, centre, spread)), 1, "score", edge$dynamic[[1]]$coef,
    c(edge$par, 0)
  )[, 1]
  ends <- 1001 + c(which.min(path[-(1:1001)]), which.max(path[-(1:1001)]))
  expect_gt(diff(path[ends]), 0.2)
  set.seed(1)
  for (end in ends) {
    draws <- predict(fit, nsim = 40000, newdata = x[1001:(end - 1), ])$draws
    expect_lt(abs(stats::cor(draws[1, 1, ], draws[1, 2, ]) - path[end]), 0.015)
  }
})
