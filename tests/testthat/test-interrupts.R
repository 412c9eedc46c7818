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
  small_fit <- function() RVineStructureSelect(wide[, 1:3], 1, cores = 2)$logLik
  before <- small_fit()
  parent <- Sys.getpid()
  for (job in jobs) {
    for (cores in 1:2) {
      withr::local_options(rtvine.cores = cores)
      sender <- parallel::mcparallel({
        Sys.sleep(1)
        tools::pskill(parent, tools::SIGINT)
      })
      outcome <- tryCatch(job(cores), interrupt = function(e) "interrupted")
      parallel::mccollect(sender)
      expect_identical(outcome, "interrupted")
      expect_identical(small_fit(), before)
    }
  }
})
