# Draws from an edge table.

no_past <- function(edges) {
  matrix(0, 0, length(edges$order))
}

# Each row on its own; column j of `w` drives variable j.
vine_inverse_rosenblatt <- function(edges, w, cores = NULL) {
  cpp_vine_invert(
    edges, w, no_past(edges), logical(), FALSE, check_cores(cores)
  )$values
}

# An array [steps, d, paths] of the times after `past`, which nothing else
# refers to. `given` has a value or NA for each variable at the first step; the
# result then carries the effective sample size as "ess", Inf where it is exact.
vine_simulate <- function(edges, steps, paths, past = NULL, given = NULL,
                          tails = FALSE, cores = NULL, by_row = FALSE) {
  cores <- check_cores(cores)
  if (is.null(past)) past <- no_past(edges)
  start <- first_step(edges, paths, past, given, cores)
  draws <- cpp_vine_simulate(
    start$edges, steps, paths, past, start$fixed, start$values, by_row, tails,
    cores
  )
  attr(draws, "ess") <- start$ess
  draws
}

# A matrix of `n` independent rows.
vine_sample <- function(edges, n, given = NULL, cores = NULL) {
  vine_simulate(edges, 1, n, given = given, cores = cores, by_row = TRUE)
}

# What is fixed at the first step: the table in a suitable order, a flag for
# each variable, and the values of those flagged, for all paths or for each.
first_step <- function(edges, paths, past, given, cores) {
  if (all(is.na(given))) {
    fixed <- logical(length(edges$order))
    return(list(edges = edges, fixed = fixed, values = matrix(0, 1, 0)))
  }
  known <- !is.na(given)
  edges$order <- cpp_vine_order(edges, known)
  leading <- edges$order[seq_len(max(which(known[edges$order])))]
  fixed <- seq_along(known) %in% leading
  start <- if (all(known[leading])) {
    list(values = matrix(given[known], 1), ess = Inf)
  } else {
    resample_leading(edges, paths, past, given, fixed, cores)
  }
  c(list(edges = edges, fixed = fixed), start)
}
