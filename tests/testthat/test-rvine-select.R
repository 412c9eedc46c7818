test_that("each type and weight selects VineCopula's vine", {
  skip_if_not_installed("VineCopula")
  u <- rvine_rows(120)
  tails <- function(u1, u2, weights) mean(abs(u1 - u2)^4)
  weights <- uniform_rows(120, 1)[, 1]
  cases <- list(
    list(), list(type = "CVine"), list(treecrit = "rho"),
    list(treecrit = "AIC"), list(treecrit = "BIC", type = 1),
    list(treecrit = "cAIC"), list(treecrit = tails), list(indeptest = TRUE),
    list(method = "itau"), list(weights = weights)
  )
  for (case in cases) {
    arguments <- c(list(u, c(1, 5), presel = FALSE), case)
    ours <- do.call(RVineStructureSelect, arguments)
    theirs <- do.call(VineCopula::RVineStructureSelect, arguments)
    expect_equal(edge_set(ours$Matrix), edge_set(theirs$Matrix))
    expect_equal(sum(ours$pair.AIC), sum(theirs$pair.AIC), tolerance = 1e-3)
  }
})

test_that("a selected vine is the one that its structure gives", {
  u <- rvine_rows(400)
  fields <- c("family", "par", "par2", "pair.logLik", "emptau", "se")
  for (type in 0:2) {
    fit <- RVineStructureSelect(u, c(1, 3, 104, 204), type, se = TRUE)
    refit <- RVineCopSelect(u, c(1, 3, 104, 204), fit$Matrix, se = TRUE)
    expect_equal(fit[fields], refit[fields], tolerance = 1e-4)
    expect_equal(fit$logLik, RVineLogLik(u, fit)$loglik)
  }
})

test_that("missing values lower a pair's weight, as in VineCopula", {
  skip_if_not_installed("VineCopula")
  u <- rvine_rows(200)
  u[1:170, 3] <- u[150:175, 1] <- NA
  expect_warning(ours <- RVineStructureSelect(u, 1), "pairwise complete")
  theirs <- suppressWarnings(VineCopula::RVineStructureSelect(u, 1))
  expect_equal(edge_set(ours$Matrix), edge_set(theirs$Matrix))
})

test_that("a truncated vine is independent above its level, and simulates", {
  u <- rvine_rows(200)
  whole <- RVineStructureSelect(u, 1:3)
  for (level in 0:2) {
    fit <- RVineStructureSelect(u, 1:3, trunclevel = level)
    expect_true(all(fit$family[1:(5 - level), ] == 0))
    expect_equal(fit$logLik, sum(whole$pair.logLik[-(1:(5 - level)), ]))
    expect_equal(dim(RVineSim(10, fit)), c(10, 5))
  }
})

path_weight <- function(order, weights) {
  sum(weights[cbind(order[-1], order[-length(order)])])
}

first_tree_weight <- function(fit, weights) {
  d <- dim(fit)
  sum(weights[cbind(diag(fit$Matrix), fit$Matrix[d, ])[-d, ]])
}

test_that("a D-vine follows the best path of each rule", {
  withr::local_seed(3)
  x <- matrix(rt(1800, 3:8), 300, byrow = TRUE) %*% matrix(rnorm(36), 6)
  u <- pobs(x)
  rules <- list(
    tau = abs(cor(u, method = "kendall")), rho = abs(cor(u)),
    divergence = -residual_divergences(x)
  )
  for (rule in names(rules)) {
    fit <- RVineStructureSelect(u, 1, "DVine", treecrit = rule, residuals = x)
    best <- max(vapply(all_orders(1:6), path_weight, 0, rules[[rule]]))
    expect_equal(fit$type, "D-vine")
    expect_equal(first_tree_weight(fit, rules[[rule]]), best)
  }
  weights <- rules$tau - diag(6)
  path <- which(weights == max(weights), arr.ind = TRUE)[1, ]
  while (length(path) < 6) {
    longer <- unlist(recursive = FALSE, lapply(setdiff(1:6, path), function(v) {
      list(c(v, path), c(path, v))
    }))
    path <- longer[[which.max(vapply(longer, path_weight, 0, weights))]]
  }
  greedy <- RVineStructureSelect(u, 1, 2, search = "greedy")
  expect_equal(edge_set(greedy$Matrix), edge_set(path_structure(path)))
})

test_that("a long hidden path is found", {
  withr::local_seed(4)
  for (d in c(15, 40)) {
    places <- sample(d)
    weights <- 0.9^abs(outer(places, places, "-"))
    expect_equal(abs(diff(places[cpp_heaviest_path(weights, FALSE)])),
                 rep(1, d - 1))
  }
})

test_that("the divergence of two normal samples is near its closed form", {
  z <- qnorm(ppoints(20000))
  divergences <- residual_divergences(cbind(z, z + 0.5, rev(z)))
  expect_equal(divergences[1, 2], 0.5^2, tolerance = 0.05)
  expect_equal(divergences[1, 3], 0)
})

test_that("the search by criterion finds the best of all vines", {
  withr::local_seed(1)
  u <- rvine_rows(150)[, 1:4]
  structures <- RVineMatrixSample(4, 300)
  structures <- structures[!duplicated(lapply(structures, edge_set))]
  expect_length(structures, 24)
  fits <- lapply(structures, RVineCopSelect, data = u, familyset = c(0, 3, 5))
  criteria <- vapply(fits, AIC, 0)
  types <- vapply(fits, `[[`, "", "type")
  best <- function(type) {
    RVineStructureSelect(u, c(0, 3, 5), type, search = "criterion")$AIC
  }
  expect_equal(best("RVine"), min(criteria))
  expect_equal(best("CVine"), min(criteria[types == "C-vine"]))
  expect_equal(best("DVine"), min(criteria[types == "D-vine"]))
})

test_that("the 480 vines on five variables take 640 fits", {
  control <- vine_control(select_control(5))
  structure <- structure_control(5, search = "criterion")
  found <- select_structure(rvine_rows(50), control, structure)
  expect_equal(found$fit_count, 640)
  expect_equal(cpp_rvine_search_size(5, structure), 640)
})

test_that("the local search improves on the vine of each type", {
  u <- pobs(uniform_rows(100, 12) %*% (uniform_rows(12, 9, seed = 2) - 0.3))
  for (type in c("RVine", "CVine", "DVine")) {
    start <- RVineStructureSelect(u, c(0, 3, 5), type, "BIC")
    fit <- update(start, search = "criterion")
    expect_lt(fit$BIC, start$BIC)
    expect_equal(RVineBIC(u, fit)$BIC, fit$BIC)
    if (type != "RVine") expect_equal(fit$type, start$type)
  }
})

test_that("every search keeps the sub-vines and path ends that it is given", {
  control <- vine_control(select_control(1))
  for (d in c(5, 9)) {
    u <- pobs(uniform_rows(60, 12) %*% (uniform_rows(12, d, seed = 2) - 0.3))
    for (search in c("tau", "criterion")) {
      edges <- function(...) {
        structure <- structure_control(d, search = search, trunclevel = 3, ...)
        select_structure(u, control, structure)$edges
      }
      nested <- edges(nested = c(4, 1, 5, 2))
      sets <- Map(c, nested$var1, nested$var2, conditioning_sets(nested))
      for (part in list(c(4, 1), c(4, 1, 5), c(4, 1, 5, 2))) {
        expect_true(any(vapply(sets, setequal, NA, part)))
      }
      path <- edges(type = "DVine", ends = 2:3)
      top <- length(path$tree)
      expect_setequal(c(path$var1[top], path$var2[top]), 2:3)
    }
  }
})

test_that("the number of threads does not change the vine", {
  u <- uniform_rows(200, 10)
  select <- function(cores) RVineStructureSelect(u, cores = cores)
  expect_identical(select(1), select(6))
})

test_that("bad settings are refused by name", {
  u <- rvine_rows(50)
  select <- function(...) RVineStructureSelect(u, 1, ...)
  expect_error(select(type = 3), "`type` must be \"RVine\" or 0")
  expect_error(select(trunclevel = -1), "`trunclevel` must be")
  expect_error(select(search = "greedy"), "`type` must be \"DVine\"")
  expect_error(select(treecrit = "beta"), "`treecrit` must be one of")
  expect_error(select(treecrit = function(a, b) 1), "three arguments")
  expect_error(select(treecrit = function(...) NA), "must be a number")
  expect_error(select(treecrit = function(...) stop("mine")), "mine")
  expect_error(select(treecrit = "divergence"), "orders a D-vine")
  expect_error(select(2, treecrit = "divergence"), "`residuals` must be")
  expect_output(select(progress = TRUE), "100%")
  withr::local_options(rtvine.limits = list(search = 100))
  expect_error(select(search = "criterion"), "`search` asks for 640 fits")
})
