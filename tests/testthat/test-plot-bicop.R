u <- pair_rows(100, BiCop(3, 2))
a <- u[, 1]
b <- u[, 2]

test_that("contours of every rotation lie where the points lie", {
  families <- c(13, 104, 114, 23, 33, 124, 134, 224)
  copulas <- Map(BiCop, families, c(2, 3, 3, -2, -2, -3, -3, -3), 0.4)
  cell <- function(u) cut(qnorm(u), -3:3)
  block <- rep(1:6, each = 10)
  for (copula in copulas) {
    x <- pair_rows(20000, copula)
    seen <- proportions(table(cell(x[, 1]), cell(x[, 2])))
    drawn <- drawn_densities({
      par(mfrow = c(1, 3))
      contour(copula, size = 60)
      BiCopMetaContour(obj = copula, size = 60)
      BiCopKDE(x[, 1], x[, 2], size = 60)
    })
    expect_length(drawn, 3)
    for (density in drawn) {
      coarse <- t(rowsum(t(rowsum(density, block)), block))
      expect_lt(density_distance(coarse, seen), 0.03)
    }
  }
})

test_that("the panels of a pairs plot have the column's variable across", {
  copula <- BiCop(23, -2)
  data <- as.copuladata(pair_rows(5000, copula))
  model <- drawn_densities(contour(copula, size = 60))[[1]]
  panel <- drawn_densities(pairs(data))[[1]]
  transposed <- density_distance(panel, t(model))
  expect_lt(density_distance(panel, model), transposed / 2)
  expect_error(pairs(data[1]), "2 to 50 columns")
})

test_that("a surface holds the density", {
  copula <- BiCop(124, -2, 0.4)
  surface <- plot(copula, size = 5, zlim = c(0, 50))$panel.args.common
  expect_equal(surface$z, BiCopPDF(surface$x, surface$y, copula))
  expect_gt(drawn_items(print(BiCopKDE(a, b, "surface"))), 0)
})

test_that("every family can be drawn on every margin", {
  for (family in BiCopFamilies(rotations = FALSE)$family) {
    copula <- do.call(BiCop, copula_in_range(family, 0.5))
    for (margins in c("norm", "exp", "flexp")) {
      drawn <- drawn_densities(contour(copula, margins, size = 20))
      expect_true(all(is.finite(drawn[[1]])))
    }
    expect_gt(drawn_items(plot(copula, "lambda")), 0)
  }
})

test_that("the numbers behind the plots are VineCopula's", {
  skip_if_not_installed("VineCopula")
  for (mode in c("NULL", "lower", "upper")) {
    expect_as_peer(BiCopChiPlot(a, b, FALSE, mode))
  }
  expect_as_peer(BiCopKPlot(a, b, FALSE), "Hi.sort")
  expect_as_peer(BiCopLambda(a, b, 3, 2, PLOT = FALSE))
  expect_as_peer(BiCopMetaContour(a, b, bw = 2, PLOT = FALSE))
  expect_as_peer(BiCopMetaContour(
    family = 3, par = 2, PLOT = FALSE, margins = "t", margins.par = 4
  ))
})

test_that("the Kendall plot has the expected order statistics", {
  expected <- vapply(c(1, 40, 100), function(i) {
    above <- function(w) pbeta(w - w * log(w), i, 101 - i, lower.tail = FALSE)
    integrate(above, 0, 1, rel.tol = 1e-10)$value
  }, numeric(1))
  expect_equal(
    BiCopKPlot(a, b, FALSE)$W.in[c(1, 40, 100)], expected,
    tolerance = 1e-6
  )
})

test_that("plots carry the user's names", {
  colnames(u) <- c("Oil price", "Gold")
  titles <- function(code) unlist(drawn_calls(code, "C_title"))
  expect_true(all(colnames(u) %in% titles(BiCopKDE(u[, 1], u[, "Gold"]))))
  expect_true("Oil price and Gold" %in% titles(BiCopKPlot(u[, 1], u[, 2])))
  fit <- BiCopEst(u[, "Oil price"], u[, "Gold"], 3)
  expect_true(all(colnames(u) %in% titles(contour(fit))))
  expect_true("z1" %in% titles(BiCopKDE(1 - a, b)))
})

test_that("a heat map puts each tail on its side of the diagonal", {
  withr::local_pdf(NULL)
  tails <- EmpTailDep(u)
  drawn <- dependence_heatmap(tails)
  expect_equal(c(drawn[2, 1], drawn[1, 2]), c(tails$lower[2], tails$upper[2]))
  tau <- TauMatrix(cbind(a, other = rev(a), b))
  places <- match(c("a", "b"), colnames(dependence_heatmap(tau, TRUE)))
  expect_equal(abs(diff(places)), 1)
  expect_error(dependence_heatmap(2 * tau), "values in \\[-1, 1\\]")
})

test_that("the app draws and lists the family that is picked", {
  skip_if_not_installed("shiny")
  sample <- check_pair_sample(a, b)
  fits <- ranked_fits(sample, 3:5, FALSE)
  expect_match(format(comparison_page(fits, list())), "Use this copula")
  app <- shiny::shinyApp(shiny::div(), comparison_server(sample, fits, list()))
  suppressPackageStartupMessages(shiny::testServer(app, {
    session$setInputs(
      family = "2", margins = "exp",
      layers = c("data", "kernel", "contours", "simulated")
    )
    expect_match(output$chosen, fits[[2]]$familyname)
    expect_match(output$picture$src, "^data:image/png")
  }))
})

test_that("bad settings are refused", {
  expect_error(contour(BiCop(3, 2), "x"), "`margins` must be one of")
  expect_error(contour(BiCop(3, 2), size = 1e5), "`size` must be")
  expect_error(BiCopLambda(), "Give the data")
  expect_error(BiCopMetaContour(a, b, margins = "t"), "`margins.par` must be")
})
