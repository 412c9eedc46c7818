u <- pobs(pair_rows(150))
u1 <- u[, 1]
u2 <- u[, 2]
statistics <- function(family, method, x = u) {
  result <- BiCopGofTest(x[, 1], x[, 2], family, method = method, B = 0)
  unname(unlist(result[startsWith(names(result), "statistic")]))
}
share_below <- function(x) {
  apply(x, 1, function(row) mean(x[, 1] <= row[1] & x[, 2] <= row[2]))
}

test_that("Kendall's test and White's for the t copula are VineCopula's", {
  skip_if_not_installed("VineCopula")
  # VineCopula's Sn is off by up to 5e-5, whatever its size.
  for (family in c(3, 4, 5, 7, 9, 14, 17, 24, 33)) {
    x <- cbind(u1, if (family > 20) 1 - u2 else u2)
    peer <- VineCopula::BiCopGofTest(
      x[, 1], x[, 2], family,
      method = "kendall", B = 0
    )
    expect_lt(max(abs(statistics(family, "kendall", x) - unlist(peer))), 2e-4)
  }
  for (par in list(c(0, 0), c(0.5, 5))) {
    expect_equal(
      unlist(BiCopGofTest(u1, u2, 2, par[1], par[2], B = 0)),
      unlist(VineCopula::BiCopGofTest(u1, u2, 2, par[1], par[2], B = 0)),
      tolerance = 1e-3
    )
  }
})

# VineCopula's statistics for this family are not those of its K.
test_that("Kendall's statistics for the Joe copula follow their definition", {
  par <- BiCopEst(u1, u2, 6)$par
  t <- 1:149 / 150
  rest <- 1 - (1 - t)^par
  k <- c(0, t - rest * log(rest) / (par * (1 - t)^(par - 1)), 1)
  steps <- ecdf(share_below(u))((0:149 + 0.5) / 150)
  expect_equal(statistics(6, "kendall"), c(
    150 * (1 / 3 + sum(steps^2 * diff(k) - steps * diff(k^2))),
    sqrt(150) * max(abs(steps - k[-1]), abs(steps - k[-151]))
  ))
})

test_that("White's test for one parameter is VineCopula's", {
  skip_if_not_installed("VineCopula")
  theirs <- function(family, x = u) {
    unlist(VineCopula::BiCopGofTest(x[, 1], x[, 2], family, B = 0))
  }
  ours <- function(family, x = u) {
    unlist(BiCopGofTest(x[, 1], x[, 2], family, B = 0))
  }
  for (family in c(1, 3, 4, 5, 6, 13, 14, 16)) {
    expect_equal(ours(family), theirs(family), tolerance = 1e-3)
  }
  turned <- cbind(1 - u1, u2)
  for (family in c(1, 5)) {
    expect_equal(ours(family, turned), theirs(family, turned), tolerance = 1e-3)
  }
  # For these, VineCopula's second derivatives have the arguments swapped.
  for (family in c(3, 4, 6)) {
    expect_equal(ours(family + 20, turned), theirs(family), tolerance = 1e-3)
    expect_equal(
      ours(family + 30, 1 - turned), theirs(family), tolerance = 1e-3
    )
  }
})

test_that("White's statistic for one parameter follows its definition", {
  par <- BiCopEst(u1, u2, "Plackett")$par
  at <- function(step) BiCopPDF(u1, u2, "Plackett", par + step)
  score <- (at(1e-3) - at(-1e-3)) / 2e-3 / at(0)
  gap <- (at(1e-3) - 2 * at(0) + at(-1e-3)) / 1e-6 / at(0)
  multiple <- sum(gap - score^2) / sum(gap - score / at(0))
  expected <- sum(gap)^2 / sum((gap - multiple * score)^2)
  expect_equal(
    BiCopGofTest(u1, u2, "Plackett", B = 0),
    list(statistic = expected, p.value = 1 - pchisq(expected, 1)),
    tolerance = 1e-4
  )
})

test_that("the other statistics follow their definitions", {
  fit <- BiCopSelect(u1, u2, 104, rotations = FALSE)
  y <- residuals(fit)
  distances <- function(gap) c(sum(gap^2), sqrt(150) * max(abs(gap)))
  anderson <- function(p) {
    -150 - mean((2 * 1:150 - 1) * (log(sort(p)) + log(sort(1 - p))))
  }
  w <- rowSums(abs(y - 0.5))
  t <- (1:30000 - 0.5) / 30000
  expected <- list(
    ecp = distances(share_below(u) - BiCopCDF(u1, u2, fit)),
    ecp2 = distances(share_below(y) - y[, 1] * y[, 2]),
    breymann = anderson(pchisq(rowSums(qnorm(y)^2), 2)),
    berg = anderson(ifelse(w < 0.5, 2 * w^2, 1 - 2 * (1 - w)^2))
  )
  for (method in names(expected)) {
    expect_equal(statistics(104, method), expected[[method]], label = method)
  }
  gap <- ecdf(share_below(u))(t) - BiCopKendallCDF(t, fit)
  expect_equal(statistics(104, "l2"), sqrt(mean(gap^2)), tolerance = 5e-3)
})

test_that("bootstrap samples are ranked and refitted as the data were", {
  by_hand <- function(x, treat, method) {
    fit <- BiCopEst(x[, 1], x[, 2], 4, method)
    replicates <- withr::with_seed(
      1, replicate(60, statistics(fit, "l2", treat(BiCopSim(150, fit))))
    )
    test <- withr::with_seed(
      1, BiCopGofTest(x[, 1], x[, 2], fit, method = "l2", B = 60)
    )
    expect_equal(test$p.value, (1 + sum(replicates >= test$statistic)) / 61)
  }
  by_hand(u, pobs, "mle")
  by_hand(u, pobs, "itau")
  by_hand(pair_rows(150), identity, "mle")
})

test_that("every test rejects a wrong family, on any number of threads", {
  x <- pobs(pair_rows(600, BiCop("t", 0.7, 2.5)))
  for (method in names(gof_methods)) {
    tests <- lapply(1:2, function(cores) {
      withr::with_seed(1, BiCopGofTest(
        x[, 1], x[, 2], "Clayton",
        method = method, B = 120, cores = cores
      ))
    })
    expect_identical(tests[[1]], tests[[2]])
    p_values <- unlist(tests[[1]][startsWith(names(tests[[1]]), "p.value")])
    expect_lt(max(p_values), 0.05, label = method)
  }
})

test_that("every family gets a p-value from every test", {
  for (family in setdiff(BiCopFamilies(rotations = FALSE)$family, 0)) {
    for (method in names(gof_methods)) {
      test <- BiCopGofTest(u1[1:41], u2[1:41], family, method = method, B = 2)
      expect_true(all(is.finite(unlist(test))), label = paste(family, method))
    }
  }
})

test_that("samples that leave the parameter range still give a p-value", {
  for (copula in list(BiCop(4, tau = 0.05), BiCop(2, 0.2, 2.01))) {
    p_values <- withr::with_seed(1, replicate(30, {
      x <- BiCopSim(100, copula)
      BiCopGofTest(x[, 1], x[, 2], copula$family, B = 40)$p.value
    }))
    expect_lt(abs(mean(p_values) - 0.5), 3 / sqrt(12 * 30))
  }
})

test_that("bad settings are refused", {
  expect_error(BiCopGofTest(u1, u2, 3, method = "x"), "`method` must be one of")
  expect_error(BiCopGofTest(u1, u2, 3, B = -1), "`B` must be a whole number")
  expect_error(BiCopGofTest(u1, u2, 3, B = 1e8), "the limit is")
  expect_error(BiCopGofTest(u1, u2, 0), "with a parameter for White's test")
})
