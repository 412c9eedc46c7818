# What the jobs share: their copula data, and our models in the peers' terms.

first_rows <- function(x, tiny, rows = 150, columns = 3) {
  if (tiny) x[seq_len(rows), seq_len(min(columns, ncol(x)))] else x
}

ranks <- function(returns) {
  rownames(returns) <- NULL
  rtvine::pobs(returns)
}

index_ranks <- function(tiny) ranks(first_rows(five_indices(), tiny))

dax_ranks <- function(tiny) {
  store <- new.env()
  utils::data("daxreturns", package = "VineCopula", envir = store)
  as.matrix(first_rows(store$daxreturns, tiny, columns = 5))
}

threads <- function() getOption("rtvine.cores")

select_vine <- function(u, ...) {
  rtvine::RVineStructureSelect(u, selectioncrit = "BIC", cores = threads(), ...)
}

peer_bic <- function(fit) {
  if (inherits(fit, "RVineMatrix")) fit$BIC else stats::BIC(fit)
}

# Selection is greedy, so two programs' vines differ a little by chance.
compare_bic <- function(ours, theirs, input) {
  verdict(
    ours$BIC <= peer_bic(theirs) + 5,
    "BIC %.2f against %.2f", ours$BIC, peer_bic(theirs)
  )
}

# Two samples from one law: the means of their normal scores, of the squares
# and of the products of pairs agree within Monte Carlo error. The bound holds
# for all of them together with probability 0.999.
compare_samples <- function(ours, theirs) {
  moments <- function(u) {
    z <- cbind(1, stats::qnorm(pmin(pmax(u, 1e-12), 1 - 1e-12)))
    upper <- upper.tri(diag(ncol(z)), diag = TRUE)
    mean <- (crossprod(z) / nrow(z))[upper][-1]
    square <- (crossprod(z^2) / nrow(z))[upper][-1]
    list(mean = mean, variance = (square - mean^2) / nrow(z))
  }
  a <- moments(ours)
  b <- moments(theirs)
  gaps <- abs(a$mean - b$mean) / sqrt(a$variance + b$variance)
  verdict(
    max(gaps) < stats::qnorm(1 - 0.0005 / length(gaps)),
    "%d moments agree within %.1f standard errors", length(gaps), max(gaps)
  )
}

# A pair copula of VineCopula's codes for rvinecopulib, with its two arguments
# exchanged if `swap`.
as_peer_bicop <- function(family, par, par2, swap) {
  if (family == 0) {
    return(rvinecopulib::bicop_dist())
  }
  tawn <- family > 100
  base <- if (tawn) 4 else (family - 1) %% 10 + 1
  rotation <- c(0, 180, 90, 270)[(family %% 100 - base) / 10 + 1]
  if (swap) rotation <- (360 - rotation) %% 360
  name <- c(
    "gaussian", "t", "clayton", "gumbel", "frank", "joe", "bb1", "bb6", "bb7",
    "bb8"
  )[base]
  parameters <- c(par, if (base %in% c(2, 7:10)) par2)
  if (!base %in% c(1, 2, 5)) parameters <- abs(parameters)
  if (tawn) {
    name <- "tawn"
    weights <- if (xor(family > 200, swap)) c(1, par2) else c(par2, 1)
    parameters <- c(weights, abs(par))
  }
  rvinecopulib::bicop_dist(name, rotation, parameters)
}

# rvinecopulib's matrix is ours upside down, and its copulas take the diagonal
# variable first.
as_peer_vine <- function(vine) {
  d <- nrow(vine$Matrix)
  copulas <- lapply(seq_len(d - 1), function(tree) {
    lapply(seq_len(d - tree), function(j) {
      i <- d + 1 - tree
      as_peer_bicop(vine$family[i, j], vine$par[i, j], vine$par2[i, j], TRUE)
    })
  })
  rvinecopulib::vinecop_dist(copulas, vine$Matrix[d:1, ])
}
