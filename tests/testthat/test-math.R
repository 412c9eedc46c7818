relative_error <- function(got, want) max(abs(got / want - 1))

test_that("elementary functions keep their digits in every set of lanes", {
  small <- 10^seq(-300, -0.01, length.out = 700)
  wide <- seq(-700, 700, length.out = 5000)
  negative <- -c(small, seq(0.01, 700, length.out = 3000))
  cases <- list(
    exp = list(c(wide, small), exp),
    expm1 = list(c(wide, small, -small), expm1),
    log = list(c(exp(wide), 1 + small[small > 1e-15]), log),
    log1p = list(c(exp(wide), -small), log1p),
    softplus = list(wide, function(x) -plogis(-x, log.p = TRUE)),
    log1mexp = list(negative, function(x) pexp(-x, log.p = TRUE))
  )
  for_each_lane_set(function(set) {
    for (name in names(cases)) {
      x <- cases[[name]][[1]]
      error <- relative_error(cpp_lane_function(name, x), cases[[name]][[2]](x))
      expect_lt(error, 1e-15, label = paste(name, set))
    }
    expect_identical(
      cpp_lane_function("exp", c(-Inf, -800, 0, 800, Inf, NaN)),
      c(0, 0, 1, Inf, Inf, NaN)
    )
    expect_identical(
      cpp_lane_function("log", c(0, 1, Inf, -1, NaN)), c(-Inf, 0, Inf, NaN, NaN)
    )
  })
})

test_that("t and normal probabilities agree with R's far into the tails", {
  tails <- c(10^seq(-100, -0.31, length.out = 900), seq(0.001, 0.499, 0.001))
  for_each_lane_set(function(set) {
    for (df in c(2, 2.01, 3.3, 4, 7.5, 30, 250, 1e4, Inf)) {
      x <- cpp_lane_function("qt", tails, df)
      label <- paste("df", df, set)
      expect_lt(relative_error(pt(x, df), tails), 3e-12, label = label)
      expect_lt(
        relative_error(cpp_lane_function("pt", x, df), pt(x, df)), 1e-12,
        label = label
      )
      expect_identical(cpp_lane_function("qt", -tails, df), -x)
    }
  })
})
