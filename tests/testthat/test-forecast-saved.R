# The fixture is a fit of format version 1 to the first 150 returns of the DAX
# and the SMI, with figures that it gave when it was saved.
saved <- readRDS(test_path("fixtures", "rtvine-format-1.rds"))

test_that("a saved fit of format version 1 gives its figures", {
  fit <- saved$fit
  expect_identical(fit$format.version, 1L)
  expect_equal(lapply(fit$margins, predict, 3), saved$moments)
  expect_equal(residuals(fit, "rosenblatt"), saved$rosenblatt)
  set.seed(1)
  fc <- predict(fit, 2, 20000)
  expect_lt(max(abs(fc$median - saved$median) / fc$sd), 0.04)
})

test_that("a fit forecasts identically in a new process", {
  skip_on_cran()
  files <- withr::local_tempfile(fileext = c(".rds", ".R"))
  fit <- small_fit()
  saveRDS(fit, files[1])
  code <- bquote({
    library(rtvine, lib.loc = .(.libPaths()))
    set.seed(1)
    saveRDS(predict(readRDS(.(files[1])), 3, 100), .(files[1]))
  })
  writeLines(deparse(code), files[2])
  system2(file.path(R.home("bin"), "Rscript"), shQuote(files[2]))
  set.seed(1)
  expect_identical(readRDS(files[1]), predict(fit, 3, 100))
})
