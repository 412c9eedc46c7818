points <- list(u1 = c(0.003, 0.3, 0.62, 0.97), u2 = c(0.01, 0.55, 0.2, 0.995))

# The central difference of fun(arguments) in one argument, extrapolated.
difference <- function(fun, arguments, by) {
  x <- arguments[[by]]
  step <- 2e-4 * if (startsWith(by, "u")) pmin(x, 1 - x) else min(abs(x), 1)
  central <- function(h) {
    moved <- function(by_h) do.call(fun, replace(arguments, by, list(x + by_h)))
    (moved(h) - moved(-h)) / (2 * h)
  }
  (4 * central(step / 2) - central(step)) / 3
}

variables_of <- function(copula) {
  npars <- family_trait(copula$family, "npars")
  c(c("par", "par2", "par3")[seq_len(npars)], "u1", "u2")
}

test_that("first derivatives match finite differences", {
  for_each_copula(function(copula, label) {
    arguments <- c(points, copula)
    errors <- sapply(variables_of(copula), function(by) {
      exact <- function(fun) do.call(fun, c(arguments, deriv = by))
      rough <- c(
        difference(BiCopPDF, arguments, by),
        difference(BiCopHfunc2, arguments, by)
      )
      (c(exact(BiCopDeriv), exact(BiCopHfuncDeriv)) - rough) / (1 + abs(rough))
    })
    expect_lt(max(abs(errors)), 1e-6, label)
  })
})

test_that("second derivatives match finite differences of the first", {
  for_each_copula(function(copula, label) {
    arguments <- c(points, copula)
    by <- variables_of(copula)
    pairs <- which(upper.tri(diag(length(by)), diag = TRUE), arr.ind = TRUE)
    errors <- apply(pairs, 1, function(pair) {
      both <- by[pair]
      name <- paste(sub("^par$", "par1", both), collapse = "")
      second <- c(arguments, deriv = if (pair[1] == pair[2]) both[1] else name)
      first <- c(arguments, deriv = both[1])
      rough <- c(
        difference(BiCopDeriv, first, both[2]),
        difference(BiCopHfuncDeriv, first, both[2])
      )
      exact <- unlist(lapply(c(BiCopDeriv2, BiCopHfuncDeriv2), do.call, second))
      (exact - rough) / (1 + abs(rough))
    })
    expect_lt(max(abs(errors)), 1e-5, label)
  }, shares = 0.35)
})

test_that("derivatives are finite at the bounds of estimation", {
  edge <- c(0, 1e-300, 1e-30, 1e-8, 0.5, 1 - 1e-8, 1 - 1e-16)
  u <- expand.grid(u1 = edge, u2 = edge)
  for_each_copula(function(copula, label) {
    values <- sapply(variables_of(copula), function(by) {
      arguments <- c(u, copula, deriv = by)
      c(
        do.call(BiCopDeriv, c(arguments, log = TRUE)),
        do.call(BiCopDeriv2, c(arguments, log = TRUE)),
        do.call(BiCopHfuncDeriv, arguments)
      )
    })
    # At 1e-300 a second derivative can truly exceed the largest double.
    expect_false(anyNA(values), label = label)
    moderate <- u$u1 != 1e-300 & u$u2 != 1e-300
    expect_true(all(is.finite(values[rep(moderate, 3), ])), label = label)
  }, shares = c(0, 0.3, 1))
})
