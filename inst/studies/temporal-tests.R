# Size and power of the Vuong and Clarke tests between temporal vines, beside
# the same tests with the variance of independent rows.
#
#   Rscript inst/studies/temporal-tests.R [samples]
library(rtvine)
options(rtvine.cores = 1)

arguments <- commandArgs(trailingOnly = TRUE)
samples <- if (length(arguments) > 0) as.integer(arguments[1]) else 2000
rows <- 1000

chain <- function(family, tau) {
  RTVineMatrix(matrix(1), 1, family = family, par = BiCopTau2Par(family, tau))
}

both_tests <- function(u, rivals, B) {
  c(
    vuong = RTVineVuongTest(u, rivals[[1]], rivals[[2]], B)$p.value,
    clarke = RTVineClarkeTest(u, rivals[[1]], rivals[[2]], B)$p.value
  )
}

p_values <- function(u, rivals) {
  by_row <- function(model) RTVineLogLik(u, model, separate = TRUE)$loglik[-1]
  differences <- by_row(rivals[[1]]) - by_row(rivals[[2]])
  ranks <- pobs(u)
  fits <- lapply(rivals, RTVineSeqEst, data = ranks)
  c(
    given = both_tests(u, rivals, 0),
    independent.vuong = stats::t.test(differences)$p.value,
    independent.clarke =
      stats::binom.test(sum(differences > 0), rows - 1)$p.value,
    fitted = both_tests(ranks, fits, 0),
    bootstrap = both_tests(ranks, fits, 39)
  )
}

# The rivals are a Gumbel and a survival Gumbel chain. By symmetry they are
# equally far from a Gaussian chain.
rejections <- function(truth, tau, count) {
  paths <- RTVineSim(rows, chain(truth, tau), paths = count)
  results <- apply(paths, 3, p_values, lapply(c(4, 14), chain, tau))
  100 * rowMeans(results <= 0.05)
}

set.seed(1)
taus <- c(0.1, 0.4, 0.7)
names(taus) <- paste("tau", taus)
cat("Size in %, on Gaussian chains\n")
print(vapply(taus, rejections, numeric(8), truth = 1, count = samples))
cat("Power in %, on Gumbel chains\n")
print(vapply(taus, rejections, numeric(8), truth = 4, count = samples %/% 10))
