# The data of the benchmarks and studies, from the package qrmdata (Hofert,
# Hornik and McNeil). Matrices have the dates as row names.

# Closing prices to four decimals, as quoted: qrmdata's further digits are the
# noise of single precision.
qrmdata_prices <- function(name, years) {
  loadNamespace("xts")
  store <- new.env()
  utils::data(list = name, package = "qrmdata", envir = store)
  prices <- store[[name]][years]
  values <- round(zoo::coredata(prices), 4)
  rownames(values) <- format(zoo::index(prices))
  values
}

# A row for each day on which some index traded, with NA on holidays.
index_prices <- function(names = c(
                           "DAX", "SP500", "FTSE", "NIKKEI", "SMI", "CAC",
                           "HSI", "SSEC"
                         )) {
  prices <- lapply(names, qrmdata_prices, "2000/2015")
  days <- sort(unique(unlist(lapply(prices, rownames))))
  table <- vapply(
    prices, function(x) x[match(days, rownames(x)), 1], numeric(length(days))
  )
  dimnames(table) <- list(days, names)
  table
}

five_index_prices <- function() {
  prices <- index_prices(c("DAX", "SP500", "FTSE", "NIKKEI", "SMI"))
  prices[stats::complete.cases(prices), ]
}

# 3,742 log returns between the days from 2000 to 2015 on which all five traded.
five_indices <- function() diff(log(five_index_prices()))

# 1,761 log returns of the 30 Dow Jones stocks, 2009 to 2015.
dow_jones <- function() diff(log(qrmdata_prices("DJ_const", "2009/2015")))

# Eight indices and 30 stocks, each over its own trading days: a named list.
all_series <- function() {
  indices <- asplit(index_prices(), 2)
  c(
    lapply(indices, function(prices) diff(log(c(prices)[!is.na(prices)]))),
    lapply(asplit(dow_jones(), 2), c)
  )
}
