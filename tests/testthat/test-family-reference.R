reference <- read.csv(test_path("fixtures", "pair-copulas.csv"))

# A lone row takes the scalar formulas, and several take the lanes.
at_reference <- function(fun, copies, ...) {
  at <- function(family, par, par2, u1, u2) {
    fun(rep(u1, copies), rep(u2, copies), family, par, par2, ...)[1]
  }
  unlist(.mapply(at, reference[1:5], NULL))
}

expect_reference <- function(copies, label) {
  log_density <- at_reference(BiCopPDF, copies, log = TRUE)
  scale <- pmax(1, abs(reference$logpdf))
  expect_lt(max(abs(log_density - reference$logpdf) / scale), 1e-11, label)
  given <- !is.na(reference$cdf)
  errors <- c(
    (at_reference(BiCopCDF, copies) - reference$cdf)[given],
    at_reference(BiCopHfunc1, copies) - reference$hfunc1,
    at_reference(BiCopHfunc2, copies) - reference$hfunc2
  )
  expect_lt(max(abs(errors)), 1e-11, label)
}

test_that("all reference rows are met, by scalars and by every set of lanes", {
  expect_identical(nrow(reference), 1000L)
  expect_reference(1, "scalar")
  for_each_lane_set(function(set) expect_reference(5, set))
})

test_that("parameters may change from row to row", {
  by_row <- with(reference, BiCopPDF(u1, u2, family, par, par2, log = TRUE))
  expect_equal(by_row, reference$logpdf, tolerance = 1e-12)
})

test_that("small conditional probabilities keep their leading digits", {
  small <- reference$hfunc1 < 1e-6 & reference$hfunc1 > 1e-90
  expect_gt(sum(small), 100)
  ratio <- at_reference(BiCopHfunc1, 5)[small] / reference$hfunc1[small]
  expect_lt(max(abs(ratio - 1)), 1e-6)
})

test_that("the mixture is the weighted mean of its parts", {
  u1 <- c(0.3, 1e-7, 0.999999, 0.6)
  u2 <- c(0.8, 3e-7, 0.9999, 1e-5)
  for (fun in list(BiCopPDF, BiCopCDF, BiCopHfunc1, BiCopHfunc2)) {
    for (weight in c(0, 0.3, 1)) {
      parts <- weight * fun(u1, u2, 23, -2) + (1 - weight) * fun(u1, u2, 24, -3)
      expect_equal(fun(u1, u2, 329, -2, -3, par3 = weight), parts)
    }
  }
})

test_that("the elliptical CDFs are the integrals of their h-functions", {
  points <- list(
    c(0.6106837, 0.8506270), c(0.3, 0.3001), c(1e-6, 2e-6), c(0.2, 0.8)
  )
  for (u in points) {
    for (rho in c(-0.99, -0.3, 0, 0.920266, 0.999)) {
      for (df in c(2.2, 6.295919, Inf)) {
        h1 <- function(p) {
          x <- qt(p, df)
          scale <- sqrt((1 - rho^2) * (1 + x^2 / df) / (1 + 1 / df))
          pt((qt(u[2], df) - rho * x) / scale, df + 1)
        }
        want <- integrate(h1, 0, u[1], rel.tol = 1e-12, abs.tol = 1e-15)$value
        family <- if (df < Inf) c(2, df) else c(1, 0)
        got <- BiCopCDF(u[1], u[2], family[1], rho, family[2])
        expect_lt(abs(got - want), 1e-10)
      }
    }
  }
})

test_that("points that broke other packages have their right values", {
  expect_equal(
    log(BiCopPDF(0.99999989, 0.99999967, 9, 3.3638, 9.4364)), 13.14577,
    tolerance = 1e-6
  )
  x <- -log1p(-c(0.002115107, 0.002104631))
  m <- x[1] * (1 + (x[2] / x[1])^63.3)^(1 / 63.3)
  expect_equal(
    BiCopPDF(0.002115107, 0.002104631, 14, 63.3),
    exp(sum(x) - m) * prod(x / m)^62.3 * (1 + 62.3 / m)
  )
})

test_that("families reach independence continuously", {
  u1 <- c(0.3, 1e-9, 0.99, 0.5)
  u2 <- c(0.7, 0.2, 1 - 1e-9, 1e-4)
  limits <- list(c(5, 0), c(5, 1e-12), c(3, 1e-12), c(301, 1), c(4, 1), c(6, 1))
  for (limit in limits) {
    at <- function(fun) fun(u1, u2, limit[1], limit[2])
    expect_equal(at(BiCopPDF), rep(1, 4), tolerance = 1e-9)
    expect_equal(at(BiCopCDF) / (u1 * u2), rep(1, 4), tolerance = 1e-9)
    expect_equal(at(BiCopHfunc1) / u2, rep(1, 4), tolerance = 1e-9)
    expect_equal(at(BiCopHinv2) / u1, rep(1, 4), tolerance = 1e-9)
  }
})

test_that("CotII above 1 is refused with the reason", {
  expect_error(BiCopPDF(0.3, 0.4, 305, 1.5), "\\(0, 1\\], not 1.5.*not convex")
})
