dax_returns <- function() {
  diff(log(as.numeric(EuStockMarkets[, "DAX"])))
}

dem2gbp_returns <- function() {
  testthat::skip_if_not_installed("fGarch")
  data <- new.env()
  utils::data("dem2gbp", package = "fGarch", envir = data)
  data$dem2gbp[[1]]
}

margin_dists <- c("norm", "snorm", "std", "sstd", "ged", "sged")

# A d, p or q function of a margin's innovations, from this package or fGarch.
innovation_function <- function(prefix, dist, coef, package = "rtvine") {
  fun <- getExportedValue(
    if (dist == "norm") "stats" else package, paste0(prefix, dist)
  )
  parameters <- c(nu = unname(coef["shape"]), xi = unname(coef["skew"]))
  function(x) do.call(fun, c(list(x), parameters[!is.na(parameters)]))
}

# The recursions of ?margin_spec in plain R. The start-up values come from the
# first `fitted` rows.
reference_filter <- function(x, spec, coef, fitted = length(x)) {
  terms <- function(kind) coef[grepl(paste0("^", kind, "[0-9]"), names(coef))]
  lagged <- function(kind, values, t) {
    sum(terms(kind) * values[t - seq_along(terms(kind))])
  }
  e <- level <- size <- sign <- numeric(length(x))
  for (t in (max(spec$arma) + 1):length(x)) {
    e[t] <- x[t] - coef[["mu"]] - lagged("ar", x, t) - lagged("ma", e, t)
  }
  egarch <- spec$variance == "egarch"
  square <- mean(e[seq_len(fitted)]^2)
  start <- if (egarch) {
    sum(terms("beta")) * log(square)
  } else {
    sum(terms("alpha"), terms("gamma") / 2, terms("beta")) * square
  }
  for (t in seq_along(x)) {
    level[t] <- coef[["omega"]] + if (t <= max(spec$order)) {
      start
    } else {
      lagged("alpha", size, t) + lagged("gamma", sign, t) +
        lagged("beta", level, t)
    }
    z <- e[t] * exp(-level[t] / 2)
    size[t] <- if (egarch) abs(z) - sqrt(2 / pi) else e[t]^2
    sign[t] <- if (egarch) z else min(e[t], 0)^2
  }
  list(residuals = e, sigma = if (egarch) exp(level / 2) else sqrt(level))
}

# A model of returns in per cent with every kind of coefficient, not fitted.
example_margin <- function(variance, dist = "sstd", order = c(2, 2),
                           arma = c(2, 1)) {
  spec <- margin_spec(variance, order, arma, dist)
  values <- c(
    mu = 0.04, ar1 = 0.3, ar2 = -0.1, ma1 = -0.2, omega = 0.05, alpha1 = 0.06,
    alpha2 = 0.03, gamma1 = 0.05, gamma2 = -0.02, beta1 = 0.5, beta2 = 0.3,
    skew = 0.85, shape = if (grepl("ged", dist)) 1.5 else 6
  )
  if (variance == "constant") {
    values[["omega"]] <- 1
  }
  list(spec = spec, coefficients = values[coefficient_names(spec)])
}

# The Tails of the fitted sample under other coefficients.
margin_tails_at <- function(fit, coefficients) {
  fit$coefficients[] <- coefficients
  with_filter(fit)$tails
}
