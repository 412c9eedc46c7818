# What the coefficients of a margin imply: persistence, long-run levels and
# forecasts of mean and variance.

# The coefficients of one kind, such as "ar", padded with zeros to `size`.
lag_terms <- function(fit, kind, size = NULL) {
  chosen <- grepl(sprintf("^%s[0-9]", kind), names(fit$coefficients))
  terms <- unname(fit$coefficients[chosen])
  if (is.null(size)) terms else c(terms, numeric(size - length(terms)))
}

# The expected variance, or for EGARCH its logarithm, is an autoregression with
# these coefficients.
variance_terms <- function(fit) {
  terms <- function(kind) lag_terms(fit, kind, max(fit$spec$order))
  switch(fit$spec$variance,
    egarch = terms("beta"),
    gjr = terms("alpha") + terms("beta") + cpp_loss_share(fit) * terms("gamma"),
    terms("alpha") + terms("beta")
  )
}

# The factor by which an autoregression forgets its start at each step.
decay_rate <- function(terms) {
  max(0, 1 / Mod(polyroot(c(1, -terms))))
}

margin_dynamics <- function(fit) {
  ar <- lag_terms(fit, "ar")
  terms <- variance_terms(fit)
  rates <- c(mean = decay_rate(ar), variance = decay_rate(terms))
  stationary <- rates < 1
  level <- fit$coefficients[["omega"]] / (1 - sum(terms))
  variance <- if (fit$spec$variance == "egarch") exp(level) else level
  centre <- fit$coefficients[["mu"]] / (1 - sum(ar))
  list(
    persistence = sum(terms), rates = rates, stationary = stationary,
    half.life = if (stationary[[2]]) log(0.5) / log(rates[[2]]) else Inf,
    mean = if (stationary[[1]]) centre else NA,
    sigma = if (stationary[[2]]) sqrt(variance) else Inf
  )
}

#' Forecast the mean and volatility of one series
#'
#' The forecasts follow from the coefficients, without simulation.
#'
#' The interval scales the quantiles of the innovations by `se`. That is exact
#' at the first step and an approximation after it; [predict.rtvine()] gives the
#' whole predictive distribution, for one series too. An EGARCH variance has no
#' finite mean under t innovations, so its forecast averages over 2,048 evenly
#' spaced quantiles of the innovations.
#'
#' @inheritParams filter_margin
#' @param n.ahead Integer: the number of steps, up to 100,000.
#' @param level Number in (0, 1): the probability of the interval.
#' @param newdata `NULL`, or observations that follow the fitted sample. The
#'   forecast starts after them, and nothing is refitted.
#' @param ... Unused.
#' @return A data frame with a row for each `step`: the expected value `mean`;
#'   `sigma`, the root of the expected conditional variance; `se`, the standard
#'   deviation of the forecast error, which exceeds `sigma` under an ARMA mean;
#'   and the interval from `lower` to `upper`.
#' @examples
#' fit <- fit_margin(log_returns(EuStockMarkets)[, "DAX"])
#' predict(fit, n.ahead = 5)
#' @importFrom stats predict
#' @export
predict.rtvine_margin <- function(object, n.ahead = 1, level = 0.95,
                                  newdata = NULL, ...) {
  check_margin(object, "object")
  refuse_dots("predict", ...)
  steps <- check_count(n.ahead, "n.ahead", 1, 1e5)
  level <- check_number(level, "level", 0, 1, open = TRUE)
  if (!is.null(newdata)) {
    values <- margin_newdata(object, newdata)$values
    object <- advance_margins(list(object), values)$margins[[1]]
  }
  moments <- cpp_margin_moments(object, steps)
  bounds <- cpp_margin_quantiles(object, c(1, -1) * (1 - level) / 2)
  data.frame(
    step = seq_len(steps), moments,
    lower = moments$mean + bounds[1] * moments$se,
    upper = moments$mean + bounds[2] * moments$se
  )
}
