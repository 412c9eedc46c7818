pair_rows <- function(n, copula = BiCop("Gumbel", 2), seed = 2) {
  withr::with_seed(seed, BiCopSim(n, copula))
}

# Runs one call in rtvine and in VineCopula from the same seed, and expects the
# same result, or the same `fields` of it.
expect_as_peer <- function(call, fields = NULL, tolerance = 1e-7) {
  call <- substitute(call)
  caller <- parent.frame()
  results <- lapply(c("rtvine", "VineCopula"), function(package) {
    call[[1]] <- getExportedValue(package, as.character(call[[1]]))
    result <- withr::with_seed(1, suppressWarnings(eval(call, caller)))
    if (is.null(fields)) result else unclass(result)[fields]
  })
  testthat::expect_equal(
    results[[1]], results[[2]],
    tolerance = tolerance, label = deparse1(call)
  )
}

# VineCopula takes a pair copula only if "BiCop" is its one class.
peer_pair <- function(...) structure(BiCop(...), class = "BiCop")

peer_fit_fields <- c(
  "family", "par", "par2", "npars", "familyname", "tau", "nobs", "logLik",
  "AIC", "BIC", "emptau", "p.value.indeptest"
)
