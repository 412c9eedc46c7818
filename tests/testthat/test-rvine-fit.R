test_that("sequential fits are VineCopula's, field by field", {
  vine <- plain_rvine()
  peer <- as_peer_rvine(vine)
  u <- rvine_rows(300, vine)
  ours <- RVineCopSelect(u, 3:5, vine$Matrix, "BIC", TRUE, se = TRUE)
  theirs <- VineCopula::RVineCopSelect(
    u, 3:5, vine$Matrix, "BIC", TRUE, se = TRUE, presel = FALSE
  )
  fields <- c(
    "family", "par", "names", "nobs", "logLik", "pair.logLik", "AIC", "BIC",
    "emptau", "p.value.indeptest"
  )
  expect_true(all(names(theirs) %in% names(ours)))
  expect_equal(ours[fields], theirs[fields], tolerance = 1e-3)
  used <- ours$family > 0
  expect_equal(ours$se[used], theirs$se[used], tolerance = 1e-2)
  for (method in c("mle", "itau")) {
    expect_equal(
      RVineSeqEst(u, ours, method)$par,
      VineCopula::RVineSeqEst(u, ours, method)$par, tolerance = 1e-4
    )
  }
  expect_gte(
    RVineSeqEst(u, peer)$logLik, VineCopula::RVineSeqEst(u, vine)$logLik - 1e-2
  )
})

test_that("a sequential fit recovers the parameters, within its bounds", {
  vine <- mixed_rvine()
  u <- rvine_rows(3000)
  fit <- RVineSeqEst(u, vine)
  expect_lt(max(abs(fit$tau - vine$tau)), 0.03)
  expect_equal(fit$logLik, RVineLogLik(u, fit)$loglik)
  expect_equal(fit[c("BIC", "pair.BIC")], RVineBIC(u, fit))
  expect_equal(max(RVineSeqEst(u, vine, max.df = 3)$par2), 3)
  expect_warning(RVineSeqEst(u[1:99, ], vine, "itau"), "\"mle\" is used")
})

test_that("the score method selects each edge as it does for a pair", {
  vine <- D2RVine(1:3, c(3, 4, 5), c(2, 2, 4))
  u <- rvine_rows(600, vine)
  for (criterion in c("score", "score.clarke")) {
    fit <- RVineCopSelect(u, 1:6, vine$Matrix, criterion)
    pair <- BiCopSelect(u[, 1], u[, 2], 1:6, criterion)
    expect_equal(c(fit$family[3, 2], fit$par[3, 2]), c(pair$family, pair$par))
    expect_gt(fit$logLik, RVineLogLik(u, vine)$loglik - 10)
  }
  searched <- RVineStructureSelect(u, 1:6, 0, "score", search = "criterion")
  expect_equal(sort(searched$family), sort(vine$family))
})

test_that("whole weights count as repeated rows", {
  u <- rvine_rows(150)
  weights <- rep(0:2, 50)
  weighted <- RVineSeqEst(u, mixed_rvine(), weights = weights)
  repeated <- RVineSeqEst(u[rep(1:150, weights), ], mixed_rvine())
  fields <- c("par", "logLik")
  expect_equal(weighted[fields], repeated[fields], tolerance = 1e-4)
})

test_that("each edge uses the rows that are complete for it", {
  u <- rvine_rows(200, plain_rvine())
  u[1:60, 4] <- NA
  expect_warning(fit <- RVineSeqEst(u, plain_rvine()), "pairwise complete")
  expect_equal(fit$par[4, 2], BiCopEst(u[, 3], u[, 2], 4)$par)
  expect_equal(fit$par[4, 1], BiCopEst(u[-(1:60), 1], u[-(1:60), 4], 2)$par)
})

test_that("an edge that cannot be fitted is named, and the fit goes on", {
  u <- rvine_rows(100)[, 1:3]
  u[1:50, 1] <- u[51:100, 2] <- NA
  warnings <- capture_warnings(
    fit <- RVineCopSelect(u, 1, path_structure(c(3, 1, 2)))
  )
  expect_match(warnings[2], "too few rows.*ash,beech; cedar,beech;ash")
  expect_equal(fit$family[lower.tri(fit$family)], c(0, 0, 1))
})

test_that("twin columns are warned of and constant ones refused, by name", {
  u <- rvine_rows(200)[, 1:3]
  expect_warning(
    fit <- RVineStructureSelect(cbind(u, oak = u[, 2])),
    "column \"oak\" repeats column \"beech\""
  )
  expect_true(is.finite(fit$logLik))
  expect_true(all(is.finite(RVineSim(10, fit))))
  expect_warning(RVineStructureSelect(cbind(u, 1 - u[, 1]), 1), "mirrors")
  expect_error(
    RVineStructureSelect(cbind(u, oak = 0.5)), "column \"oak\" is constant"
  )
  expect_error(RVineStructureSelect(u[, 1]), "2 or more columns")
  expect_error(RVineCopSelect(u, 1, path_structure(1:4)), "a 3 x 3 numeric")
})

test_that("a time-varying edge is found, and all functions carry it", {
  withr::local_seed(1)
  rho <- 0.85 * sin(seq_len(800) / 50)
  z <- matrix(rnorm(2400), 800)
  z[, 2] <- rho * z[, 1] + sqrt(1 - rho^2) * z[, 2]
  u <- pnorm(z)
  static <- RVineStructureSelect(u, 1, selectioncrit = "BIC")
  fit <- update(static, dynamic = TRUE)
  expect_lt(fit$BIC, static$BIC - 100)
  expect_equal(RVineBIC(u, fit)$BIC, fit$BIC)
  expect_equal(BIC(fit), fit$BIC)
  expect_equal(RVineSeqEst(u, fit)$logLik, fit$logLik, tolerance = 1e-4)
  expect_equal(dim(RVineSim(20, fit)), c(20, 3))
  expect_equal(dim(RVineCondSim(20, fit, c(V1 = 0.1))), c(20, 3))
  expect_output(print(fit), "time-varying")
  expect_length(coef(fit), attr(logLik(fit), "df"))
  limits <- confint(fit, method = "bootstrap", nboot = 2)
  expect_identical(rownames(limits), names(coef(fit)))
  expect_error(RVineMLE(u, fit), "do not vary over time")
})
