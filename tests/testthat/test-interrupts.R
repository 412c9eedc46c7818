test_that("an interrupt stops long calls and leaves R usable", {
  skip_on_os("windows")
  skip_on_cran()
  set.seed(1)
  wide <- pobs(matrix(rnorm(2000 * 150), 2000) + rnorm(2000))
  vine <- D2RVine(1:100, rep(9, 4950), rep(1.2, 4950), rep(0.3, 4950))
  # Each would run for minutes.
  jobs <- list(
    function(cores) RVineStructureSelect(wide, "all", cores = cores),
    function(cores) RVineSim(3e5, vine),
    function(cores) RTVineStructureSelect(wide[, 1:40], 10, "all")
  )
  for (job in jobs) {
    for (cores in 1:2) {
      started <- withr::local_tempfile()
      child <- parallel::mcparallel({
        options(rtvine.cores = cores)
        outcome <- tryCatch(
          list(file.create(started), job(cores)),
          interrupt = function(e) "interrupted"
        )
        list(outcome, RVineStructureSelect(wide[, 1:3], 1, cores = 2)$logLik)
      })
      while (!file.exists(started)) Sys.sleep(0.02)
      Sys.sleep(0.5)
      tools::pskill(child$pid, tools::SIGINT)
      result <- parallel::mccollect(child, wait = FALSE, timeout = 30)[[1]]
      if (is.null(result)) tools::pskill(child$pid, tools::SIGKILL)
      expect_identical(
        result,
        list("interrupted", RVineStructureSelect(wide[, 1:3], 1)$logLik)
      )
    }
  }
})
