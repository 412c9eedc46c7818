test_that("Vuong's and Clarke's tests are VineCopula's", {
  skip_if_not_installed("VineCopula")
  vine <- plain_rvine()
  u <- rvine_rows(150, vine)
  rival <- RVineCopSelect(u, 1, vine$Matrix)
  expect_message(vuong <- RVineVuongTest(u, vine, rival), "The parameters were")
  expect_equal(vuong, VineCopula::RVineVuongTest(u, vine, rival))
  expect_equal(
    RVineClarkeTest(u, vine, rival, B = 0),
    VineCopula::RVineClarkeTest(u, vine, rival)
  )
})

chain_of <- function(family) {
  D2RVine(1:3, rep(family, 3), BiCopTau2Par(family, c(0.5, 0.5, 0.3)))
}

test_that("a message tells what the p-values leave out", {
  vine <- chain_of(4)
  u <- rvine_rows(60, vine)
  ranks <- pobs(u)
  fit <- RVineSeqEst(ranks, chain_of(1))
  expect_silent(RVineClarkeTest(u, vine, fit))
  expect_message(RVineClarkeTest(ranks, vine, vine), "The margins were")
  expect_message(RVineClarkeTest(ranks, vine, fit), "margins and parameters")
  expect_silent(RVineClarkeTest(ranks, vine, fit, B = 0))
  expect_silent(RVineClarkeTest(ranks, vine, fit, B = 3))
})

test_that("the bootstrap keeps the level for vines that are fitted to ranks", {
  withr::local_seed(1)
  # By symmetry, both are equally far from a Gaussian vine.
  p_values <- replicate(100, {
    u <- pobs(RVineSim(200, chain_of(1)))
    fits <- lapply(c(4, 14), function(family) RVineSeqEst(u, chain_of(family)))
    c(
      RVineVuongTest(u, fits[[1]], fits[[2]], B = 9)$p.value,
      RVineClarkeTest(u, fits[[1]], fits[[2]], B = 9)$p.value
    )
  })
  # Uniform on 0.2, 0.4, ..., 1, to three standard errors.
  expect_lt(max(abs(rowMeans(p_values) - 0.6)), 0.085)
})

test_that("the bootstrap finds the better vine, whatever fitted it", {
  u <- pobs(rvine_rows(600, chain_of(4)))
  rival <- RVineSeqEst(u, chain_of(3), "itau")
  fits <- list(
    RVineMLE(u, chain_of(4))$RVM,
    RVineSeqEst(u, chain_of(4), weights = rep(1:2, 300))
  )
  for (fit in fits) {
    tests <- lapply(1:2, function(cores) {
      withr::with_seed(1, RVineVuongTest(u, fit, rival, 39, cores))
    })
    expect_identical(tests[[1]], tests[[2]])
    expect_identical(tests[[1]][1:3], RVineVuongTest(u, fit, rival, 0)[1:3])
    expect_equal(tests[[1]]$p.value, 0.05)
  }
})

test_that("a vine ties with itself, and bad input is refused", {
  vine <- chain_of(4)
  u <- rvine_rows(40, vine)
  expect_equal(RVineVuongTest(u, vine, vine)$p.value, 1)
  expect_equal(RVineClarkeTest(u, vine, vine, B = 5)$p.value, 1)
  expect_error(RVineClarkeTest(u, vine, mixed_rvine()), "with 5 columns")
  expect_error(RVineVuongTest(u, vine, vine, -1), "`B` must be a whole number")
  expect_error(RVineVuongTest(u, vine, vine, 1e8), "the limit is")
})
