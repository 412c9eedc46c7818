u <- pair_rows(300)
u1 <- u[, 1]
u2 <- u[, 2]

test_that("Vuong's and Clarke's tests are those of VineCopula's vines", {
  skip_if_not_installed("VineCopula")
  fits <- list(BiCopEst(u1, u2, 2), BiCopEst(u1, u2, 4))
  vines <- lapply(fits, function(fit) {
    VineCopula::D2RVine(1:2, fit$family, fit$par, fit$par2)
  })
  expect_equal(
    BiCopVuongTest(u1, u2, fits[[1]], fits[[2]], B = 0),
    VineCopula::RVineVuongTest(u, vines[[1]], vines[[2]])
  )
  expect_equal(
    BiCopClarkeTest(u1, u2, fits[[1]], fits[[2]], B = 0),
    VineCopula::RVineClarkeTest(u, vines[[1]], vines[[2]])
  )
})

test_that("each copula reads its arguments in their order", {
  copulas <- list(BiCop(104, 3, 0.4), BiCop(23, -1))
  by_row <- vapply(copulas, BiCopPDF, u1, u1 = u1, u2 = u2, log = TRUE)
  expect_equal(
    BiCopVuongTest(u1, u2, copulas[[1]], copulas[[2]])$statistic,
    t.test(by_row[, 1] - by_row[, 2])$statistic[[1]]
  )
})

test_that("only the bootstrap keeps Clarke's level for fitted copulas", {
  withr::local_seed(1)
  # By symmetry, both are equally far from Frank's copula.
  p_values <- replicate(150, {
    x <- pobs(BiCopSim(200, BiCop("Frank", tau = 0.5)))
    fits <- lapply(c(4, 14), BiCopEst, u1 = x[, 1], u2 = x[, 2])
    vapply(c(19, 0), function(B) {
      BiCopClarkeTest(x[, 1], x[, 2], fits[[1]], fits[[2]], B)$p.value
    }, numeric(1))
  })
  rejected <- rowMeans(p_values <= 0.2)
  expect_lt(abs(rejected[1] - 0.2), 3 * sqrt(0.2 * 0.8 / 150))
  expect_gt(rejected[2], 0.4)
})

test_that("a copula ties with itself", {
  copula <- BiCop(4, 2)
  expect_equal(BiCopVuongTest(u1, u2, copula, copula)$p.value, 1)
  expect_equal(BiCopClarkeTest(u1, u2, copula, copula)$p.value, 1)
  expect_equal(BiCopKL(copula, copula), 0)
  expect_error(BiCopVuongTest(u1, u2, copula, 3), "`obj2` must be a pair")
})

test_that("scores are VineCopula's", {
  skip_if_not_installed("VineCopula")
  expect_as_peer(BiCopVuongClarke(u1, u2, 1:6))
  expect_as_peer(BiCopVuongClarke(u1, 1 - u2, 0:7, "Schwarz"))
  expect_as_peer(BiCopVuongClarke(u1, u2, 1:6, "Akaike", 0.3, FALSE))
  expect_error(BiCopVuongClarke(u1, u2, correction = TRUE), "`correction`")
})

test_that("the score method selects the best score, then the best BIC", {
  families <- c(1:5, 7, 301, 304)
  picks <- vapply(1:12, function(seed) {
    x <- pair_rows(120, BiCop(1, 0.6), seed)
    scores <- BiCopVuongClarke(x[, 1], x[, 2], families, "Schwarz")
    fits <- BiCopEstList(x[, 1], x[, 2], families)$models
    bic <- vapply(fits, `[[`, 0, "BIC")
    pick <- function(by) BiCopSelect(x[, 1], x[, 2], families, by)$family
    best <- function(test) fits[[order(-scores[test, ], bic)[1]]]$family
    c(pick("score"), best("Vuong"), pick("score.clarke"), best("Clarke"))
  }, numeric(4))
  expect_equal(picks[1, ], picks[2, ])
  expect_equal(picks[3, ], picks[4, ])
  expect_true(any(picks[1, ] != picks[3, ]))
})

test_that("vines select by score too", {
  x <- pair_rows(120, BiCop(1, 0.6), 1)
  for (criterion in c("score", "score.clarke")) {
    vine <- RVineStructureSelect(x, 1:5, selectioncrit = criterion)
    pair <- BiCopSelect(x[, 1], x[, 2], 1:5, criterion)
    expect_equal(vine$logLik, pair$logLik)
  }
})

test_that("the Kullback-Leibler distance has its closed form", {
  gaussian <- function(a, b) {
    (1 - a * b) / (1 - b^2) - 1 + log((1 - b^2) / (1 - a^2)) / 2
  }
  expect_equal(BiCopKL(BiCop(1, 0.8), BiCop(1, -0.3)), gaussian(0.8, -0.3))
  expect_equal(BiCopKL(BiCop(1, 0.999), BiCop(0)), gaussian(0.999, 0))
  expect_equal(BiCopKL(BiCop(0), BiCop(1, 0.99)), gaussian(0, 0.99))
})

test_that("the distance by integration is that of a large sample", {
  first <- BiCop(134, -3, 0.5)
  second <- BiCop(27, -0.5, -1.3)
  x <- pair_rows(1e5, first)
  expect_equal(
    BiCopKL(first, second), BiCopKL(first, second, x[, 1], x[, 2]),
    tolerance = 0.02
  )
})
