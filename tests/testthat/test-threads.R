returns <- log_returns(EuStockMarkets)
ranks <- pobs(returns)

# One job for each place that starts threads.
threaded_jobs <- function(cores) {
  withr::local_options(rtvine.cores = cores)
  set.seed(1)
  fit <- rtvine(returns, p = 1, familyset = 1:5)
  forecast <- predict(fit, n.ahead = 3, nsim = 3000)
  vine <- RVineStructureSelect(ranks, familyset = 1:4, cores = cores)
  draws <- RVineSim(5000, vine)
  list(
    pair = coef(BiCopSelect(ranks[, 1], ranks[, 2], "all")),
    test = BiCopGofTest(
      ranks[1:200, 1], ranks[1:200, 2], 4,
      method = "kendall", B = 20
    ),
    tau = TauMatrix(ranks),
    fit = coef(fit),
    forecast = forecast$draws,
    score = score_forecast(forecast, returns[1:3, ]),
    draws = draws,
    likelihood = RVineLogLik(draws, vine)$loglik,
    joint = RVineMLE(ranks, vine)$value,
    search = RTVineStructureSelect(
      ranks[1:300, ], 1, 1:3,
      search = "criterion"
    )$BIC,
    moving = RVineCopSelect(
      ranks[1:500, ], c(1, 4), vine$Matrix,
      dynamic = TRUE, cores = cores
    )$logLik
  )
}

test_that("results are identical on any number of threads", {
  alone <- threaded_jobs(1)
  expect_identical(threaded_jobs(2), alone)
  expect_identical(threaded_jobs(6), alone)
})

test_that("forked processes can fit after threads ran in the parent", {
  skip_on_os("windows")
  skip_on_cran()
  fit <- function(rows) {
    coef(rtvine(returns[rows, ], p = 1, familyset = 1:4, cores = 2))
  }
  windows <- list(1:600, 601:1200)
  here <- lapply(windows, fit)
  expect_identical(parallel::mclapply(windows, fit, mc.cores = 2), here)
})

test_that("the default number of threads heeds the limit of R CMD check", {
  withr::local_envvar(`_R_CHECK_PACKAGE_NAME_` = NA)
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = "TRUE")
  expect_identical(default_cores(8L), 2L)
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = "false")
  expect_identical(default_cores(8L), 8L)
})

test_that("`cores = NULL` follows the option, and else the machine", {
  withr::local_options(rtvine.cores = 7)
  expect_identical(check_cores(NULL), 7L)
  expect_identical(vine_control()$cores, 7L)
  withr::local_options(rtvine.cores = NULL)
  expect_identical(check_cores(NULL), default_cores())
})
