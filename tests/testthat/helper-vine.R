# Small edge tables, and a plain R evaluator that shares nothing with the engine
# but the pair copulas.

# The D-vine 1 - 2 - 3 - 4, tree by tree.
dvine_table <- function(family = c(23, 2, 7, 0, 134, 5),
                        par = c(-1.5, 0.5, 0.4, 0, -1.8, 2),
                        par2 = c(0, 5, 1.5, 0, 0.6, 0)) {
  edge_table(
    4, c(1, 2, 3, 6, 8, 12), c(2, 3, 4, 7, 9, 13),
    family = family, par = par, par2 = par2
  )
}

# Two series of order 1 on the path Y[t-1], X[t-1], X[t], Y[t].
lagged_table <- function(family = c(14, 33, 2, 4, 6),
                         par = c(1.8, -0.8, 0.3, 1.3, 1.2),
                         par2 = c(0, 0, 6, 0, 0)) {
  edge_table(
    2, c(1, 1, 3, 6, 8), c(2, 1, 5, 3, 9),
    first.shift = c(0, 1, 1, 0, 0), family = family, par = par, par2 = par2
  )
}

# The later edges see the first time through absent ones, and reach two steps
# back with lags of 1 at most.
copar_table <- function() {
  edge_table(
    2, c(1, 3, 4, 5, 10), c(1, 2, 5, 3, 7)[c(1, 2, 3, 4, 5)],
    first.shift = c(1, 0, 0, 1, 0), family = c(3, 2, 24, 5, 16),
    par = c(1, 0.4, -1.3, 2, 1.4), par2 = c(0, 7, 0, 0, 0)
  ) |> within(first[2] <- 1) |> within(first[4] <- 7) |> within(second[5] <- 7)
}
