# Finds the time index of a table: in its container, a column or the row names.

is_time <- function(x) inherits(x, c("Date", "POSIXt"))

has_time_title <- function(title) {
  words <- "date|datum|data|fecha|time|timestamp|zeit|day|tag|month|year|period"
  grepl(sprintf("(^|[^a-z])(%s)s?$", words), tolower(title), perl = TRUE)
}

time_columns <- function(columns) {
  found <- Map(function(column, title) {
    if (is.character(column) && looks_like_dates(column)) {
      return(TRUE)
    }
    if (is.character(column)) column <- whole_numbers(column)
    is_time(column) || !is.null(numeric_time_unit(column, title))
  }, columns, names(columns))
  as.logical(unlist(found))
}

# How a column of numbers counts time, or NULL if it does not. Numbers that
# could be prices need a telling name or a long run in one direction.
numeric_time_unit <- function(x, title) {
  if (!is.numeric(x) || isTRUE(x[1] < 1000)) {
    return(NULL)
  }
  x <- x[is.finite(x)]
  if (length(x) == 0) {
    return(NULL)
  }
  titled <- has_time_title(title)
  between <- function(low, high) min(x) >= low && max(x) < high
  ordered <- titled || (length(x) >= 50 && is_monotone(unique(x)))
  whole <- all(x == floor(x))
  gaps <- abs(diff(x))
  even <- all(abs(gaps - gaps[1]) < 1e-3 * gaps[1])
  # Row numbers never skip a weekend.
  counted <- !titled && all(gaps == 1)
  units <- c(
    yyyymmdd = whole && is_yyyymmdd(x, titled),
    yyyymm = whole && between(170001, 220013) && all((x %% 100) %in% 1:12),
    spreadsheet = between(1e4, 73051) && (titled || whole) && !counted,
    seconds = between(1e8, 7e9) && whole,
    milliseconds = between(1e11, 7e12) && whole,
    years = between(1700, 2200) && (titled || even) && !counted
  )
  if (!ordered) units <- units["yyyymmdd"]
  if (any(units)) names(units)[units][1]
}

# A few impossible dates among many do not make the column a series.
is_yyyymmdd <- function(x, titled) {
  valid <- x >= 17000101 & x <= 22001231 &
    ((x %/% 100) %% 100) %in% 1:12 & (x %% 100) %in% 1:31
  mean(valid) > if (titled) 0.5 else 0.75
}

numeric_time <- function(x, unit) {
  switch(unit,
    yyyymmdd = .Date(civil_days(x %/% 1e4, (x %/% 100) %% 100, x %% 100)),
    yyyymm = .Date(civil_days(x %/% 100, x %% 100, 1)),
    spreadsheet = .POSIXct(round((x - 25569) * 86400), "UTC"),
    seconds = .POSIXct(x, "UTC"),
    milliseconds = .POSIXct(x / 1000, "UTC"),
    years = x
  )
}

# Moves the dates out of `columns` into `time`, and notes their `dated_by`.
extract_time <- function(table, name) {
  table$columns <- join_calendar_columns(table$columns)
  dated <- time_columns(table$columns)
  sources <- table$columns[dated]
  table$columns <- table$columns[!dated]
  if (length(sources) == 0 && !is.null(table$index)) {
    sources <- list(index = table$index)
  } else if (length(sources) == 0 && looks_like_dates(table$labels)) {
    sources <- list("row names" = table$labels)
  }
  if (length(sources) == 0) {
    return(table)
  }
  times <- Map(read_time, sources, names(sources), list(table$row), name)
  check_same_times(times, table$row, name)
  table$dated_by <- names(times)[1]
  table[["time"]] <- times[[1]]
  add_clock_column(table)
}

join_calendar_columns <- function(columns) {
  parts <- match(c("year", "month", "day"), tolower(names(columns)))
  if (anyNA(parts[1:2])) {
    return(columns)
  }
  parts <- parts[!is.na(parts)]
  joined <- do.call(paste, c(unname(columns[parts]), sep = "-"))
  if (!looks_like_dates(joined)) {
    return(columns)
  }
  rest <- columns[-parts]
  if (any(time_columns(rest))) {
    return(rest)
  }
  c(stats::setNames(list(joined), toString(names(columns)[parts])), rest)
}

read_time <- function(column, title, rows, name) {
  fail <- function(i, problem, remedy) {
    stop_cell(name, title, rows[i], problem, remedy)
  }
  time <- column
  if (is.character(column) && looks_like_dates(column)) {
    time <- read_dates(column, fail)
  } else if (!is_time(column)) {
    time <- suppressWarnings(as.double(column))
    unit <- if (title != "index") numeric_time_unit(time, title)
    if (!is.null(unit)) time <- numeric_time(time, unit)
  }
  unread <- which(!is.finite(time))[1]
  if (!is.na(unread)) {
    problem <- if (is_blank(column[unread])) {
      "the date is missing"
    } else {
      sprintf("\"%s\" is not a date", column[unread])
    }
    fail(unread, problem, "Give the row its date, or remove the row.")
  }
  plain_time(time)
}

# Midnight in every row, as readxl gives dates, means days.
plain_time <- function(time) {
  if (inherits(time, "Date")) {
    return(.Date(as.double(time)))
  }
  if (!inherits(time, "POSIXct")) {
    return(time)
  }
  local <- as.POSIXlt(time)
  if (all(local$hour == 0 & local$min == 0 & local$sec == 0)) {
    return(.Date(as.double(as.Date(local))))
  }
  .POSIXct(as.double(time), attr(time, "tzone")[1])
}

check_same_times <- function(times, rows, name) {
  for (j in seq_along(times)[-1]) {
    i <- which(time_labels(times[[j]]) != time_labels(times[[1]]))[1]
    if (!is.na(i)) {
      problem <- sprintf(
        "the date %s differs from %s in column \"%s\"",
        time_labels(times[[j]][i]), time_labels(times[[1]][i]), names(times)[1]
      )
      remedy <- "Keep one column of dates; merge() aligns series by date."
      stop_cell(name, names(times)[j], rows[i], problem, remedy)
    }
  }
}

# A column of times of day beside a column of dates.
add_clock_column <- function(table) {
  is_clock <- vapply(table$columns, function(column) {
    is.character(column) &&
      all(grepl(paste0("^", clock_pattern), column, perl = TRUE))
  }, logical(1))
  if (sum(is_clock) == 1 && inherits(table$time, "Date")) {
    seconds <- clock_seconds(table$columns[[which(is_clock)]])
    if (!anyNA(seconds)) {
      table[["time"]] <- .POSIXct(86400 * as.double(table$time) + seconds, "UTC")
      table$columns <- table$columns[!is_clock]
    }
  }
  table
}
