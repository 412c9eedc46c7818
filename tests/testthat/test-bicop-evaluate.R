u <- pair_rows(40)
u1 <- u[, 1]
u2 <- u[, 2]

test_that("functions of points agree with VineCopula, missing values too", {
  skip_if_not_installed("VineCopula")
  gaps <- replace(u1, 3, NA)
  family <- rep(c(3, 24, 7, 134), 10)
  par <- c(1, -1, 1, -1) * (1 + u2)
  par2 <- rep(c(0, 0, 1.5, 0.4), 10)
  expect_as_peer(BiCopPDF(gaps, u2, family, par, par2))
  expect_as_peer(BiCopCDF(gaps, u2, family, par, par2))
  expect_as_peer(BiCopHfunc(gaps, u2, family, par, par2))
  expect_as_peer(BiCopHinv(gaps, u2, family, par, par2))
  expect_as_peer(BiCopHfunc1(gaps, u2, 2, u2 - 0.5, 3 + u2))
  expect_as_peer(BiCopHfunc2(gaps, u2, obj = peer_pair(104, 2, 0.4)))
  expect_as_peer(BiCopHinv1(gaps, u2, peer_pair(5, -3)))
  expect_as_peer(BiCopHinv2(gaps, u2, 36, -2))
  expect_warning(BiCopPDF(gaps, u2, 3, 2), "1 of 40 evaluation points")
})

test_that("derivatives agree with VineCopula", {
  skip_if_not_installed("VineCopula")
  copulas <- Map(peer_pair, c(1, 23, 14, 2), c(0.3, -2, 2, 0.5), 4)
  for (copula in copulas) {
    for (deriv in c("par", "u1", "u2")) {
      expect_as_peer(BiCopDeriv(u1, u2, copula, deriv = deriv))
    }
    expect_as_peer(BiCopDeriv(u1, u2, copula, log = TRUE))
    expect_as_peer(BiCopHfuncDeriv(u1, u2, copula))
  }
  # At 90 degrees, VineCopula's second derivatives miss its own differences.
  for (copula in copulas[-2]) {
    expect_as_peer(BiCopDeriv2(u1, u2, copula))
    expect_as_peer(BiCopHfuncDeriv2(u1, u2, copula))
  }
  expect_as_peer(BiCopDeriv2(u1, u2, 4, 2, deriv = "par1u1"))
  expect_as_peer(BiCopDeriv2(u1, u2, 2, 0.5, 4, "par1par2"), tolerance = 1e-5)
  expect_as_peer(BiCopHfuncDeriv2(u1, u2, 5, 2, deriv = "par1u2"))
})

test_that("one seed gives VineCopula's draws", {
  skip_if_not_installed("VineCopula")
  expect_as_peer(BiCopSim(5, 124, -2, 0.5))
  expect_as_peer(BiCopSim(3, 3, 1:3))
  expect_as_peer(BiCopSim(0, 3, 2))
  expect_as_peer(BiCopCondSim(5, 0.3, 1, 104, 2, 0.4))
  expect_as_peer(BiCopCondSim(2, c(0.3, 0.4), 2, 104, 2:3, 0.4))
})

test_that("measures agree with VineCopula, in the shape of their arguments", {
  skip_if_not_installed("VineCopula")
  expect_as_peer(BiCopPar2Tau(matrix(3, 2, 2), matrix(1:4, 2)))
  expect_as_peer(BiCopPar2Tau(2, 0.5))
  expect_as_peer(BiCopPar2Beta(3, 1:3))
  expect_as_peer(BiCopPar2TailDep(2:4, c(0.5, 2, 2), c(4, 0, 0)))
  expect_as_peer(BiCopTau2Par(24, c(-0.2, -0.4)))
})

test_that("long vectors are evaluated as their elements are", {
  many <- pair_rows(5000)
  par <- 1 + many[, 1]
  rows <- c(1, 2048, 2049, 5000)
  expect_equal(
    BiCopPDF(many[, 1], many[, 2], 4, par)[rows],
    mapply(BiCopPDF, many[rows, 1], many[rows, 2], 4, par[rows])
  )
})

test_that("bad points and counts are refused", {
  expect_error(BiCopPDF(c(0.1, 1.2), 0.4, 3, 2), "element 2 is 1.2")
  expect_error(BiCopPDF("a", 0.4, 3, 2), "`u1` must be a numeric vector")
  expect_error(BiCopPDF(u1, u2[1:2], 3, 2), "as long as `u1` \\(40\\)")
  expect_error(BiCopPDF(u1, u2, 3, 1:2), "`par` must have length 1 or 40")
  expect_error(BiCopPDF(u1, u2, 3, u1 - 0.5), "`par` of the Clayton")
  expect_error(BiCopDeriv(u1, u2, 3, 2, deriv = "x"), "`deriv` must be one of")
  expect_error(BiCopSim(-1, 3, 2), "`N` must be a whole number")
  expect_error(BiCopSim(1e9, 3, 2), "the limit is")
  expect_error(BiCopCondSim(2, 0.3, 3, 3, 2), "`cond.var`")
  expect_error(BiCopCondSim(2, NA, 1, 3, 2), "`cond.val`")
  expect_error(BiCopTau2Par(3, -0.5), "that the Clayton copula can have")
  expect_identical(BiCopTau2Par(3, -0.5, check.taus = FALSE), NaN)
})
