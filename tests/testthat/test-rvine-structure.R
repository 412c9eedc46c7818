test_that("RVineMatrixCheck() agrees with VineCopula on every 5 x 5 column", {
  skip_if_not_installed("VineCopula")
  columns <- expand.grid(lapply(4:1, function(k) all_orders(seq_len(k))))
  labels <- c(0, 3, 5, 1, 4, 2)
  codes <- apply(columns, 1, function(parts) {
    entries <- lower_matrix(c(unlist(Map(c, 5:2, parts)), 1), TRUE)
    entries[] <- labels[entries + 1]
    c(RVineMatrixCheck(entries), VineCopula::RVineMatrixCheck(entries))
  })
  expect_equal(codes[1, ], codes[2, ])
  expect_equal(sum(codes[1, ] == 1), 2^6)
})

test_that("each fault of a matrix has its code and its message", {
  valid <- mixed_rvine()$Matrix
  expect_equal(RVineMatrixCheck(valid[5:1, 5:1]), 1)
  faults <- list(
    "share no node" = replace(valid, 2:5, c(3, 4, 1, 5)),
    "does not hold the diagonal" = replace(valid, 2, 1.5),
    "not an order of 1 to 5" = replace(valid, 1, 7),
    "not triangular" = replace(valid, 6, 1)
  )
  for (i in seq_along(faults)) {
    expect_equal(RVineMatrixCheck(faults[[i]]), -i)
    expect_error(RVineMatrix(faults[[i]]), names(faults)[i])
  }
  expect_error(RVineMatrix(1:4), "`Matrix` must be a square")
  expect_error(RVineMatrixCheck(valid[, -1]), "`M` must be a square")
})

test_that("RVineMatrixSample() gives each vine the same probability", {
  withr::local_seed(1)
  vines <- vapply(RVineMatrixSample(4, 1200), function(structure) {
    toString(edge_set(structure))
  }, character(1))
  expect_length(unique(vines), 24)
  expect_gt(chisq.test(table(vines))$p.value, 0.01)
  for (d in c(1, 2, 3, 12)) {
    natural <- RVineMatrixSample(d, 5, naturalOrder = TRUE)
    expect_equal(vapply(natural, RVineMatrixCheck, 0), rep(1, 5))
    expect_equal(diag(natural[[1]]), d:1)
  }
})

test_that("the derived fields are VineCopula's for any structure", {
  withr::local_seed(2)
  fields <- c("Matrix", "MaxMat", "CondDistr", "type")
  for (d in c(3, 4, 4, 4, 5, 5, 6, 7, 9)) {
    vine <- RVineMatrix(RVineMatrixSample(d)[[1]])
    expect_equal(vine[fields], as_peer_rvine(vine)[fields])
  }
})
