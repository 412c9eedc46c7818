at_parameters <- function(edges, f) {
  function(values) f(with_vine_parameters(edges, values))
}

test_that("the gradient and the rows' scores equal finite differences", {
  for (edges in static_tables()) {
    u <- table_series(edges, 1100)
    weights <- stats::runif(1100)
    by_row <- at_parameters(edges, function(e) vine_loglik(e, u)$by_row)
    scores <- weights * numerical_slopes(by_row, vine_parameters(edges)$value)
    result <- vine_gradient(edges, u, weights, scores = TRUE)
    expect_equal(result$scores, scores, tolerance = 1e-8)
    expect_equal(result$gradient, colSums(scores), tolerance = 1e-8)
    expect_equal(vine_gradient(edges, u, weights)$gradient, result$gradient)
    expect_equal(result$loglik, vine_loglik(edges, u, weights)$loglik)
  }
})

test_that("every family passes its derivatives on, in every rotation", {
  table <- family_table()
  u <- table_series(dvine_table(1, rep(0.2, 6), 0), 70)
  for (family in table$code[table$npars > 0]) {
    base <- family_trait(family, "base")
    par <- switch(
      as.character(base),
      "1" = 0.3, "2" = c(0.3, 5), "302" = c(0.2, 0.3), "305" = 0.5,
      "10" = , "104" = , "204" = c(1.5, 0.6), "309" = c(0.8, 1.3, 0.4),
      c(1.2, 1.1)[seq_len(family_trait(family, "npars"))]
    )
    par <- c(par, 0, 0)[1:3]
    if (family_trait(family, "rotation") %% 180 == 90) {
      par <- par * c(-1, if (base %in% c(104, 204)) 1 else -1, 1)
    }
    edges <- edge_table(
      3, c(1, 2, 5), c(2, 3, 6),
      family = family, par = par[1], par2 = par[2], par3 = par[3]
    )
    total <- at_parameters(edges, function(e) vine_loglik(e, u[, 1:3])$loglik)
    expect_equal(
      vine_gradient(edges, u[, 1:3])$gradient,
      numerical_slopes(total, vine_parameters(edges)$value),
      tolerance = 1e-7, label = paste("family", family)
    )
  }
})

test_that("the derivative in the data equals finite differences", {
  for (edges in static_tables()) {
    u <- table_series(edges, 530)
    cells <- c(1:3, 508:514, 530, 531:533, 1038:1044, 1060)
    total <- function(logits) {
      vine_loglik(edges, replace(u, cells, stats::plogis(logits)))$loglik
    }
    expect_equal(
      vine_gradient(edges, u, by_data = TRUE)$by_data[cells],
      numerical_slopes(total, stats::qlogis(u[cells])),
      tolerance = 1e-7
    )
  }
})

test_that("stepwise scores take each edge in its own parameters", {
  for (edges in static_tables()) {
    u <- table_series(edges, 600)
    places <- vine_parameters(edges)
    by_edge <- at_parameters(edges, function(e) vine_loglik(e, u)$by_edge)
    slopes <- numerical_slopes(by_edge, places$value)
    result <- vine_gradient(edges, u, scores = TRUE, stepwise = TRUE)
    own <- slopes[cbind(places$edge, seq_len(nrow(places)))]
    expect_equal(result$gradient, own, tolerance = 1e-7)
    expect_equal(colSums(result$scores), own, tolerance = 1e-7)
  }
})

test_that("weights may differ by edge", {
  edges <- copar_table()
  u <- table_series(edges, 600)
  weights <- matrix(stats::runif(5 * 600), 600)
  total <- at_parameters(edges, function(e) {
    sum(weights * vine_loglik(e, u, detail = TRUE)$log_density)
  })
  expect_equal(
    vine_gradient(edges, u, weights)$gradient,
    numerical_slopes(total, vine_parameters(edges)$value),
    tolerance = 1e-7
  )
})

test_that("the Hessian equals second differences of the likelihood", {
  rotated <- dvine_table(
    c(23, 24, 33, 34, 26, 36), c(-1, -1.5, -0.7, -1.3, -1.2, -1.4), 0
  )
  for (edges in list(rotated, copar_table())) {
    u <- table_series(edges, 100)
    total <- at_parameters(edges, function(e) vine_loglik(e, u)$loglik)
    expected <- numerical_slopes(
      function(x) numerical_slopes(total, x, 1e-3),
      vine_parameters(edges)$value, 1e-3
    )
    expect_equal(vine_hessian(edges, u), expected, tolerance = 1e-6)
  }
})

test_that("the Hessian holds at the end of a range", {
  edges <- edge_table(2, 1, 2, family = 4, par = 1)
  u <- table_series(edges, 100)
  exact <- BiCopDeriv2(u[, 1], u[, 2], 4, 1) -
    BiCopDeriv(u[, 1], u[, 2], 4, 1)^2
  expect_equal(c(vine_hessian(edges, u)), sum(exact), tolerance = 1e-5)
})

test_that("the joint estimate is the optimum of a general optimiser", {
  for (edges in static_tables()) {
    u <- table_series(edges, 400)
    fit <- vine_mle(vine_fit(edges, u, action = "estimate"), u)
    expect_true(fit$converged)
    expect_equal(fit$loglik, vine_loglik(fit$edges, u)$loglik)
    loss <- at_parameters(edges, function(e) {
      tryCatch(-vine_loglik(e, u)$loglik, error = function(error) Inf)
    })
    other <- stats::nlminb(vine_parameters(edges)$value, loss)
    expect_gte(fit$loglik, -other$objective - 1e-6)
    expect_equal(fit$parameters, other$par, tolerance = 1e-2)
  }
})

test_that("the joint estimate is found from a poor start, and on a bound", {
  edges <- dvine_table()
  u <- table_series(edges, 1000)
  poor <- with_vine_parameters(edges, c(-0.1, -0.5, 25, 2, 4, -6, 0.1, -8))
  expect_equal(
    vine_mle(poor, u)$loglik, vine_mle(edges, u)$loglik,
    tolerance = 1e-9
  )
  wrong_sign <- edge_table(2, 1, 2, family = 4, par = 2)
  fit <- vine_mle(wrong_sign, u[, 1:2])
  expect_equal(fit$parameters, 1, tolerance = 1e-5)
  expect_true(fit$at_bound)
  expect_identical(vine_mle(dvine_table(0, 0, 0), u)$loglik, 0)
  expect_false(vine_mle(poor, u, maxit = 2)$converged)
})

test_that("derivatives and estimates do not depend on the threads", {
  edges <- copar_table()
  u <- table_series(edges, 9000)
  results <- lapply(c(1, 3), function(cores) {
    list(
      vine_gradient(edges, u, scores = TRUE, cores = cores),
      vine_hessian(edges, u, cores = cores), vine_mle(edges, u, cores = cores)
    )
  })
  expect_identical(results[[1]], results[[2]])
})

test_that("time-varying vines have no joint gradient", {
  edges <- moving_table()
  expect_error(vine_mle(edges, table_series(edges, 50)), "need static copulas")
})
