test_that("families of known order have all properties of their sign", {
  positive <- list(
    BiCop(1, 0.5), BiCop(3, 2), BiCop(14, 3), BiCop(5, 0.1), BiCop(6, 8),
    BiCop(17, 1, 2), BiCop(104, 3, 0.3), BiCop(301, 5)
  )
  negative <- list(BiCop(1, -0.9), BiCop(23, -2), BiCop(5, -6), BiCop(34, -2))
  for (copula in c(positive, negative)) {
    found <- BiCopProperties(copula)
    expect_equal(found$positive, rep(copula$tau > 0, 8), info = copula$family)
    expect_equal(found$negative, rep(copula$tau < 0, 8), info = copula$family)
  }
  expect_true(all(unlist(BiCopProperties(0))))
})

test_that("a t copula with heavy tails is not even quadrant dependent", {
  expect_lt(BiCopCDF(0.001, 0.99, 2, 0.3, 3), 0.001 * 0.99)
  expect_false(any(unlist(BiCopProperties("t", 0.3, 3)[1:7, ])))
})

test_that("stronger properties imply weaker ones in every family", {
  for (family in BiCopFamilies(rotations = FALSE)$family) {
    holds <- do.call(BiCopProperties, copula_in_range(family, 0.25))$positive
    expect_true(all(holds[6:7] <= holds[2:3] & holds[6:7] <= holds[4:5]))
    expect_true(all(holds[2:5] <= holds[1]))
  }
})
