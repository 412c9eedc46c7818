#' Compare two pair copulas
#'
#' The tests of Vuong (1989) and Clarke (2007) ask whether one of two models is
#' closer to the data. Vuong's statistic is the standardised difference of the
#' log-likelihoods, and is positive where `obj1` fits better. Clarke's counts
#' the rows in which `obj1` has the higher density. Both tests are two-sided,
#' and meant for families that are not nested. Clarke's p-value holds for given
#' parameters. It ignores their estimation, and can be far too small where both
#' copulas were fitted to these data; prefer Vuong's there.
#'
#' `BiCopKL()` is the Kullback-Leibler distance from `obj1` to `obj2`: the mean
#' of `log(c1 / c2)` under the density `c1` of `obj1`. It is found by
#' integration or, where `u1` and `u2` are given, as the mean over that sample
#' from `obj1`.
#'
#' @inheritParams BiCopIndTest
#' @param obj1,obj2 Pair copulas from [BiCop()], [BiCopEst()] or
#'   [BiCopSelect()].
#' @return For the tests, a list of `statistic` and `p.value`, each also with
#'   the endings `.Akaike` and `.Schwarz` for those corrections for the number
#'   of parameters. For `BiCopKL()`, a number.
#' @examples
#' u <- pobs(diff(log(EuStockMarkets)))
#' t <- BiCopEst(u[, "DAX"], u[, "CAC"], "t")
#' gumbel <- BiCopEst(u[, "DAX"], u[, "CAC"], "Gumbel")
#' unlist(BiCopVuongTest(u[, "DAX"], u[, "CAC"], t, gumbel))
#' unlist(BiCopClarkeTest(u[, "DAX"], u[, "CAC"], t, gumbel))
#' BiCopKL(t, gumbel)
#' @export
BiCopVuongTest <- function(u1, u2, obj1, obj2) {
  do.call(vuong_test, pair_contest(u1, u2, obj1, obj2))
}

#' @rdname BiCopVuongTest
#' @export
BiCopClarkeTest <- function(u1, u2, obj1, obj2) {
  do.call(clarke_test, pair_contest(u1, u2, obj1, obj2))
}

#' @rdname BiCopVuongTest
#' @export
BiCopKL <- function(obj1, obj2, u1 = NULL, u2 = NULL) {
  if (!is.null(u1) || !is.null(u2)) {
    return(mean(pair_contest(u1, u2, obj1, obj2)$differences))
  }
  rivals <- rival_pairs(obj1, obj2)
  cpp_kullback_leibler(rivals$obj1, rivals$obj2)
}

rival_pairs <- function(obj1, obj2) {
  objects <- list(obj1 = obj1, obj2 = obj2)
  lapply(Map(pair_from_object, objects, names(objects)), check_one_pair)
}

pair_contest <- function(u1, u2, obj1, obj2) {
  rivals <- rival_pairs(obj1, obj2)
  sample <- check_pair_sample(u1, u2)
  rows <- lapply(rivals, evaluate_pair, what = "log_density", points = sample)
  npars <- family_trait(c(rivals$obj1$family, rivals$obj2$family), "npars")
  list(differences = rows$obj1 - rows$obj2, extra_parameters = -diff(npars))
}

#' Score families by the tests of Vuong and Clarke
#'
#' The score method of Belgorodski (2010). Every family that can have the sign
#' of the data's Kendall's tau is fitted and tested against every other. It
#' gains 1 for each rival that it beats and loses 1 for each that beats it.
#' `selectioncrit = "score"` in [BiCopSelect()] and in the selection of vines
#' takes the family with the best score.
#'
#' @inheritParams BiCopSelect
#' @param correction `FALSE`, `"Akaike"` or `"Schwarz"`: the correction for the
#'   number of parameters.
#' @param level Number: the level of each two-sided test.
#' @return A matrix with the rows `Vuong` and `Clarke`, and a column for each
#'   family, named by its code.
#' @seealso [BiCopVuongTest()] for one comparison.
#' @examples
#' u <- pobs(diff(log(EuStockMarkets)))
#' BiCopVuongClarke(u[, "DAX"], u[, "CAC"], 1:6, correction = "Schwarz")
#' @export
BiCopVuongClarke <- function(u1, u2, familyset = NA, correction = FALSE,
                             level = 0.05, rotations = TRUE,
                             cores = getOption("rtvine.cores")) {
  criteria <- c("FALSE" = "logLik", Akaike = "AIC", Schwarz = "BIC")
  if (!is.atomic(correction) || !isTRUE(correction %in% names(criteria))) {
    stop_argument("correction", "FALSE, \"Akaike\" or \"Schwarz\"", correction)
  }
  level <- check_number(level, "level", 0, 1)
  families <- parse_familyset(familyset, rotations)
  sample <- check_pair_sample(u1, u2)
  families <- cpp_families_with_sign(families, sample_tau(sample))
  scores <- do.call(rbind, cpp_pair_scores(
    sample$u1, sample$u2, families, criteria[[as.character(correction)]],
    level, check_cores(cores)
  ))
  storage.mode(scores) <- "double"
  colnames(scores) <- families
  scores
}

# Tests between two models that are not nested. `differences` holds, for each
# row, the log-density of the first model minus that of the second; the first
# has `extra_parameters` more parameters.

# What each correction takes from the difference of the log-likelihoods.
likelihood_corrections <- function(extra_parameters, n) {
  c(0, 1, log(n) / 2) * extra_parameters
}

comparison_fields <- function(statistics, p_values) {
  suffixes <- c("", ".Akaike", ".Schwarz")
  fields <- as.list(c(statistics, p_values))
  names(fields) <- c(paste0("statistic", suffixes), paste0("p.value", suffixes))
  fields
}

# Vuong (1989). Two models with the same densities tie.
vuong_test <- function(differences, extra_parameters) {
  n <- length(differences)
  gain <- sum(differences) - likelihood_corrections(extra_parameters, n)
  statistics <- ifelse(gain == 0, 0, gain / sqrt(n * stats::var(differences)))
  comparison_fields(statistics, 2 * stats::pnorm(-abs(statistics)))
}

# Clarke (2007), two-sided. As in any sign test, rows that tie do not count.
clarke_test <- function(differences, extra_parameters) {
  n <- length(differences)
  thresholds <- likelihood_corrections(extra_parameters, n) / n
  wins <- vapply(thresholds, function(x) sum(differences > x), integer(1))
  losses <- vapply(thresholds, function(x) sum(differences < x), integer(1))
  one_side <- stats::pbinom(pmin(wins, losses), wins + losses, 0.5)
  comparison_fields(wins, pmin(1, 2 * one_side))
}
