test_that("moments and quantiles are those of R", {
  set.seed(1)
  for (paths in c(2, 7, 5000)) {
    fc <- forecast_of(normal_draws(3, 2, paths), level = 0.8)
    by_cell <- function(f, ...) apply(fc$draws, 1:2, f, ...)
    expect_equal(fc$mean, by_cell(mean))
    expect_equal(fc$sd, by_cell(sd))
    expect_equal(fc$median, by_cell(median))
    expect_equal(fc$lower, by_cell(quantile, 0.1))
    probs <- c(0.99, 0, 0.3, 0.3001, 1)
    expected <- aperm(by_cell(quantile, probs), c(2, 3, 1))
    expect_equal(quantile(fc, probs), expected)
  }
})

test_that("log returns add up and simple returns compound", {
  set.seed(2)
  draws <- normal_draws(4, 2, 200, sd = 3)
  total <- function(unit) {
    unname(mean(forecast_of(draws, unit), cumulative = TRUE))
  }
  expect_equal(total("percent"), apply(apply(draws, 2:3, cumsum), 1:2, mean))
  compound <- 100 * (apply(1 + draws / 100, 2:3, cumprod) - 1)
  expect_equal(total("simple.percent"), apply(compound, 1:2, mean))
  ruin <- forecast_of(array(c(-1.5, 0.3), c(2, 1, 1)), "simple")
  expect_equal(c(mean(ruin, cumulative = TRUE)), c(-1, -1))
})

test_that("the table has a row for each step and series", {
  set.seed(3)
  fc <- forecast_of(normal_draws(3, 2, 500))
  table <- as.data.frame(fc, level = 0.5)
  expect_identical(table$step, rep(1:3, each = 2))
  expect_identical(table$series, rep(c("a", "b"), 3))
  expect_equal(table$upper[4], unname(quantile(fc$draws[2, "b", ], 0.75)))
  expect_equal(summary(fc)$sd[1], sd(colSums(fc$draws[, "a", ])))
  expect_output(print(fc), "2 series, 3 steps ahead, from 500 paths")
})

test_that("a damaged forecast is refused", {
  fc <- forecast_of(normal_draws(2, 2, 50))
  expect_error(risk(unclass(fc)), "`fc` must be a forecast")
  expect_error(quantile(fc, 2), "`probs` must be probabilities in \\[0, 1\\]")
  expect_error(mean(replace(fc, "draws", 1)), "`x\\$draws` must be")
  fc$draws[2, 1, 9] <- NaN
  expect_error(quantile(fc), "series 1 are not finite at step 2")
  expect_error(score_forecast(fc, c(0, 0)), "not finite")
})
