laws <- list(
  snorm = list(xi = 0.6), snorm = list(xi = 1.8), std = list(nu = 2.2),
  std = list(nu = 40), sstd = list(nu = 4.3, xi = 0.7),
  sstd = list(nu = 150, xi = 1.5), ged = list(nu = 0.6), ged = list(nu = 8),
  sged = list(nu = 1.3, xi = 0.7), sged = list(nu = 3, xi = 1.6)
)

law_function <- function(prefix, i, package = "rtvine") {
  fun <- getExportedValue(package, paste0(prefix, names(laws)[i]))
  function(x, ...) do.call(fun, c(list(x), laws[[i]], list(...)))
}

integral <- function(f, from, to) {
  integrate(f, from, to, rel.tol = 1e-11, subdivisions = 2000)$value
}

test_that("densities, CDFs and quantiles are fGarch's", {
  skip_if_not_installed("fGarch")
  x <- seq(-3, 5, by = 0.13)
  # Around the median fGarch's own quantiles are no reference.
  p <- c(1e-4, 0.01, 0.2, 0.8, 0.99, 0.9999)
  for (i in seq_along(laws)) {
    for (prefix in c("d", "p", "q")) {
      at <- if (prefix == "q") p else x
      expect_equal(
        law_function(prefix, i)(at, mean = 1, sd = 2),
        law_function(prefix, i, "fGarch")(at, mean = 1, sd = 2),
        tolerance = 1e-10, label = paste0(prefix, names(laws)[i])
      )
    }
  }
})

test_that("each distribution has mean 0 and variance 1", {
  for (i in which(!vapply(laws, identical, NA, list(nu = 2.2)))) {
    moments <- vapply(0:2, function(k) {
      f <- function(x) x^k * law_function("d", i)(x)
      integral(f, -Inf, 0) + integral(f, 0, Inf)
    }, 0)
    expect_equal(moments, c(1, 0, 1), tolerance = 1e-7)
  }
})

test_that("quantiles between the median and the mode match the density", {
  for (i in which(names(laws) %in% c("snorm", "sstd", "sged"))) {
    at_mode <- 1 / (1 + laws[[i]]$xi^2)
    p <- seq(0.5, at_mode, length.out = 7)
    q <- law_function("q", i)(p)
    mass <- vapply(q, function(to) integral(law_function("d", i), -Inf, to), 0)
    expect_equal(mass, p, tolerance = 1e-8)
  }
})

test_that("both tails keep their digits", {
  p <- 10^-c(1, 3, 8, 16, 40, 90)
  for (i in seq_along(laws)) {
    for (lower in c(TRUE, FALSE)) {
      q <- law_function("q", i)(p, lower.tail = lower)
      back <- law_function("p", i)(q, lower.tail = lower)
      expect_equal(back / p, rep(1, 6), tolerance = 1e-9)
    }
  }
  p <- c(p, 1e-150, 1e-300)
  # qt() itself is off by 2e-9 at 1e-300; pt() is not.
  back <- pt(qstd(p, nu = 5) / sqrt(0.6), 5)
  expect_equal(back / p, rep(1, 8), tolerance = 1e-11)
  expect_equal(qged(p, nu = 2), qnorm(p), tolerance = 1e-12)
  expect_equal(qsnorm(p, xi = 1), qnorm(p), tolerance = 1e-12)
  expect_equal(log(pged(-300, nu = 1)), -300 * sqrt(2) - log(2))
  expect_equal(dsnorm(60, xi = 1, log = TRUE), dnorm(60, log = TRUE))
})

test_that("ends, missing values and shapes pass through", {
  for (i in seq_along(laws)) {
    expect_equal(law_function("q", i)(c(0, NA, 1)), c(-Inf, NA, Inf))
    expect_equal(law_function("p", i)(c(-Inf, NA, Inf)), c(0, NA, 1))
    expect_equal(law_function("d", i)(c(-Inf, NA, Inf)), c(0, NA, 0))
    expect_equal(law_function("p", i)(c(-1e300, 1e300)), c(0, 1))
  }
  expect_equal(dim(psstd(diag(2))), c(2, 2))
  expect_identical(qsstd(numeric(0)), numeric(0))
  expect_equal(
    qsstd(0.1, mean = 1:4, nu = c(3, 9)),
    1:4 + c(qsstd(0.1, nu = 3), qsstd(0.1, nu = 9))
  )
})

test_that("random numbers follow the distribution", {
  set.seed(1)
  for (i in seq_along(laws)) {
    x <- law_function("r", i)(3000)
    expect_gt(ks.test(x, law_function("p", i))$p.value, 0.001)
  }
  expect_length(rsstd(2, mean = 1:5), 2)
  expect_length(rsstd(0), 0)
})

test_that("bad parameters are named", {
  expect_error(dsstd(0, nu = 2), "`nu` must be finite and above 2, not 2")
  expect_error(psged(0, xi = c(1, -1)), "`xi` must be .* above 0, not -1")
  expect_error(qstd(c(0.2, 1.5)), "`p` must be from 0 to 1, not 1.5")
  expect_error(dged("a"), "`x` must be numeric")
  expect_error(rsnorm(5, sd = 0), "`sd` must be finite and above 0")
})
