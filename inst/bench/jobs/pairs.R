# Pair copulas.

job(
  "pair-select",
  title = "Select a pair copula for DAX and FTSE, 3,742 rows",
  must = 40, aim = 100, race = TRUE,
  input = function(tiny) index_ranks(tiny)[, c("DAX", "FTSE")],
  ours = function(u) BiCopSelect(u[, 1], u[, 2]),
  peers = list(
    rvinecopulib = function(u) {
      rvinecopulib::bicop(u, family_set = "parametric", selcrit = "aic")
    },
    VineCopula = function(u) VineCopula::BiCopSelect(u[, 1], u[, 2])
  ),
  check = function(ours, theirs, u) {
    peer <- if (inherits(theirs, "BiCop")) theirs$AIC else stats::AIC(theirs)
    verdict(ours$AIC <= peer + 0.01, "AIC %.2f against %.2f", ours$AIC, peer)
  }
)

repeat_scalar_call <- function(density) {
  function(calls) {
    for (i in seq_len(calls)) value <- density(0.3, 0.4, 3, 2)
    value
  }
}

job(
  "scalar-call",
  title = "BiCopPDF(0.3, 0.4, 3, 2), 5,000 times",
  must = 1,
  input = function(tiny) if (tiny) 100 else 5000,
  ours = repeat_scalar_call(rtvine::BiCopPDF),
  peers = list(VineCopula = repeat_scalar_call(VineCopula::BiCopPDF)),
  check = function(ours, theirs, calls) {
    verdict(abs(ours - theirs) < 1e-12, "%.12f against %.12f", ours, theirs)
  }
)

kendall_test <- function(test) {
  function(input) {
    set.seed(1)
    test(input$u[, 1], input$u[, 2], 4, method = "kendall", B = input$B)
  }
}

job(
  "kendall-test",
  title = "Kendall's test of a Gumbel copula, 1,000 rows and 1,000 samples",
  must = 30,
  input = function(tiny) {
    list(u = pobs(BiCopSim(1000, 4, 2)), B = if (tiny) 10 else 1000)
  },
  ours = kendall_test(rtvine::BiCopGofTest),
  peers = list(VineCopula = kendall_test(VineCopula::BiCopGofTest)),
  check = function(ours, theirs, input) {
    verdict(
      abs(ours$statistic.CvM - theirs$statistic.CvM) < 2e-4 &&
        abs(ours$p.value.CvM - theirs$p.value.CvM) < 2 / sqrt(input$B),
      "CvM %.4f with p = %.3f against %.4f with p = %.3f", ours$statistic.CvM,
      ours$p.value.CvM, theirs$statistic.CvM, theirs$p.value.CvM
    )
  }
)
