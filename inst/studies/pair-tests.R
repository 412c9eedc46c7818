# Size and power of the tests for pair copulas, and the accuracy of the score
# method beside table 4.10 of Belgorodski (2010).
#
#   Rscript inst/studies/pair-tests.R [part ...]
#
# The parts are fit, large, comparison and score.
library(rtvine)
options(rtvine.cores = 1)

# The mean of `outcome(u)` over samples from `copula`, in per cent.
percent <- function(samples, n, copula, outcome) {
  outcomes <- replicate(samples, outcome(BiCopSim(n, copula)))
  round(100 * rowMeans(outcomes), 1)
}

rejections <- function(tests) {
  values <- unlist(tests)
  values[grepl("p.value", names(values), fixed = TRUE)] <= 0.05
}

fit_tests <- function(family) {
  methods <- c("white", "kendall", "l2", "breymann", "berg", "ecp", "ecp2")
  function(u) {
    u <- pobs(u)
    rejections(lapply(stats::setNames(nm = methods), function(method) {
      BiCopGofTest(u[, 1], u[, 2], family, method = method, B = 59)
    }))
  }
}

# The family under test, and the one that gives the data for its power.
rivals <- c(Gumbel = "Frank", Frank = "Clayton", Cot = "Gumbel")

fit_part <- function() {
  columns <- lapply(stats::setNames(nm = names(rivals)), function(family) {
    tests <- fit_tests(family)
    data.frame(
      size = percent(1000, 150, BiCop(family, tau = 0.5), tests),
      power = percent(200, 150, BiCop(rivals[[family]], tau = 0.5), tests)
    )
  })
  do.call(cbind, columns)
}

large_part <- function() {
  vapply(names(rivals), function(family) {
    percent(50, 1000, BiCop(rivals[[family]], tau = 0.5), fit_tests(family))
  }, numeric(10))
}

# A radially symmetric copula is as far from Gumbel's as from its survival form.
comparison_part <- function() {
  given <- lapply(c(4, 14), BiCop, par = 1.85)
  tests <- function(u) {
    fitted <- lapply(c(4, 14), BiCopEst, u1 = u[, 1], u2 = u[, 2])
    rejects <- function(test) {
      vapply(list(given = given, fitted = fitted), function(pair) {
        test(u[, 1], u[, 2], pair[[1]], pair[[2]])$p.value <= 0.05
      }, logical(1))
    }
    c(Vuong = rejects(BiCopVuongTest), Clarke = rejects(BiCopClarkeTest))
  }
  data.frame(
    size = percent(2000, 500, BiCop("Frank", tau = 0.5), tests),
    power = percent(200, 500, BiCop("Gumbel", tau = 0.5), tests)
  )
}

candidates <- BiCopName(c("N", "Plackett", "F", "G", "C", "t", "BB1", "BB7"))

# Scores by Vuong's test with Schwarz's correction, for any fits.
vuong_scores <- function(u, fits) {
  n <- nrow(u)
  rows <- vapply(fits, function(fit) {
    BiCopPDF(u[, 1], u[, 2], fit, log = TRUE) - fit$npars * log(n) / (2 * n)
  }, numeric(n))
  spread <- stats::cov(rows)
  z <- outer(colSums(rows), colSums(rows), "-") /
    sqrt(n * (outer(diag(spread), diag(spread), "+") - 2 * spread))
  rowSums(sign(z) * (abs(z) > stats::qnorm(0.975)), na.rm = TRUE)
}

score_outcomes <- function(truth) {
  place <- match(truth$family, candidates)
  standing <- function(scores) {
    lead <- scores[[place]] - max(scores[-place])
    c(better = lead > 0, equivalent = lead == 0, worse = lead < 0)
  }
  function(u) {
    ours <- BiCopVuongClarke(u[, 1], u[, 2], candidates, "Schwarz", 0.05, FALSE)
    # The thesis inverts tau where a family has one parameter.
    fits <- suppressWarnings(Map(
      function(family, method) BiCopEst(u[, 1], u[, 2], family, method),
      candidates, rep(c("itau", "mle"), c(5, 3))
    ))
    pick <- BiCopSelect(u[, 1], u[, 2], candidates, "score", rotations = FALSE)
    c(
      mle = standing(ours["Vuong", as.character(candidates)]),
      itau = standing(vuong_scores(u, fits)),
      true = standing(vuong_scores(u, replace(fits, place, list(truth)))),
      selected = pick$family == truth$family
    )
  }
}

score_part <- function() {
  vapply(candidates[1:5], function(family) {
    truth <- BiCop(family, tau = 0.5)
    percent(1000, 1000, truth, score_outcomes(truth))
  }, numeric(10))
}

parts <- list(
  fit = fit_part, large = large_part, comparison = comparison_part,
  score = score_part
)
chosen <- commandArgs(trailingOnly = TRUE)
for (name in if (length(chosen) > 0) chosen else names(parts)) {
  set.seed(1)
  print(parts[[name]]())
}
