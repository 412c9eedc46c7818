# Between the scale of the data and the copula scale. A Tail is a probability u
# kept as u up to 1/2 and as u - 1 above, so that both tails keep their digits.

tail_to_probability <- function(tails) {
  tails + (tails < 0)
}

parametric_tails <- function(fit, z) {
  cpp_innovation_tails(fit, z)
}

# The Tails of standardised residuals, by the margin's own transform.
innovation_tails <- function(fit, z) {
  if (fit$spec$pit == "parametric") {
    return(parametric_tails(fit, z))
  }
  # Equal residuals share their mean rank. Between the residuals of the sample
  # the rank is linear, and beyond them it stays.
  sorted <- fit$empirical
  n <- length(sorted)
  z <- pmin(pmax(z, sorted[1]), sorted[n])
  up_to <- findInterval(z, sorted)
  below <- findInterval(z, sorted, left.open = TRUE)
  between <- up_to + (z - sorted[up_to]) / (sorted[up_to + 1] - sorted[up_to])
  rank <- ifelse(below < up_to, (below + 1 + up_to) / 2, between)
  (rank - (n + 1) * (rank > (n + 1) / 2)) / (n + 1)
}

by_margin <- function(margins, columns) {
  matrix(
    unlist(columns, use.names = FALSE),
    ncol = length(margins), dimnames = list(NULL, names(margins))
  )
}

margin_tails <- function(margins) {
  by_margin(margins, lapply(margins, `[[`, "tails"))
}

# Moves each margin's state over the rows of `newdata`. Gives the margins, and
# for each row its Tails and the mean and sigma that were forecast for it.
advance_margins <- function(margins, newdata) {
  steps <- lapply(seq_along(margins), function(j) {
    step <- cpp_margin_advance(margins[[j]], newdata[, j])
    z <- (newdata[, j] - step$mean) / step$sigma
    step$tails <- innovation_tails(margins[[j]], z)
    step
  })
  for (j in seq_along(margins)) {
    margins[[j]]$state <- steps[[j]]$state
  }
  gather <- function(field) by_margin(margins, lapply(steps, `[[`, field))
  list(
    margins = margins, tails = gather("tails"), mean = gather("mean"),
    sigma = gather("sigma")
  )
}

# Turns an array [steps, series, paths] of Tails into returns that follow each
# margin's state. `given` fixes the first step where it is not NA.
margin_paths <- function(margins, tails, given = NULL, cores = NULL) {
  copy <- tails + 0
  cpp_tails_to_returns(copy, margins, as.double(given), check_cores(cores))
  copy
}

#' Run a fitted margin over new data
#'
#' Carries the mean and variance recursions on through observations that follow
#' the fitted sample. Nothing is refitted, and the forecast for each row uses
#' the rows before it alone.
#'
#' @param object A margin from [fit_margin()].
#' @param newdata The observations after the fitted sample: see [rtvine-data].
#'   Of several series, the one with the margin's name is taken.
#' @return A data frame with a row for each observation: its `time`, where the
#'   data have one; the value `x`; the one-step forecasts `mean` and `sigma`;
#'   the standardised residual `z`; and its probability transform `pit`.
#' @examples
#' dax <- as.numeric(log_returns(EuStockMarkets)[, "DAX"])
#' fit <- fit_margin(dax[1:1500])
#' filtered <- filter_margin(fit, dax[-(1:1500)])
#' head(filtered)
#' mean(filtered$pit < 0.05) # the share of days beyond the 95% value at risk
#' @export
filter_margin <- function(object, newdata) {
  check_margin(object, "object")
  series <- margin_newdata(object, newdata)
  moved <- advance_margins(list(object), series$values)
  filter_table(
    series$time, series$values, moved$mean, moved$sigma, moved$tails
  )
}

margin_newdata <- function(fit, newdata) {
  series <- as_series(newdata, "newdata", kind = "values")
  check_follows(series$time, fit$time, "newdata")
  names <- colnames(series$values)
  if (length(names) == 1) {
    return(series)
  }
  if (!fit$name %in% names) {
    allowed <- sprintf("one series, or have a column \"%s\"", fit$name)
    stop_argument("newdata", allowed, series$values)
  }
  series_columns(series, match(fit$name, names))
}

filter_table <- function(time, x, mean, sigma, tails) {
  columns <- list(
    x = x, mean = mean, sigma = sigma, z = (x - mean) / sigma,
    pit = tail_to_probability(tails)
  )
  dated <- if (!is.null(time)) list(time = time)
  data.frame(c(dated, lapply(columns, as.vector)))
}
