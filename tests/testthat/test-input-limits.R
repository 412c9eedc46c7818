test_that("each limit lets its bound through and refuses one more", {
  expect_silent(check_series_limit(1000, "x"))
  expect_error(check_series_limit(1001, "x"), "`x` has 1,001 series.* 1,000")
  expect_silent(check_order_limit(0:100, 5))
  expect_error(check_order_limit(0:101, 5), "`p` asks for order 101")
  expect_error(check_order_limit(2, 1000), "`p` = 2 .* 2,499,500 pair copulas")
  expect_silent(check_draws_limit(c(n.ahead = 250, nsim = 1e4), 100))
  expect_error(
    check_draws_limit(c(n.ahead = 100000L, nsim = 100000L), 4L),
    "`n.ahead` = 100,000 with `nsim` = 100,000 for 4 series"
  )
  expect_error(check_steps_limit(1001, 5), "`steps` = 1,001 .* 5,005 variables")
  expect_error(check_search_limit(1e6 + 1, "B"), "`B` asks for 1,000,001 fits")
})

test_that("an option moves a limit", {
  withr::local_options(rtvine.limits = list(series = 2, draws = 1e10))
  expect_error(log_returns(price_table()), "`prices` has 3 series.*limit is 2")
  expect_silent(log_returns(price_table(format(price_days))[1:3]))
  expect_silent(check_draws_limit(c(N = 1e9), 10))
  withr::local_options(rtvine.limits = list(order = "high"))
  expect_error(check_order_limit(1, 1), "rtvine.limits")
})
