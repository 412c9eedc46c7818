test_that("the published check values are met", {
  expect_equal(
    BiCopTau2Par(c(1, 5, 4, 3), 0.6), c(0.809017, 7.929643, 2.5, 3),
    tolerance = 1e-7
  )
  expect_equal(BiCopTau2Par(301, 0.6), 21.13, tolerance = 3e-4)
  expect_equal(
    BiCopPar2TailDep(4, 2.5), list(lower = 0, upper = 0.6804921),
    tolerance = 1e-7
  )
  expect_equal(
    BiCopPar2TailDep(3, 3), list(lower = 0.7937005, upper = 0),
    tolerance = 1e-7
  )
  expect_equal(
    BiCopPar2TailDep(2, 0.809017, c(2, 4))$lower, c(0.6129021, 0.5000811),
    tolerance = 1e-7
  )
  expect_equal(BiCopPar2Tau(9, 3.2, 0.8), 0.60359, tolerance = 1e-5)
  expect_equal(BiCopPar2Tau(7, 1.5, 1.47), 0.61127, tolerance = 1e-5)
  expect_equal(
    BiCopPar2Tau(5, c(35, 500)), c(0.8910855, 0.9920263),
    tolerance = 1e-7
  )
  expect_equal(
    BiCopPar2Tau(5, BiCopTau2Par(5, 0.966)), 0.966,
    tolerance = 1e-13
  )
})

test_that("Joe's tau is continuous through its removable point at 2", {
  expect_equal(BiCopPar2Tau(6, 2), 2 - pi^2 / 6, tolerance = 1e-13)
  theta <- c(2 - 1e-5, 2 + 1e-5, 1.1, 30)
  closed <- 1 + 2 * (digamma(2) - digamma(2 / theta + 1)) / (2 - theta)
  expect_equal(BiCopPar2Tau(6, theta), closed, tolerance = 1e-9)
})

test_that("tau is 3 - 4 times the integral of K, and 4 E[C] - 1", {
  rule <- legendre_rule(100)
  t <- (1 - cos(pi * rule$nodes)) / 2
  weights <- rule$weights * sin(pi * rule$nodes) * pi / 2
  u <- expand.grid(t, t)
  for_each_copula(function(copula, label) {
    tau <- at_copula(BiCopPar2Tau, copula)
    kendall <- at_copula(BiCopKendallCDF, copula, t)
    expect_lt(abs(3 - 4 * sum(weights * kendall) - tau), 1e-6, label)
    v <- at_copula(BiCopHinv1, copula, u[[1]], u[[2]])
    cdf <- at_copula(BiCopCDF, copula, u[[1]], v)
    expect_lt(abs(4 * sum(weights %o% weights * cdf) - 1 - tau), 1e-6, label)
  }, shares = 0.4)
})

test_that("Spearman's rho has its closed forms", {
  expect_equal(BiCopPar2Rho(1, -0.7), 6 / pi * asin(-0.35), tolerance = 1e-10)
  expect_equal(
    BiCopPar2Rho(301, 9), 10 / 8 - 18 * log(9) / 64,
    tolerance = 1e-10
  )
})

test_that("tail dependence is the limit on the diagonal", {
  for_each_copula(function(copula, label) {
    # On the diagonal, dC(t, t) / dt = h1 + h2.
    slope <- function(of, t) sum(unlist(at_copula(BiCopHfunc, of, t, t)))
    limits <- c(slope(copula, 1e-90), 2 - slope(copula, 1 - 1e-15))
    # Some limits are slow, and only the lower corner can be approached closely.
    rotation <- family_trait(copula$family, "rotation")
    if (family_trait(copula$family, "rotates") && rotation %% 180 == 0) {
      survival <- copula$family + if (rotation == 0) 10 else -10
      limits[2] <- slope(replace(copula, "family", survival), 1e-90)
    }
    tails <- unlist(at_copula(BiCopPar2TailDep, copula), use.names = FALSE)
    expect_lt(max(abs(limits - tails)), 1e-4, label)
  }, shares = 0.5)
})

test_that("tau is inverted on the rising branch", {
  families <- BiCopFamilies()
  for_each_copula(function(copula, label) {
    tau <- at_copula(BiCopPar2Tau, copula)
    expect_equal(
      BiCopTau2Par(copula$family, tau), copula$par,
      tolerance = 1e-8, label = label
    )
  }, shares = c(0.3, 0.6, 1), codes = families$family[families$npars == 1])
  least <- optimize(BiCopPar2Tau, c(0.1, 1), family = 307)
  expect_equal(least$objective, 0.466, tolerance = 2e-3)
  expect_gt(BiCopTau2Par(307, 0.48), least$minimum)
  expect_error(BiCopTau2Par(307, 0.46), "`tau` must be")
})
