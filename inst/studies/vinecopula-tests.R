# The statistics of fit on which rtvine and VineCopula differ, on data from the
# model under test. There a statistic must neither grow with the number of rows
# nor depend on their order.
#
#   Rscript inst/studies/vinecopula-tests.R
library(rtvine)

vine <- D2RVine(c(2, 1, 3), c(4, 3, 1), c(1.5, 1, 0.3))
vine <- VineCopula::RVineMatrix(vine$Matrix, vine$family, vine$par, vine$par2)

vine_case <- function(method) {
  list(
    draw = function(n) RVineSim(n, vine),
    statistic = function(u, package) {
      test <- getExportedValue(package, "RVineGofTest")
      test(u, vine, method, "CvM", B = 0)$CvM
    }
  )
}

pair_case <- function(family) {
  list(
    draw = function(n) BiCopSim(n, BiCop(family, tau = 0.5)),
    statistic = function(u, package) {
      test <- getExportedValue(package, "BiCopGofTest")
      test(u[, 1], u[, 2], family, method = "kendall", B = 0)[[1]]
    }
  )
}

# The mean statistic for two sizes, and its mean change when rows are reversed.
behaviour <- function(case, package, samples = 20) {
  set.seed(1)
  data <- lapply(c(200, 1600), function(n) {
    replicate(samples, case$draw(n), simplify = FALSE)
  })
  on <- function(data_sets) vapply(data_sets, case$statistic, 0, package)
  small <- on(data[[1]])
  reversed <- on(lapply(data[[1]], function(u) u[200:1, ]))
  c(
    rows.200 = mean(small), rows.1600 = mean(on(data[[2]])),
    reversal = round(mean(abs(reversed - small)), 6)
  )
}

methods <- c("Breymann", "Berg", "Berg2", "ECP")
cases <- c(
  lapply(stats::setNames(nm = methods), vine_case),
  lapply(c(kendall.Joe = 6, kendall.Gaussian = 1), pair_case)
)
for (package in c("rtvine", "VineCopula")) {
  cat(package, "\n")
  print(signif(t(vapply(cases, behaviour, numeric(3), package)), 2))
}
