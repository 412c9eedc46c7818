long_named_vine <- function(type) {
  u <- withr::with_seed(1, pobs(matrix(rnorm(1500), 100) + rnorm(100)))
  colnames(u) <- paste0("Company ", LETTERS[1:15])
  RVineStructureSelect(u, c(1, 3), type)
}

test_that("each panel's contours lie where its simulated points lie", {
  vines <- list(mixed_rvine(), known_rtvm())
  withr::local_seed(1)
  samples <- list(RVineSim(20000, vines[[1]]), RTVineSim(20000, vines[[2]]))
  for (k in 1:2) {
    model <- drawn_densities(contour(vines[[k]]))
    seen <- drawn_densities(contour(vines[[k]], data = samples[[k]]))
    expect_length(model, c(10, 5)[k])
    expect_lt(max(mapply(density_distance, model, seen)), 0.06)
  }
})

test_that("a panel has the variable that its title names first across", {
  vine <- mixed_rvine()
  u <- rvine_rows(20000, vine)
  titles <- drawn_calls(contour(vine, tree = 1), "C_text")[[1]][[2]]
  panels <- drawn_densities(contour(vine, tree = 1))
  expect_length(titles, 4)
  for (k in seq_along(titles)) {
    pair <- u[, strsplit(titles[k], ", ")[[1]]]
    seen <- drawn_densities(BiCopKDE(pair[, 1], pair[, 2], size = 60))[[1]]
    expect_lt(density_distance(panels[[k]], seen), 0.06)
  }
})

test_that("labels do not overlap for 15 variables", {
  crowded <- overlapping_labels({
    open_canvas()
    text(c(1, 1.2, 3), 1, rep("Company", 3))
  })
  expect_equal(crowded, 1)
  for (type in c("RVine", "CVine", "DVine")) {
    vine <- long_named_vine(type)
    for (tree in c(1, 2, 7, 14)) {
      expect_equal(
        overlapping_labels(plot(vine, tree, edge.labels = "family-par")), 0
      )
    }
    expect_equal(overlapping_labels(contour(vine, size = 5)), 0)
  }
})

test_that("every tree of every temporal vine is drawn without overlap", {
  withr::local_seed(1)
  for (type in c("RTVine", "GMVine", "MVine", "DVine", "COPAR")) {
    vine <- random_rtvm(5, 2, type)
    for (tree in 1:14) {
      expect_equal(overlapping_labels(plot(vine, tree, edge.labels = "tau")), 0)
    }
  }
})

test_that("time runs from left to right, and joining edges stand out", {
  draw <- function() plot(known_rtvm(), steps = 3)
  nodes <- rev(drawn_calls(draw(), "C_text"))[[1]]
  x <- nodes[[1]]$x[match(c("X[t-2]", "X[t-1]", "X[t]"), nodes[[2]])]
  expect_true(all(diff(x) > 0))
  colours <- vapply(drawn_calls(draw(), "C_plotXY"), `[[`, "", 5)
  expect_equal(sum(colours == ink$accent), 2)
})

test_that("a vine with time-varying copulas is drawn by its static ones", {
  u <- index_sample(1800, c(1, 3))
  moving <- RTVineStructureSelect(u, p = 1, familyset = 1, dynamic = TRUE)
  expect_false(is.null(moving$dynamic))
  static <- BiCopEst(u[, 1], u[, 2], 1)
  expect_equal(max(vine_edges(moving)$tau), static$tau, tolerance = 1e-5)
  expect_length(drawn_densities(contour(moving)), 5)
})

test_that("igraph reads each tree from the edges", {
  skip_if_not_installed("igraph")
  for (vine in list(mixed_rvine(), known_rtvm())) {
    edges <- vine_edges(vine)
    for (tree in unique(edges$tree)) {
      graph <- igraph::graph_from_data_frame(vine_edges(vine, tree), FALSE)
      expect_true(igraph::is_tree(graph))
      expect_equal(igraph::E(graph)$tau, edges$tau[edges$tree == tree])
    }
  }
})

test_that("bad settings are refused", {
  withr::local_pdf(NULL)
  vine <- mixed_rvine()
  expect_error(plot(vine, tree = 5), "whole numbers from 1 to 4, not 5")
  expect_error(plot(vine, 1, edge.labels = "x"), "each of the 4 edges")
  expect_error(vine_edges(vine, steps = 2), "`steps` must be NULL")
  expect_error(vine_edges(1), "`x` must be a vine")
})

test_that("two clicks move the nearest node, and its edges follow", {
  scene <- list(
    nodes = rbind(c(0, 0), c(2, 0), c(4, 0), c(6, 0)),
    paths = vector("list", 4), labels = matrix(0, 4, 2)
  )
  moved <- move_node(scene, c(NA, 1, 2, 3), from = c(2.4, 1), to = c(2, 6))
  expect_equal(moved$nodes, replace(scene$nodes, cbind(2, 2), 6))
  expect_equal(moved$paths[[2]], rbind(c(0, 0), c(2, 6)))
  expect_equal(moved$paths[[3]], rbind(c(2, 6), c(4, 0)))
  expect_equal(moved$labels, rbind(0, c(1, 3), c(3, 3), 0))
})
