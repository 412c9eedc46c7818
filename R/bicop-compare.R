#' Compare two pair copulas
#'
#' The tests of Vuong (1989) and Clarke (2007) ask whether one of two models is
#' closer to the data. Vuong's statistic is the standardised difference of the
#' log-likelihoods, and is positive where `obj1` fits better. Clarke's counts
#' the rows in which `obj1` has the higher density. Both tests are two-sided,
#' and meant for families that are not nested.
#'
#' `BiCopKL()` is the Kullback-Leibler distance from `obj1` to `obj2`: the mean
#' of `log(c1 / c2)` under the density `c1` of `obj1`. It is found by
#' integration or, where `u1` and `u2` are given, as the mean over that sample
#' from `obj1`.
#'
#' @inheritSection RVineVuongTest Fitted models and ranks
#' @inheritParams BiCopIndTest
#' @inheritParams RVineVuongTest
#' @param obj1,obj2 Pair copulas from [BiCop()], [BiCopEst()] or
#'   [BiCopSelect()].
#' @return For the tests, a list of `statistic` and `p.value`, each also with
#'   the endings `.Akaike` and `.Schwarz` for those corrections for the number
#'   of parameters. For `BiCopKL()`, a number.
#' @examples
#' u <- pobs(diff(log(EuStockMarkets)))
#' t <- BiCopEst(u[, "DAX"], u[, "CAC"], "t")
#' gumbel <- BiCopEst(u[, "DAX"], u[, "CAC"], "Gumbel")
#' unlist(BiCopVuongTest(u[, "DAX"], u[, "CAC"], t, gumbel, B = 199))
#' unlist(BiCopClarkeTest(u[, "DAX"], u[, "CAC"], t, gumbel, B = 199))
#' BiCopKL(t, gumbel)
#' @export
BiCopVuongTest <- function(u1, u2, obj1, obj2, B = NULL) {
  pair_contest("Vuong", u1, u2, obj1, obj2, B)
}

#' @rdname BiCopVuongTest
#' @export
BiCopClarkeTest <- function(u1, u2, obj1, obj2, B = NULL) {
  pair_contest("Clarke", u1, u2, obj1, obj2, B)
}

#' @rdname BiCopVuongTest
#' @export
BiCopKL <- function(obj1, obj2, u1 = NULL, u2 = NULL) {
  copulas <- rival_pairs(obj1, obj2)
  if (is.null(u1) && is.null(u2)) {
    return(cpp_kullback_leibler(copulas$obj1, copulas$obj2))
  }
  sample <- check_pair_sample(u1, u2)
  rows <- lapply(copulas, evaluate_pair, what = "log_density", points = sample)
  mean(rows$obj1 - rows$obj2)
}

rival_pairs <- function(obj1, obj2) {
  objects <- list(obj1 = obj1, obj2 = obj2)
  lapply(Map(pair_from_object, objects, names(objects)), check_one_pair)
}

pair_contest <- function(test, u1, u2, obj1, obj2, B) {
  copulas <- rival_pairs(obj1, obj2)
  sample <- check_pair_sample(u1, u2)
  u <- cbind(sample$u1, sample$u2)
  rivals <- Map(function(copula, model) {
    rows <- if (is.list(model[["data"]])) cbind(model$data$u1, model$data$u2)
    vine_origin(
      do.call(edge_table, c(list(2, 1, 2), copula)), model, rows, u,
      if (identical(model[["method"]], "itau")) "itau", model[["weights"]]
    )
  }, copulas, list(obj1, obj2))
  contest_test(test, u, rivals, B, cores = 1)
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
