test_that("print() and summary() show each edge with its copula", {
  vine <- mixed_rvine()
  expect_output(print(vine), "4,2  Tawn.* \\(par = 2.2, par2 = 0.6, tau = ")
  expect_output(print(vine), "Tree 4:\n5,2;1,3,4  Frank")
  expect_output(table <- summary(vine), "type: R-vine\n---\n1 <-> ash")
  expect_equal(dim(vine), 5)
  expect_equal(as.data.frame(vine)$edge[10], "fir,beech;ash,cedar,elm")
  expect_output(print(RVineMatrix(matrix(1))), "pair-copulas")
  expect_output(theirs <- summary(as_peer_rvine(vine)))
  # VineCopula interpolates Frank's tau.
  expect_equal(table[-10, ], theirs[-10, ], tolerance = 1e-6)
})

test_that("no method is registered on VineCopula's class", {
  registered <- getNamespaceInfo("rtvine", "S3methods")[, 2]
  expect_true("rtvine_rvine" %in% registered)
  expect_false("RVineMatrix" %in% registered)
})

test_that("a fit answers the model generics", {
  u <- rvine_rows(300)
  fit <- RVineStructureSelect(u, 1:5, se = TRUE)
  expect_equal(c(AIC(fit), BIC(fit), nobs(fit)), c(fit$AIC, fit$BIC, 300))
  expect_length(coef(fit), attr(logLik(fit), "df"))
  expect_equal(unname(residuals(fit)), RVinePIT(u, fit))
  expect_equal(simulate(fit, 4, seed = 1), rvine_rows(4, fit))
  expect_equal(max(update(fit, familyset = 1)$family), 1)
  joint <- RVineMLE(u, fit)$RVM
  expect_equal(nobs(update(joint, u[1:200, ])), 200)
  expect_error(update(fit, u, 1), "needs a name")
  expect_output(summary(fit), "\\(0.0[0-9]\\).*logLik: ")
  expect_equal(coef(mixed_rvine())[["elm,beech.par2"]], 0.6)
  expect_error(logLik(mixed_rvine()), "was specified, not fitted")
  expect_identical(unserialize(serialize(fit, NULL)), fit)
})

test_that("vcov() gives the variances of normal partial correlations", {
  partial <- c(0.4, 0.7, -0.5)
  vine <- gaussian_rvine(path_structure(1:3), partial)
  u <- rvine_rows(20000, vine)
  rho <- partial[c(2, 3, 1)]
  # Ranks cost as much as unknown variances (Klaassen and Wellner 1997).
  ranked <- RVineSeqEst(pobs(u), vine)
  expect_equal(
    unname(20000 * diag(vcov(ranked))) / (1 - rho^2)^2, rep(1, 3),
    tolerance = 0.05
  )
  known <- 20000 * diag(vcov(RVineSeqEst(u, vine)))[1:2]
  expect_equal(
    unname(known) * (1 + rho[1:2]^2) / (1 - rho[1:2]^2)^2, c(1, 1),
    tolerance = 0.05
  )
  joint <- RVineMLE(u, vine, hessian = TRUE)
  names <- rownames(joint$hessian)
  expect_equal(
    vcov(joint$RVM)[names, names] %*% -joint$hessian, diag(3),
    tolerance = 0.1, ignore_attr = TRUE
  )
  halved <- RVineSeqEst(u, vine, weights = rep(c(0, 3), 10000))
  expect_equal(
    vcov(halved), vcov(RVineSeqEst(u[c(FALSE, TRUE), ], vine)), tolerance = 1e-4
  )
  expect_equal(rownames(confint(ranked)), names(coef(ranked)))
})

test_that("vcov() serves missing values and inversion of tau", {
  vine <- gaussian_rvine(path_structure(1:3), c(0.4, 0.7, -0.5))
  u <- rvine_rows(500, vine)
  gaps <- suppressWarnings(RVineSeqEst(replace(u, 1:100, NA), vine))
  expect_warning(covariance <- vcov(gaps), "100 of 500 rows")
  expect_equal(
    covariance, vcov(RVineSeqEst(u[-(1:100), ], vine)), tolerance = 1e-4
  )
  by_tau <- RVineSeqEst(pobs(u), vine, "itau")
  expect_message(covariance <- with_seed(1, vcov(by_tau)), "bootstrap")
  # Inversion of tau is almost as efficient as maximum likelihood here.
  ratios <- diag(covariance) / diag(vcov(RVineSeqEst(pobs(u), vine)))
  expect_true(all(ratios > 0.7 & ratios < 1.7))
})

test_that("update() fits the data of the fit, wherever they went", {
  u <- rvine_rows(200)
  fit <- local({
    v <- u
    path <- path_structure(1:5)
    RVineCopSelect(v, 3, path)
  })
  v <- 1 - u
  expected <- RVineCopSelect(u, 4, path_structure(1:5))
  expect_equal(coef(update(fit, familyset = 4)), coef(expected))
})
