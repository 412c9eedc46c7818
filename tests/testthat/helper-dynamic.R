# The recursions of ?BiCopDynEst in plain R.

# The link and its inverse.
reference_link <- function(family) {
  turned <- family %% 100 > 20 && family %% 100 <= 40
  sign <- if (turned) -1 else 1
  base <- if (family > 300) 300 + family %% 10 else family %% 10
  above <- function(bound) {
    list(
      to = function(f) sign * (bound + exp(f)),
      from = function(par) log(sign * par - bound)
    )
  }
  switch(
    as.character(base),
    "1" = , "2" = list(
      to = function(f) (1 - exp(-f)) / (1 + exp(-f)),
      from = function(par) 2 * atanh(par)
    ),
    "3" = , "301" = , "307" = , "308" = above(0),
    "4" = , "6" = , "303" = , "304" = above(1),
    "306" = above(0.5),
    "5" = list(to = identity, from = identity),
    "302" = , "305" = list(
      to = function(f) sign * stats::plogis(f),
      from = function(par) stats::qlogis(sign * par)
    )
  )
}

reference_patton_terms <- function(u, family, df) {
  if (family %in% 1:2) {
    q <- stats::qt(u, if (family == 1) Inf else df)
    return(q[, 1] * q[, 2])
  }
  if (family %% 100 %in% 21:30) u[, 1] <- 1 - u[, 1]
  if (family %% 100 %in% 31:40) u[, 2] <- 1 - u[, 2]
  abs(u[, 1] - u[, 2])
}

# `par` and `par2` at each row of `u`.
reference_path <- function(u, family, driver, coef, start) {
  link <- reference_link(family)
  coef <- matrix(coef, 3)
  moves <- seq_len(ncol(coef))
  path <- matrix(start, nrow(u), 2, byrow = TRUE)
  terms <- reference_patton_terms(u, family, start[2])
  for (t in seq_len(nrow(u) - 1)) {
    carried <- link$from(path[t, moves])
    if (driver == "patton") {
      forcing <- mean(terms[max(1, t - 9):t])
      if (family %in% 1:2) carried <- path[t, 1]
    } else {
      par <- link$to(carried + c(1, -1, 2, -2) * 1e-3)
      row <- u[rep(t, 4), ]
      density <- BiCopPDF(row[, 1], row[, 2], family, par, start[2])
      forcing <- sum(c(8, -8, -1, 1) * log(density)) / 12e-3
    }
    path[t + 1, moves] <- link$to(
      coef[1, ] + coef[2, ] * carried + coef[3, ] * forcing
    )
  }
  path
}

# A model for each family that a driver serves, in some of its rotations.
dynamic_cases <- function(driver) {
  case <- function(family, par, par2 = 0) {
    start <- c(par, par2)
    link <- reference_link(family)
    level <- link$from(if (family == 302) start else par)
    coef <- if (driver == "score") {
      # The scores of these families are small.
      alpha <- switch(paste(family), "5" = 2, "301" = 0.5, "305" = 2.5, 0.15)
      c(0.03 * level, 0.97, alpha)
    } else if (family %in% 1:2) {
      c(level - 0.8 * par - 0.3, 0.8, 0.6)
    } else {
      c(rbind(0.5 * level + 0.4, 0.5, -2))
    }
    list(family = family, coef = coef, par = par, par2 = par2, driver = driver)
  }
  both <- list(
    case(1, 0.5), case(2, -0.4, 5), case(3, 1.5), case(13, 1), case(23, -2),
    case(4, 2), case(34, -1.7), case(6, 2), case(26, -2.2)
  )
  if (driver == "patton") {
    return(c(both, list(case(302, 0.5, 0.35))))
  }
  c(both, list(
    case(5, 4), case(301, 6), case(303, 1.6), case(324, -1.7), case(305, 0.6),
    case(316, 1.2), case(307, 1.5), case(338, -1.5)
  ))
}

case_series <- function(case, n, seed = 1) {
  set.seed(seed)
  do.call(BiCopDynSim, c(list(n), case))
}

case_label <- function(case) paste(case$driver, case$family)

eu_pair <- function(rows = 1:600, columns = c("DAX", "CAC")) {
  pobs(diff(log(as.matrix(as.data.frame(EuStockMarkets))))[rows, columns])
}
