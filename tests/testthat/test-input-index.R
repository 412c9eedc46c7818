test_that("the dates may be of any type, in any place, under any name", {
  forms <- list(
    price_days,
    as.POSIXct(format(price_days), "UTC"),
    as.POSIXct(format(price_days), "Asia/Tokyo"),
    as.integer(format(price_days, "%Y%m%d")),
    as.double(price_days) + 25569,
    as.character(as.double(price_days) + 25569),
    as.double(price_days) * 86400,
    as.double(price_days) * 86400000
  )
  for (dates in forms) {
    table <- price_table(dates)
    names(table)[1] <- "index"
    expect_price_returns(table)
    expect_price_returns(table[60:1, c(2, 3, 1, 4)])
  }
})

test_that("a numeric matrix may hold a column of dates", {
  expect_price_returns(
    cbind(price_matrix, as.double(format(price_days, "%Y%m%d")))
  )
})

test_that("dates may be spread over several columns", {
  parts <- as.POSIXlt(price_days)
  calendar <- data.frame(
    Year = parts$year + 1900, Month = parts$mon + 1, Day = parts$mday
  )
  expect_price_returns(cbind(calendar, price_matrix))
  expect_price_returns(cbind(price_table(), calendar))
  expect_price_returns(cbind(price_table(), calendar["Year"]))
  expect_price_returns(cbind(price_table(), Day = weekdays(price_days)))

  clock <- sprintf("10:%02d", 0:59)
  table <- cbind(price_table(rep("2024-01-02", 60)), Time = clock)
  expect_identical(rownames(log_returns(table))[1], "2024-01-02 10:01:00")
})

test_that("months and years count as time, not as series", {
  months <- seq(as.Date("2015-01-01"), by = "month", length.out = 60)
  returns <- log_returns(price_table(as.integer(format(months, "%Y%m"))))
  expect_identical(dimnames(returns)[[1]], format(months[-1]))
  table <- data.frame(when = time(EuStockMarkets)[1:60], price_matrix)
  expect_identical(colnames(log_returns(table)), colnames(price_matrix))
})

test_that("prices in the range of years or serial dates stay series", {
  prices <- round(cbind(a = 1.2, b = 20, c = 1e4)[rep(1, 60), ] * price_matrix)
  expect_equal(log_returns(prices), diff(log(prices)))
})

test_that("two columns of dates must agree", {
  expect_price_returns(cbind(price_table(), Again = format(price_days)))
  expect_error(
    log_returns(cbind(price_table(), Other = price_days + (1:60 >= 9))),
    "column \"Other\", row 9: the date 2023-12-15 differs.*merge"
  )
})

test_that("a column of dates that cannot be read is never a series", {
  dates <- as.integer(format(price_days, "%Y%m%d"))
  expect_error(
    log_returns(price_table(replace(dates, 7, 20231299))),
    "column \"Date\", row 7: \"20231299\" is not a date"
  )
  expect_error(
    log_returns(price_table(sprintf("week %d", 1:60))),
    "row 1: \"week 1\" is not a date.*as.Date"
  )
  expect_error(as_series(price_table()[1]), "holds no series")
})

test_that("numbers called dates order the rows, or are refused", {
  coded <- function(format) price_table(as.integer(format(price_days, format)))
  expected <- unname(diff(log(price_matrix)))
  expect_equal(unname(log_returns(coded("%y%m%d")[60:1, ])), expected)
  expect_equal(unname(log_returns(price_table(1:60)[60:1, ])), expected)
  expect_error(
    log_returns(coded("%d%m%y")), "column \"Date\", row \\d+: .* is not a date"
  )
  expect_price_returns(cbind(price_table(), Month = as.POSIXlt(price_days)$mon))
})
