test_that("draws are VineCopula's, for the same uniforms or the same seed", {
  vine <- mixed_rvine()
  peer <- as_peer_rvine(vine)
  w <- uniform_rows(50, 5)
  expect_equal(
    RVineSim(50, peer, w), VineCopula::RVineSim(50, vine, w), tolerance = 1e-8
  )
  for (n in c(1, 20)) {
    expect_equal(
      rvine_rows(n), withr::with_seed(1, VineCopula::RVineSim(n, peer)),
      tolerance = 1e-8
    )
  }
})

test_that("RVineSim() inverts RVinePIT(), for a list of vines too", {
  vines <- list(mixed_rvine(), gaussian_rvine(path_structure(1:5), 1:10 / 20))
  w <- uniform_rows(2, 5)
  draws <- unname(RVineSim(2, vines, w))
  expect_equal(RVinePIT(draws[1, ], vines[[1]]), w[1, ])
  expect_equal(RVinePIT(draws[2, ], vines[[2]]), w[2, ])
  expect_error(RVineSim(3, vines), "a list of `N` = 3")
  expect_error(RVineSim(3, vines[[1]], w), "`N` = 3 rows")
  expect_error(RVineSim(1e9, vines[[1]]), "the limit is")
})

test_that("conditional draws follow the normal law, exact or resampled", {
  withr::local_seed(1)
  vine <- gaussian_rvine(
    mixed_rvine()$Matrix, c(0.2, -0.3, 0.4, 0.7, 0.1, 0.3, 0.6, -0.4, 0.5, 0.6)
  )
  sigma <- RVinePcor2cor(vine)
  cases <- list(
    list(given = c(V5 = 0.05), exact = TRUE),
    list(given = c(V4 = 0.9, V2 = 0.2, V3 = 0.6), exact = TRUE),
    list(given = c(V2 = 0.01, V5 = 0.9), exact = FALSE),
    list(given = c(V2 = 1e-6, V1 = 1e-4, V5 = 0.5), exact = FALSE)
  )
  for (case in cases) {
    known <- names(case$given)
    free <- setdiff(colnames(sigma), known)
    slopes <- sigma[free, known] %*% solve(sigma[known, known])
    draws <- RVineCondSim(8000, vine, case$given)
    expect_equal(is.infinite(attr(draws, "ess")), case$exact)
    expect_identical(unique(draws[, known, drop = FALSE])[1, ], case$given)
    z <- qnorm(draws[, free])
    expect_lt(max(abs(colMeans(z) - slopes %*% qnorm(case$given))), 0.04)
    residual <- sigma[free, free] - slopes %*% sigma[known, free, drop = FALSE]
    expect_lt(max(abs(cov(z) - residual)), 0.05)
  }
})

test_that("resampled draws follow the density of a vine that is not normal", {
  withr::local_seed(2)
  vine <- D2RVine(1:3, c(3, 24, 104), c(2, -1.8, 2), c(0, 0, 0.5))
  grid <- (1:2000 - 0.5) / 2000
  density <- RVinePDF(cbind(0.1, grid, 0.2), vine)
  draws <- RVineCondSim(10000, vine, c(0.1, NA, 0.2))
  expect_lt(
    max(abs(ecdf(draws[, 2])(grid) - cumsum(density) / sum(density))), 0.02
  )
})

test_that("`given` may be empty or complete, and is checked", {
  vine <- mixed_rvine()
  expect_equal(dim(RVineCondSim(3, vine, NULL)), c(3, 5))
  expect_equal(unname(RVineCondSim(2, vine, 1:5 / 6)[2, ]), 1:5 / 6)
  expect_equal(RVineCondSim(1, vine, list(fir = 0.7))[[1, "fir"]], 0.7)
  expect_error(RVineCondSim(3, vine, c(oak = 0.5)), "among ash, beech")
  expect_error(RVineCondSim(3, vine, c(ash = 1)), "strictly between 0 and 1")
  expect_error(RVineCondSim(3, vine, c(0.2, 0.3)), "named by variable")
})

test_that("RVineCDF() gives normal orthants and the vine's pair margins", {
  vine <- gaussian_rvine(path_structure(c(2, 3, 1)), c(-0.3, 0.7, 0.5))
  rho <- RVinePcor2cor(vine)[lower.tri(diag(3))]
  orthant <- 1 / 8 + sum(asin(rho)) / (4 * pi)
  expect_lt(abs(RVineCDF(rep(0.5, 3), vine) - orthant), 0.005)
  expect_lt(abs(RVineCDF(rep(0.5, 3), vine, N = 50000) - orthant), 3e-4)
  u <- uniform_rows(20, 2)
  margin <- RVineCDF(cbind(1, u[, 2], 1, u[, 1], 1), mixed_rvine(), N = 20000)
  expect_lt(max(abs(margin - BiCopCDF(u[, 1], u[, 2], 104, 2.2, 0.6))), 1e-3)
  expect_equal(RVineCDF(rbind(0, 1, c(1, 0.25, 1)), vine), c(0, 1, 0.25))
})

test_that("orthant counts are exact across blocks, with ties", {
  sample <- round(uniform_rows(2500, 3), 1)
  points <- round(uniform_rows(30, 3, seed = 2), 1)
  expected <- apply(points, 1, function(x) sum(colSums(t(sample) <= x) == 3))
  expect_equal(cpp_orthant_counts(points, sample), expected)
})
