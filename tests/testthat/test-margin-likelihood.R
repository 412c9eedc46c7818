x <- 100 * dax_returns()[1:150]

differences <- function(f, at) {
  sapply(seq_along(at), function(k) {
    step <- replace(0 * at, k, 1e-6)
    (f(at + step) - f(at - step)) / 2e-6
  })
}

for (variance in c("constant", "garch", "gjr", "egarch")) {
  test_that(paste("the", variance, "likelihood follows its definition"), {
    skip_if_not_installed("fGarch")
    for (dist in margin_dists) {
      model <- example_margin(variance, dist)
      ours <- cpp_margin_filter(model, x)
      plain <- reference_filter(x, model$spec, model$coefficients)
      density <- innovation_function("d", dist, model$coefficients, "fGarch")
      expect_equal(ours[names(plain)], plain, tolerance = 1e-12)
      expect_equal(
        ours$logLik,
        sum(log(density(plain$residuals / plain$sigma) / plain$sigma)),
        tolerance = 1e-12
      )
    }
  })

  test_that(paste("the", variance, "derivatives are exact"), {
    for (dist in margin_dists) {
      model <- example_margin(variance, dist)
      at <- function(coefficients, rounding = 0) {
        model$coefficients[] <- coefficients
        cpp_margin_derivatives(model, x, rounding)
      }
      rows <- function(coefficients) {
        filtered <- reference_filter(x, model$spec, coefficients)
        z <- filtered$residuals / filtered$sigma
        density <- innovation_function("d", dist, coefficients)
        c(log(density(z) / filtered$sigma), z)
      }
      point <- model$coefficients
      exact <- at(point)
      expect_equal(
        rbind(exact$scores, exact$innovations), differences(rows, point),
        tolerance = 1e-7
      )
      expect_equal(exact$gradient, colSums(exact$scores), tolerance = 1e-12)
      for (rounding in c(0, 0.1)) {
        expect_equal(
          at(point, rounding)$hessian,
          differences(function(p) at(p, rounding)$gradient, point),
          tolerance = 1e-7
        )
      }
    }
  })
}

test_that("every set of lanes gives the same fit and the same paths", {
  tails <- array(seq(-0.49, 0.49, length.out = 600), c(3, 1, 200))
  run <- function(lanes) {
    previous <- cpp_use_lanes(lanes)
    on.exit(cpp_use_lanes(previous))
    fit <- fit_margin(dax_returns(), margin_spec("gjr", arma = c(1, 0)))
    list(coef(fit), fit$logLik, margin_paths(list(fit), tails))
  }
  results <- lapply(cpp_lane_sets(), run)
  for (result in results) {
    expect_equal(result, results[[1]], tolerance = 1e-9)
  }
})
