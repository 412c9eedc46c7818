# Size and power of the Vuong and Clarke tests between temporal vines, beside
# the same tests with the variance of independent rows.
#
#   Rscript inst/studies/temporal-tests.R [samples]
library(rtvine)

arguments <- commandArgs(trailingOnly = TRUE)
samples <- if (length(arguments) > 0) as.integer(arguments[1]) else 1000
rows <- 1000

chain <- function(family, tau) {
  RTVineMatrix(matrix(1), 1, family = family, par = BiCopTau2Par(family, tau))
}

p_values <- function(u, first, second) {
  by_row <- function(model) RTVineLogLik(u, model, separate = TRUE)$loglik[-1]
  differences <- by_row(first) - by_row(second)
  c(
    vuong = RTVineVuongTest(u, first, second)$p.value,
    clarke = RTVineClarkeTest(u, first, second)$p.value,
    vuong.independent = stats::t.test(differences)$p.value,
    clarke.independent =
      stats::binom.test(sum(differences > 0), rows - 1)$p.value
  )
}

# The rivals are a Gumbel and a survival Gumbel chain. By symmetry they are
# equally far from a Gaussian chain.
rejections <- function(truth, tau, count) {
  paths <- RTVineSim(rows, chain(truth, tau), paths = count)
  results <- apply(paths, 3, p_values, chain(4, tau), chain(14, tau))
  100 * rowMeans(results < 0.05)
}

set.seed(1)
taus <- c(0.1, 0.4, 0.7)
names(taus) <- paste("tau", taus)
cat("Size in %, on Gaussian chains\n")
print(t(vapply(taus, rejections, numeric(4), truth = 1, count = samples)))
cat("Power in %, on Gumbel chains\n")
print(t(vapply(taus, rejections, numeric(4), truth = 4, count = samples %/% 5)))
