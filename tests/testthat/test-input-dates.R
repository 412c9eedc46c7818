test_that("the calendar agrees with R's over three centuries", {
  days <- as.Date("1799-12-01") + seq(0, 110000, by = 7)
  parts <- as.POSIXlt(days)
  expect_equal(
    civil_days(parts$year + 1900, parts$mon + 1, parts$mday), as.double(days)
  )
  expect_equal(
    civil_days(c(1900, 2000, 2024, 2024), c(2, 2, 13, 4), c(29, 29, 1, 31)),
    c(NA, 11016, NA, NA)
  )
})

test_that("dates are read in the usual spellings, in either direction", {
  withr::local_locale(LC_TIME = "C")
  layouts <- c(
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y",
    "%d.%m.%Y", "%d-%m-%Y", "%m-%d-%Y", "%d/%m/%y", "%m/%d/%y", "%d.%m.%y",
    "%y-%m-%d", "%d %b %Y", "%d-%b-%y", "%d%b%Y", "%b %d, %Y", "%B %d %Y",
    "%a, %d %b %Y", "%A, %B %d, %Y", "%Y-%b-%d", "%Y-%m-%d 00:00:00",
    "%Y-%m-%dT00:00:00Z", "%Y-%m-%d 00:00:00-05:00", "%m/%d/%Y 12:00 AM",
    " %Y-%m-%d "
  )
  for (layout in layouts) {
    table <- price_table(format(price_days, layout))
    expect_price_returns(table)
    expect_price_returns(table[60:1, ])
  }
  unpadded <- gsub("\\b0", "", format(price_days, "%m/%d/%Y"))
  expect_price_returns(price_table(factor(unpadded)))
})

test_that("other languages and coarser periods are read", {
  read <- function(...) format(read_dates(c(...), stop))
  expect_identical(
    read("3. M\u00e4rz 2024", "1er ao\u00fbt 2024", "5 de enero de 2024"),
    c("2024-03-03", "2024-08-01", "2024-01-05")
  )
  expect_identical(read("2024\u5e741\u670831\u65e5"), "2024-01-31")
  expect_identical(read("March 2nd, 2024"), "2024-03-02")
  expect_identical(
    read("2024-02", "2024M03", "Apr 2024", "05/2024", "2024 Q3"),
    sprintf("2024-%02d-01", c(2:5, 7))
  )
  expect_identical(read("13/1/62", "14/1/05"), c("1962-01-13", "2005-01-14"))
})

test_that("times of day and zones are kept", {
  text <- c("2024-01-02 9:30", "2024-01-02 1:05:30 PM", "2024-01-02T18:00+01")
  expect_equal(
    read_dates(text, stop),
    as.POSIXct("2024-01-02", "UTC") + c(9.5 * 3600, 47130, 17 * 3600)
  )
})

test_that("day and month that cannot be told apart are an error", {
  months <- seq(as.Date("2015-01-01"), by = "month", length.out = 60)
  expect_error(
    log_returns(price_table(format(months, "%d/%m/%Y"))),
    "column \"Date\", row 2: \"01/02/2015\" is ambiguous.*as.Date"
  )
  returns <- log_returns(price_table(format(months, "%d.%m.%Y")))
  expect_identical(rownames(returns), format(months[-1]))
})

test_that("a date that breaks the column's spelling is named", {
  dates <- format(price_days, "%d/%m/%Y")
  with_date <- function(date) price_table(replace(dates, 30, date))
  expect_error(
    log_returns(with_date("01/13/2024")), "row 30: .* has the month first"
  )
  expect_error(
    log_returns(with_date("31/02/2024")), "row 30: \"31/02/2024\" is not a date"
  )
  expect_error(log_returns(with_date("Total")), "row 30: \"Total\" is not a")
  expect_error(log_returns(with_date("")), "row 30: the date is missing")
})
