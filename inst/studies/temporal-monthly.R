# The comparison of Krueger (2018), on monthly returns of five stock indices
# from 2007 to 2015: temporal vines of order 2 and a Gaussian VAR(2), by BIC and
# by the CRPS of forecasts one month ahead.
#
#   Rscript inst/studies/temporal-monthly.R
library(rtvine)
source(system.file("bench", "data.R", package = "rtvine"))

prices <- five_index_prices()
month <- substr(rownames(prices), 1, 7)
closes <- !duplicated(month, fromLast = TRUE) & month >= "2006-12"
returns <- 100 * diff(log(prices[closes, ]))

margins <- margin_spec("constant", dist = "sstd")
vines <- list(
  "R-T-vine, by tau" = list(p = 2),
  "R-T-vine, by BIC" = list(p = 2, search = "criterion"),
  "Generalised M-vine" = list(p = 2, type = "GMVine", search = "criterion"),
  "M-vine" = list(p = 2, type = "MVine", search = "criterion"),
  "Gaussian vine" = list(p = 2, familyset = 1),
  "Vine without lags" = list(p = 0)
)

# The Gaussian vine is a VAR of the normal scores. With normal margins it is the
# VAR of the returns, whose exact likelihood is on the scale of the others.
fits <- lapply(vines, function(settings) {
  do.call(rtvine, c(list(returns, margins), settings))
})
fits[["Gaussian VAR(2)"]] <- rtvine(
  returns, margin_spec("constant", dist = "norm"), p = 2, familyset = 1
)
cat(nrow(returns), "months\n")
print(compare_models(fits), digits = 5)
print(compare_models(lapply(fits[names(vines)], `[[`, "copula")), digits = 5)

# Growing windows from 72 months on, with each model chosen anew every 3 months.
forecasts <- lapply(
  c(vines, list("Gaussian VAR(2)" = list(p = 2, model = "var"))),
  function(settings) {
    shared <- list(
      returns, window = 72, refit = 3, growing = TRUE, margins = margins,
      unit = "percent", seed = 1
    )
    do.call(backtest, c(shared, settings))
  }
)
against <- function(baseline) {
  vapply(names(forecasts), function(model) {
    if (model == baseline) {
      return(NA_real_)
    }
    diebold_mariano(forecasts[[model]], forecasts[[baseline]])$p.value
  }, numeric(1))
}
mean_score <- function(score) {
  vapply(forecasts, function(result) mean(result$scores[[score]]), numeric(1))
}
print(
  data.frame(
    crps = mean_score("crps"), energy = mean_score("energy"),
    p.var = against("Gaussian VAR(2)"), p.no.lags = against("Vine without lags")
  ),
  digits = 4
)
