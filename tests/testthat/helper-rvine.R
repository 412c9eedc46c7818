# Ordinary vines for the tests, and their counterparts in VineCopula.

# Neither a C- nor a D-vine, out of natural order, and with copulas that are not
# exchangeable, so that any mix-up of variables or arguments shows.
mixed_rvine <- function() {
  RVineMatrix(
    lower_matrix(c(2, 5, 1, 3, 4, 5, 1, 4, 3, 1, 4, 3, 4, 3, 3), TRUE),
    lower_matrix(c(5, 23, 0, 104, 34, 2, 7, 134, 16, 2)),
    lower_matrix(c(2, -0.8, 0, 2.2, -1.4, 0.4, 0.5, -1.9, 1.5, 0.6)),
    lower_matrix(c(0, 0, 0, 0.6, 0, 6, 1.4, 0.7, 0, 4)),
    names = c("ash", "beech", "cedar", "elm", "fir")
  )
}

# The families that VineCopula differentiates without fault.
plain_rvine <- function() {
  RVineMatrix(
    lower_matrix(c(4, 2, 3, 1, 2, 1, 3, 1, 3, 3), TRUE),
    lower_matrix(c(1, 3, 2, 0, 4, 2)),
    lower_matrix(c(0.2, 1, 0.5, 0, 1.5, 0.3)),
    lower_matrix(c(0, 0, 5, 0, 0, 8))
  )
}

gaussian_rvine <- function(structure, par) {
  RVineMatrix(structure, 1 * lower.tri(structure), lower_matrix(par))
}

lower_matrix <- function(values, diagonal = FALSE) {
  d <- (sqrt(8 * length(values) + 1) + if (diagonal) -1 else 1) / 2
  cells <- matrix(0, d, d)
  replace(cells, lower.tri(cells, diagonal), values)
}

as_peer_rvine <- function(vine) {
  testthat::skip_if_not_installed("VineCopula")
  VineCopula::RVineMatrix(
    vine$Matrix, vine$family, vine$par, vine$par2, vine$names
  )
}

rvine_rows <- function(n, vine = mixed_rvine(), seed = 1) {
  withr::with_seed(seed, RVineSim(n, vine))
}

uniform_rows <- function(n, d, seed = 1) {
  withr::with_seed(seed, matrix(stats::runif(n * d), n, d))
}

# A vine's edges as text, the same for every matrix that encodes it.
edge_set <- function(structure, trees = ncol(structure) - 1) {
  d <- ncol(structure)
  cells <- which(lower.tri(structure) & row(structure) > d - trees, TRUE)
  sort(apply(cells, 1, function(cell) {
    column <- structure[, cell[2]]
    paste(
      toString(sort(column[cell])), toString(sort(column[-seq_len(cell[1])])),
      sep = " | "
    )
  }))
}

all_orders <- function(values) {
  if (length(values) == 1) {
    return(list(values))
  }
  unlist(recursive = FALSE, lapply(values, function(first) {
    lapply(all_orders(setdiff(values, first)), function(rest) c(first, rest))
  }))
}

path_structure <- function(order) {
  none <- numeric(choose(length(order), 2))
  D2RVine(order, none, none)$Matrix
}
