spec <- margin_spec(arma = c(1, 0), dist = "norm")
truth <- c(mu = 1, ar1 = 0.5, omega = 0.3, alpha1 = 0.15, beta1 = 0.7)

test_that("the first value already follows the stationary law", {
  x <- simulate(spec, nsim = 4e4, seed = 1, n = 2, coef = truth)
  expect_equal(mean(x[1, ]), 2, tolerance = 0.015)
  expect_equal(var(x[1, ]), 2 / 0.75, tolerance = 0.03)
  e <- x[2, ] - 1 - 0.5 * x[1, ]
  kurtosis <- 3 * (1 - 0.85^2) / (1 - 0.85^2 - 2 * 0.15^2)
  expect_equal(mean(e^4) / mean(e^2)^2, kurtosis, tolerance = 0.06)
})

test_that("a seed fixes the series on any number of threads", {
  fit <- fit_margin(dax_returns())
  draw <- function(cores) {
    withr::local_options(rtvine.cores = cores)
    simulate(fit, nsim = 600, seed = 3, n = 5)
  }
  expect_identical(draw(1), draw(3))
  expect_length(simulate(fit), 1859)
})

test_that("a variance that is not stationary is reported", {
  fit <- fit_margin(dax_returns())
  fit$coefficients[c("alpha1", "beta1")] <- c(0.11, 0.9)
  expect_warning(x <- simulate(fit, seed = 1), "persistence of 1.0100")
  expect_true(all(is.finite(x)))
  expect_output(print(suppressWarnings(summary(fit))), "not stationary")
})

test_that("bad coefficients and sizes are refused", {
  expect_error(simulate(spec, coef = truth[-1]), "named mu, ar1, omega")
  expect_error(simulate(spec, coef = replace(truth, 5, 0.9)), "stationary")
  expect_error(simulate(spec, coef = replace(truth, 3, -1)), "omega")
  expect_error(simulate(spec, 1e6, n = 1e6, coef = truth), "limit")
  expect_error(simulate(margin_spec("auto")), "without \"auto\"")
})
