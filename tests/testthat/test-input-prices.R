test_that("a day on which one market was shut is dropped from all", {
  table <- price_table()
  table$DAX[5] <- NA
  table$CAC[c(5, 9)] <- NA
  expect_message(
    returns <- log_returns(table), "Dropped 2 rows.*\"CAC\" lacks 2 of 60"
  )
  expected <- diff(log(price_matrix[-c(5, 9), ]))
  rownames(expected) <- format(price_days[-c(1, 5, 9)])
  expect_equal(returns, expected)
})

test_that("a ts that loses a row in its midst claims no even spacing", {
  prices <- stats::ts(price_matrix, start = 2000, frequency = 12)
  prices[7, 1] <- NA
  returns <- suppressMessages(log_returns(prices))
  expect_false(stats::is.ts(returns))
  expect_equal(unname(returns), unname(diff(log(price_matrix[-7, ]))))
})

test_that("a price that is not above zero is named", {
  expect_error(
    log_returns(within(price_table(), CAC[3] <- 0)),
    "column \"CAC\", row 3 \\(2023-12-06\\): the price is 0.*write NA"
  )
  expect_error(log_returns(price_returns), "returns already")
  expect_error(log_returns(100), "at least 2, not 1")
})

test_that("a change of unit gets a warning", {
  expect_warning(
    log_returns(within(price_table(), SMI[31:60] <- SMI[31:60] / 100)),
    "column \"SMI\", row 31 .*Check the unit"
  )
})
