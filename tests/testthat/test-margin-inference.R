x <- 100 * dax_returns()

test_that("robust errors of a constant variance have their closed form", {
  fit <- fit_margin(x, margin_spec("constant", dist = "norm"))
  e <- x - mean(x)
  moments <- cbind(mu = e, omega = e^2 - mean(e^2))
  expect_equal(vcov(fit, robust = TRUE), crossprod(moments) / length(x)^2)
  expect_equal(margin_influence(fit)$influence, moments / length(x))
})

test_that("intervals are Wald's", {
  fit <- fit_margin(x)
  expect_equal(confint(fit, level = 0.9), confint.default(fit, level = 0.9))
  expect_equal(confint(fit, "shape"), confint(fit, 6))
  expect_error(confint(fit, "gamma1"), "`parm` must be among mu, omega")
})

test_that("coefficients that the data leave open get NA, the others errors", {
  x <- rep(c(3, 0.1, -3, -0.1), 100) * (1 + sin(1:400) / 10)
  fit <- fit_margin(x, margin_spec(dist = "norm"))
  expect_identical(coef(fit)[["alpha1"]], 0)
  errors <- sqrt(diag(vcov(fit)))
  expect_equal(errors[["mu"]], sd(x) / 20, tolerance = 0.02)
  expect_true(is.na(errors[["alpha1"]]))
  expect_output(print(summary(fit)), "On a bound: .*alpha1")
})

test_that("the Jacobian of the probability transform matches differences", {
  fit <- fit_margin(x[1:400], margin_spec("gjr", arma = c(1, 1)))
  differences <- sapply(seq_len(fit$npars), function(k) {
    step <- replace(numeric(fit$npars), k, 1e-6)
    u <- function(at) tail_to_probability(margin_tails_at(fit, at))
    (u(coef(fit) + step) - u(coef(fit) - step)) / 2e-6
  })
  expect_equal(
    unname(margin_influence(fit)$jacobian), differences, tolerance = 1e-6
  )
})
