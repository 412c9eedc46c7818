# Central differences of `f(par, par2)`, in the order of RVineGrad().
vine_differences <- function(vine, f, step = 1e-5) {
  npars <- family_trait(vine$family, "npars")
  values <- c(vine$par, vine$par2)
  at <- function(k, shift) {
    moved <- array(replace(values, k, values[k] + shift), c(dim(npars), 2))
    f(moved[, , 1], moved[, , 2])
  }
  sapply(which(c(npars >= 1, npars >= 2)), function(k) {
    (at(k, step) - at(k, -step)) / (2 * step)
  })
}

test_that("gradient and Hessian match differences, with rotated families", {
  rotated <- D2RVine(
    c(3, 1, 4, 2), c(23, 24, 33, 34, 23, 34), -c(1, 1.5, 0.7, 1.3, 0.4, 1.2)
  )
  for (vine in list(rotated, mixed_rvine())) {
    u <- rvine_rows(40, vine)
    loglik <- function(...) RVineLogLik(u, vine, ...)$loglik
    gradient <- function(...) RVineGrad(u, vine, ...)$gradient
    expect_equal(gradient(), vine_differences(vine, loglik), tolerance = 1e-7)
    first <- sum(vine$family > 0)
    order <- c(first:1, rev(seq_along(gradient())[-(1:first)]))
    expect_equal(
      RVineHessian(u, vine)$hessian,
      vine_differences(vine, gradient)[order, order], tolerance = 1e-6
    )
    rows <- lapply(1:4, function(i) RVineHessian(u[i, ], vine))
    expect_equal(
      RVineHessian(u[1:4, ], vine), Reduce(function(a, b) Map(`+`, a, b), rows),
      tolerance = 1e-6
    )
  }
})

test_that("the orders of the parameters are VineCopula's", {
  vine <- plain_rvine()
  peer <- as_peer_rvine(vine)
  u <- rvine_rows(50, vine)
  expect_equal(
    RVineGrad(u, vine), VineCopula::RVineGrad(u, peer), tolerance = 1e-6
  )
  expect_equal(
    RVineHessian(u[1, ], vine), VineCopula::RVineHessian(u[1, ], peer),
    tolerance = 1e-5
  )
  hessian <- -diag(1 / (1:7)^2)
  expect_equal(
    RVineStdError(hessian, vine), VineCopula::RVineStdError(hessian, peer)
  )
  wanted <- row(vine$family) == 4 & col(vine$family) == 1
  expect_equal(
    RVineGrad(u, vine, posParams = wanted)$gradient,
    RVineGrad(u, vine)$gradient[c(3, 6)]
  )
  expect_warning(RVineStdError(-hessian, vine), "not negative definite")
  expect_error(RVineStdError(hessian[-1, -1], vine), "finite 7 x 7")
})

test_that("the joint fit of a Gaussian vine is that of its correlations", {
  vine <- gaussian_rvine(path_structure(1:3), c(0.3, 0.7, -0.5))
  u <- rvine_rows(200, vine)
  z <- qnorm(u)
  loglik <- function(rho) {
    correlations <- lower_matrix(rho) + t(lower_matrix(rho)) + diag(3)
    distances <- mahalanobis(z, numeric(3), correlations)
    sum(rowSums(z^2) - distances - log(det(correlations))) / 2
  }
  best <- optim(
    cor(z)[lower.tri(diag(3))], loglik,
    control = list(fnscale = -1, reltol = 1e-14)
  )
  fit <- RVineMLE(u, vine)
  expect_equal(fit$value, best$value)
  expect_equal(
    RVinePcor2cor(fit$RVM)[lower.tri(diag(3))], best$par, tolerance = 1e-4
  )
})

test_that("the joint fit reaches a maximum and reports its errors", {
  u <- rvine_rows(600)
  start <- RVineSeqEst(u, mixed_rvine())
  fit <- RVineMLE(u, start, se = TRUE, grad = TRUE, trace = 0)
  expect_named(
    fit, c("value", "convergence", "message", "counts", "hessian", "RVM")
  )
  expect_equal(fit$convergence, 0)
  expect_gt(fit$value, start$logLik)
  expect_equal(fit$RVM$logLik, RVineLogLik(u, fit$RVM)$loglik)
  gradient <- RVineGrad(u, fit$RVM)$gradient
  expect_lt(drop(gradient %*% solve(-fit$hessian, gradient)), 1e-5)
  errors <- fit$RVM[c("se", "se2")]
  expect_equal(RVineStdError(fit$hessian, fit$RVM), errors)
  expect_equal(RVineStdError(RVineHessian(u, fit$RVM)$hessian, fit$RVM), errors)
  expect_warning(short <- RVineMLE(u, mixed_rvine(), maxit = 1), "`maxit`")
  expect_equal(short$convergence, 1)
})

test_that("the joint fit of an independent vine is that vine", {
  vine <- RVineMatrix(mixed_rvine()$Matrix)
  fit <- RVineMLE(rvine_rows(50), vine, se = TRUE)
  expect_equal(c(fit$value, fit$convergence), c(0, 0))
  fields <- c("Matrix", "family", "par")
  expect_equal(fit$RVM[fields], vine[fields])
})
