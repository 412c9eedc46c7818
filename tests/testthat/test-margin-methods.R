x <- dax_returns()
dated <- data.frame(day = as.Date("2001-01-01") + seq_along(x), DAX = x)
fit <- fit_margin(dated, margin_spec(arma = c(1, 0)))

test_that("the parts of a fit add up, and keep their dates", {
  expect_equal(unname(fitted(fit) + residuals(fit)), x)
  expect_equal(residuals(fit, standardize = TRUE), residuals(fit) / sigma(fit))
  expect_equal(names(sigma(fit))[1], "2001-01-02")
  table <- as.data.frame(fit)
  expect_equal(table$time, dated$day)
  expect_equal(table$pit, innovation_function("p", "sstd", coef(fit))(table$z))
  expect_equal(BIC(fit), -2 * fit$logLik + 7 * log(1859))
  expect_equal(nobs(fit), 1859)
})

test_that("update changes the model or the data", {
  expect_equal(
    update(fit, dist = "std"),
    fit_margin(dated, margin_spec(arma = c(1, 0), dist = "std"))
  )
  constant <- update(fit, variance = "constant")
  expect_equal(update(constant, variance = "garch"), fit)
  expect_equal(nobs(update(fit, x[1:500])), 500)
  expect_error(update(fit, shape = 4), "among variance, order")
})

test_that("print and summary name the series and the model", {
  expect_output(print(fit), "Margin of DAX: AR\\(1\\)-GARCH\\(1,1\\), skewed t")
  expect_output(print(summary(fit, robust = TRUE)), "Robust.*is stationary")
  expect_equal(
    coef(summary(fit))[, "Std. Error"], sqrt(diag(vcov(fit)))
  )
})

test_that("plots draw each panel and restore the device", {
  withr::local_pdf(NULL)
  before <- par("mfrow", "mar")
  expect_invisible(plot(fit))
  expect_equal(par("mfrow", "mar"), before)
  plot(fit, "pacf.squares", lags = 12)
  expect_equal(mean(par("usr")[1:2]), 6.5)
  expect_error(plot(fit, "density"), "`which` must be among")
})

test_that("a misspelt argument or a step back in time is refused", {
  days <- as.Date("2020-01-01") + 1:300
  x <- data.frame(days, DAX = log_returns(EuStockMarkets)[1:300, "DAX"])
  fit <- fit_margin(x[1:250, ])
  expect_error(predict(fit, h = 5), "no argument `h`")
  expect_error(vcov(fit, method = "bootstrap"), "no argument `method`")
  expect_error(confint(fit, method = "bootstrap"), "no argument `method`")
  expect_error(residuals(fit, standardise = TRUE), "no argument `standardise`")
  expect_error(simulate(fit, n.sim = 10), "no argument `n.sim`")
  expect_error(predict(fit, newdata = x), "must follow the data")
  expect_error(filter_margin(fit, x[250:300, ]), "must follow the data")
  expect_identical(filter_margin(fit, x[251:300, ])$time, days[251:300])
})
