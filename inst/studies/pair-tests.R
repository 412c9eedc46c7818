# Size and power of the tests for pair copulas, and the accuracy of the score
# method beside table 4.10 of Belgorodski (2010).
#
#   Rscript inst/studies/pair-tests.R [part ...]
#
# The parts are fit, large, comparison, score and duels.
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

# A radially symmetric copula is as far from a family as from its survival form.
comparison_part <- function() {
  rates <- function(truth, family, fitted, scale, B, samples = 2000) {
    percent(samples, 500, truth, function(u) {
      u <- scale(u)
      pair <- if (fitted) {
        lapply(family + c(0, 10), function(family) {
          suppressWarnings(BiCopEst(u[, 1], u[, 2], family))
        })
      } else {
        lapply(family + c(0, 10), BiCop, tau = 0.5)
      }
      tests <- list(Vuong = BiCopVuongTest, Clarke = BiCopClarkeTest)
      vapply(tests, function(test) {
        test(u[, 1], u[, 2], pair[[1]], pair[[2]], B)$p.value <= 0.05
      }, logical(1))
    })
  }
  design <- function(...) {
    c(
      frank = rates(BiCop("Frank", tau = 0.5), 4, ...),
      gaussian = rates(BiCop("Gaussian", tau = 0.5), 3, ...),
      power = rates(BiCop("Gumbel", tau = 0.5), 4, ..., samples = 200)
    )
  }
  rbind(
    given = design(FALSE, identity, 0),
    fitted = design(TRUE, identity, 0),
    fitted.bootstrap = design(TRUE, identity, 39),
    ranks = design(TRUE, pobs, 0),
    ranks.bootstrap = design(TRUE, pobs, 39)
  )
}

short_names <- c("N", "Plackett", "F", "G", "C", "t", "BB1", "BB7")
candidates <- stats::setNames(BiCopName(short_names), short_names)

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

# The thesis inverts tau where a family has one parameter.
thesis_fits <- function(u) {
  suppressWarnings(Map(
    function(family, method) BiCopEst(u[, 1], u[, 2], family, method),
    candidates, rep(c("itau", "mle"), c(5, 3))
  ))
}

score_outcomes <- function(truth) {
  place <- match(truth$family, candidates)
  standing <- function(scores) {
    lead <- scores[[place]] - max(scores[-place])
    c(better = lead > 0, equivalent = lead == 0, worse = lead < 0)
  }
  function(known) {
    u <- pobs(known)
    ours <- BiCopVuongClarke(u[, 1], u[, 2], candidates, "Schwarz", 0.05, FALSE)
    pick <- BiCopSelect(u[, 1], u[, 2], candidates, "score", rotations = FALSE)
    c(
      itau = standing(vuong_scores(u, thesis_fits(u))),
      unranked = standing(vuong_scores(known, thesis_fits(known))),
      mle = standing(ours["Vuong", as.character(candidates)]),
      selected = pick$family == truth$family
    )
  }
}

score_part <- function() {
  vapply(candidates[1:5], function(family) {
    truth <- BiCop(family, tau = 0.5)
    percent(4000, 1000, truth, score_outcomes(truth))
  }, numeric(10))
}

# Table 4.3 of the thesis: how often the true copula beats a fitted rival.
duels_part <- function() {
  vapply(candidates[c("N", "G", "C")], function(family) {
    truth <- BiCop(family, tau = 0.5)
    wins <- function(u) {
      vapply(candidates[c("t", "BB1", "BB7")], function(rival_family) {
        rival <- suppressWarnings(BiCopEst(u[, 1], u[, 2], rival_family))
        test <- BiCopVuongTest(u[, 1], u[, 2], truth, rival, B = 0)
        test$statistic.Schwarz > stats::qnorm(0.975)
      }, logical(1))
    }
    both <- function(u) c(ranks = wins(pobs(u)), unranked = wins(u))
    percent(1000, 1000, truth, both)
  }, numeric(6))
}

parts <- list(
  fit = fit_part, large = large_part, comparison = comparison_part,
  score = score_part, duels = duels_part
)
chosen <- commandArgs(trailingOnly = TRUE)
for (name in if (length(chosen) > 0) chosen else names(parts)) {
  set.seed(1)
  print(parts[[name]]())
}
