u <- pair_rows(300)
u1 <- u[, 1]
u2 <- u[, 2]
weights <- withr::with_seed(3, runif(300))

test_that("estimates and standard errors are VineCopula's", {
  skip_if_not_installed("VineCopula")
  fields <- c(peer_fit_fields, "se")
  gaps <- replace(u1, 3, NA)
  expect_as_peer(BiCopEst(gaps, u2, 4, se = TRUE), fields, 1e-4)
  expect_as_peer(BiCopEst(u1, u2, 2, se = TRUE), c(fields, "se2"), 1e-3)
  expect_as_peer(BiCopEst(u1, u2, 4, "itau", se = TRUE), fields, 1e-4)
  expect_as_peer(BiCopEst(u1, u2, 2, "itau"), "par")
  expect_gte(
    BiCopEst(u1, u2, 2, "itau")$logLik,
    VineCopula::BiCopEst(u1, u2, 2, "itau")$logLik
  )
  expect_as_peer(BiCopEst(u1, u2, 2, max.df = 3), peer_fit_fields, 1e-4)
  expect_as_peer(BiCopEst(u1, u2, 4, weights = weights), "par", 1e-4)
  expect_as_peer(BiCopEst(u1, u2, 4, "itau", weights = weights), "par")
  expect_warning(BiCopEst(gaps, u2, 4), "1 of 300 rows hold NAs")
})

test_that("selection follows VineCopula's arguments", {
  skip_if_not_installed("VineCopula")
  fields <- peer_fit_fields
  expect_as_peer(BiCopSelect(u1, 1 - u2, 1:6, "BIC"), fields, 1e-4)
  expect_as_peer(BiCopSelect(u1, u2, c(3, 23), rotations = FALSE), fields, 1e-4)
  expect_as_peer(BiCopSelect(u1, weights, indeptest = TRUE), fields)
  expect_as_peer(BiCopSelect(u1, u2, method = "itau"), fields, 1e-4)
  expect_as_peer(BiCopEstList(u1, 1 - u2, c(6, 3, 1)), "summary", 1e-3)
})

test_that("whole weights count as repeated rows", {
  times <- rep(0:2, 100)
  weighted <- BiCopEst(u1, u2, 7, weights = times)
  repeated <- BiCopEst(rep(u1, times), rep(u2, times), 7)
  expect_equal(coef(weighted), coef(repeated), tolerance = 1e-5)
  expect_equal(weighted$logLik, repeated$logLik)
  expect_equal(
    vcov(BiCopEst(u1, u2, 4, weights = rep(5, 300))), vcov(BiCopEst(u1, u2, 4)),
    tolerance = 1e-5
  )
})

test_that("standard errors match the spread of the estimates", {
  for (method in c("mle", "itau")) {
    fits <- vapply(1:150, function(seed) {
      x <- pair_rows(300, BiCop("Cot", 2), seed)
      unlist(BiCopEst(x[, 1], x[, 2], "Cot", method, se = TRUE)[c("par", "se")])
    }, numeric(2))
    expect_equal(mean(fits["se", ]) / sd(fits["par", ]), 1, tolerance = 0.15)
  }
})

test_that("an estimate on a bound comes with a warning", {
  expect_warning(fit <- BiCopEst(u1, 1 - u2, 3), "lies on a bound")
  expect_lt(fit$par, 1e-4)
  expect_warning(
    fit <- BiCopEst(u1, u2, 7, max.BB = list(BB1 = c(1, 1.5))), "on a bound"
  )
  expect_equal(fit$par2, 1.5)
  expect_warning(BiCopEst(u1, u2, 7, "itau"), "\"mle\" is used instead")
})

test_that("a fit answers the generics", {
  fit <- BiCopEst(u1, u2, "t", se = TRUE)
  expect_equal(c(logLik(fit)), sum(BiCopPDF(u1, u2, fit, log = TRUE)))
  expect_equal(c(AIC(fit), BIC(fit), nobs(fit)), c(fit$AIC, fit$BIC, 300))
  expect_equal(sqrt(diag(vcov(fit))), c(par = fit$se, par2 = fit$se2))
  expect_equal(rowMeans(confint(fit)), coef(fit))
  expect_equal(BiCopHinv1(u1, residuals(fit)[, 2], fit), u2)
  expect_equal(update(fit, family = 4)$par, BiCopEst(u1, u2, 4)$par)
  expect_equal(as.data.frame(fit)$utd, fit$taildep$upper)
  expect_output(print(fit), "Bivariate copula: t \\(par = 0.6")
  expect_output(summary(fit), "par2: +4.84 +\\(SE = 1.7\\)")
  expect_output(summary(BiCop(0)), "Independence")
  expect_error(logLik(BiCop(3, 2)), "specified, not fitted")
})

test_that("bad settings and samples are refused", {
  expect_error(BiCopEst(u1, u2, 3, "ml"), "`method` must be one of")
  expect_error(BiCopEst(u1, u2, 2, max.df = 2), "`max.df` must be")
  expect_error(BiCopEst(u1, u2, 7, max.BB = list(BB1 = 1)), "`max.BB\\$BB1`")
  expect_error(BiCopEst(u1, u2, 3, weights = -weights), "`weights` must be")
  expect_error(BiCopEst(0.3, 0.4, 3), "2 or more complete rows")
  expect_error(BiCopEst(u1, 0 * u2, 3), "`u2` is constant")
  expect_error(BiCopSelect(u1, u2, selectioncrit = "x"), "\"score\"")
})

test_that("update() fits the data of the fit, wherever they went", {
  u <- with_seed(1, BiCopSim(200, 3, 2))
  fits <- local({
    v <- u
    w <- seq_len(200)
    list(
      BiCopEst(v[, 1], v[, 2], 3, weights = w),
      BiCopEstList(v[, 1], v[, 2], 1, weights = w)$models[[1]]
    )
  })
  v <- 1 - u
  expected <- BiCopEst(u[, 1], u[, 2], 4, weights = seq_len(200))
  for (fit in fits) {
    again <- update(fit, family = 4)
    expect_equal(coef(again), coef(expected))
    expect_identical(again$call$u1, quote(v[, 1]))
  }
  expect_equal(
    coef(update(fit, u1 = v[, 1], u2 = v[, 2], family = 3, weights = NA)),
    coef(BiCopEst(v[, 1], v[, 2], 3))
  )
  expect_error(update(fit, 4), "needs a name")
})
