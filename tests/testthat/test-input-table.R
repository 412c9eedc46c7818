test_that("what the common readers make of a file gives the clean returns", {
  skip_if_not_installed("data.table")
  file <- withr::local_tempfile(fileext = ".csv")
  table <- price_text(".", ",")[60:1, ]
  table$Date <- format(table$Date, "%d.%m.%Y")
  rows <- paste0(do.call(paste, c(table, sep = ";")), ";")
  writeLines(
    c("Datum;DAX;SMI;CAC;", append(rows, ";;;;", 20), ";;;;", ";;;;"), file
  )
  expect_price_returns(utils::read.csv2(file))
  expect_price_returns(utils::read.csv2(file, stringsAsFactors = TRUE))
  expect_price_returns(data.table::fread(file))

  utils::write.csv(price_text(","), file)
  expect_price_returns(utils::read.csv(file))
  expect_price_returns(utils::read.csv(file, check.names = FALSE))
  expect_price_returns(utils::read.csv(file, row.names = "Date"))
  expect_price_returns(data.table::fread(file))
})

test_that("row numbers are never a series", {
  for (numbers in list(1:60, 0:59, 60:1, 501:560, 3 * 1:60, paste(1:60))) {
    table <- cbind(price_table(), n = numbers)
    expect_message(log_returns(table), "\"n\".*numbers the rows")
    expect_price_returns(table)
  }
  short <- data.frame(X = 8:10, a = c(5, 7, 6))
  expect_identical(colnames(log_returns(short)), "a")
  expect_error(as_series(data.frame(X = 1:60)), "holds no series")
})

test_that("rows come out oldest first", {
  expect_silent(log_returns(price_table()[60:1, ]))
  shuffled <- price_table()[c(31:60, 1:30), ]
  expect_message(log_returns(shuffled), "Sorted the rows of `prices` by date")
  expect_price_returns(shuffled)
})

test_that("a repeated date names both rows", {
  expect_error(
    log_returns(price_table()[c(1:20, 7, 21:60), ]),
    "column \"Date\", row 21: the date 2023-12-12 is repeated from row 7. Keep"
  )
})

test_that("empty margins are left out, but a lost series is reported", {
  table <- cbind(X = NA, price_table(), X.1 = NA, X.2 = "")
  expect_silent(log_returns(table))
  expect_price_returns(table)
  expect_message(log_returns(cbind(price_table(), Notes = NA)), "\"Notes\"")
  expect_error(
    log_returns(within(price_table(), SMI <- NA)), "\"SMI\" lacks 60 of 60"
  )
})

test_that("an empty row among returns is dropped only if dates vouch for it", {
  dated <- data.frame(Date = price_days[-1], price_returns, row.names = NULL)
  rows <- c(1:10, NA, 11:59, NA)
  expect_identical(nrow(as_series(dated[rows, ])$values), 59L)
  expect_error(
    suppressMessages(as_series(dated[rows, -1])), "row 11: the value is missing"
  )
  dated[10, -1] <- NA
  expect_error(as_series(dated), "row 10 \\(2023-12-18\\)")
})

test_that("a first row that was read as the header gets a warning", {
  lines <- do.call(paste, c(price_table(), sep = ","))
  expect_warning(log_returns(utils::read.csv(text = lines)), "header = FALSE")
})

test_that("a file read with the wrong separator says so", {
  lines <- c("Date;A;B", "2024-01-02;1.5;2.5", "2024-01-03;1.6;2.4")
  expect_error(log_returns(utils::read.csv(text = lines)), "read.csv2")
})

test_that("missing and repeated names are filled in", {
  expect_identical(
    colnames(as_series(cbind(a = 0.1, 0.2, a = 0.3))$values),
    c("a", "V2", "a.1")
  )
  expect_false(as_series(matrix(0.1, 2, 2))$named)
})
