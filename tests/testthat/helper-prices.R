# Sixty weekdays of real prices, and the returns that every form of them gives.
price_days <- local({
  days <- as.Date("2023-12-04") + 0:83
  days[as.POSIXlt(days)$wday %in% 1:5]
})

price_matrix <- round(unclass(EuStockMarkets)[1:60, 1:3], 2)

price_table <- function(dates = price_days) {
  data.frame(Date = dates, price_matrix)
}

price_returns <- diff(log(price_matrix))
rownames(price_returns) <- format(price_days[-1])

expect_price_returns <- function(prices) {
  testthat::expect_equal(suppressMessages(log_returns(prices)), price_returns)
}

# The prices as text, with the given marks.
price_text <- function(big = "", decimal = ".") {
  table <- price_table()
  table[-1] <- lapply(
    table[-1], formatC,
    format = "f", digits = 2, big.mark = big, decimal.mark = decimal
  )
  table
}
