#' Compare two vines
#'
#' Tests which of two vines that are not nested is closer to the data, from the
#' differences of their log-densities in each row. Vuong's (1989) test asks
#' whether these have mean 0, and Clarke's (2007) whether they have median 0.
#'
#' @section Fitted models and ranks:
#' Without `B`, the p-values take the margins and the parameters as known. They
#' are too small where the data are ranks, and Clarke's is far too small where
#' the models were fitted to the same rows. A message tells when that may be so.
#'
#' With `B`, they allow for both, and the statistics stay as they are. Each
#' bootstrap sample is a random half of the rows (Hartigan 1969). It is ranked
#' again if the data are ranks, and a model that was fitted to the data gets new
#' parameters from it. Structures and families stay. The p-value is twice the
#' share of samples that the weaker model wins, and at least `2 / (B + 1)`. The
#' samples run on the current [future::plan()], report to
#' [progressr::with_progress()], and are the same on every plan after
#' [set.seed()].
#'
#' @inheritParams RVineLogLik
#' @param RVM1,RVM2 Vines on the same variables.
#' @param B Whole number of bootstrap samples. `NULL` takes none, and so does 0,
#'   without the message.
#' @return A list of `statistic`, `statistic.Akaike` and `statistic.Schwarz`
#'   (without a correction for the number of parameters, and with either), and
#'   the two-sided `p.value`, `p.value.Akaike` and `p.value.Schwarz`. Vuong's
#'   statistic is positive where `RVM1` is better. Clarke's is the number of
#'   rows in which it is.
#' @examples
#' u <- pobs(log_returns(EuStockMarkets)[1:500, ])
#' student <- RVineStructureSelect(u, familyset = 2)
#' gumbel <- RVineStructureSelect(u, familyset = 4)
#' unlist(RVineVuongTest(u, student, gumbel))
#' unlist(RVineClarkeTest(u, student, gumbel, B = 99))
#' @export
RVineVuongTest <- function(data, RVM1, RVM2, B = NULL,
                           cores = getOption("rtvine.cores")) {
  rvine_contest("Vuong", data, RVM1, RVM2, B, cores)
}

#' @rdname RVineVuongTest
#' @export
RVineClarkeTest <- function(data, RVM1, RVM2, B = NULL,
                            cores = getOption("rtvine.cores")) {
  rvine_contest("Clarke", data, RVM1, RVM2, B, cores)
}

rvine_contest <- function(test, data, RVM1, RVM2, B, cores) {
  models <- list(check_rvine(RVM1, "RVM1"), check_rvine(RVM2, "RVM2"))
  for (model in models) {
    data <- check_rvine_data(data, model)
  }
  u <- check_copula_data(rows_without_na(data), min_rows = 2)
  contest_test(test, u, lapply(models, rvine_origin, u), B, cores)
}
