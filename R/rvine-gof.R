#' Goodness of fit of a vine
#'
#' The tests of Schepsmeier (2015), for every family.
#'
#' | `method` | What it compares |
#' |---|---|
#' | `"White"` | Minus the Hessian with the outer product of the scores |
#' | `"IR"` | The same two, by the trace of their ratio, which should be 1 |
#' | `"Breymann"` | Row sums of `qnorm(y)^2` with their distribution |
#' | `"Berg"` | Row sums of `abs(y - 0.5)` with their distribution |
#' | `"Berg2"` | Row sums of `(y - 0.5)^alpha` with their distribution |
#' | `"ECP"` | The empirical copula with the vine's |
#' | `"ECP2"` | The empirical copula of `y` with independence |
#'
#' Here `y` is the Rosenblatt transform, [RVinePIT()]. White's test needs many
#' more rows than the `p (p + 1) / 2` moments of `p` parameters.
#'
#' The p-value comes from a parametric bootstrap. Its samples are ranked if the
#' data are ranks, and the parameters are estimated again if `RVM` was fitted to
#' these data; the structure and the families stay. The samples run on the
#' current [future::plan()], report to [progressr::with_progress()], and are the
#' same on every plan after [set.seed()].
#'
#' The p-values for `B = 0` are asymptotic and ignore all estimation. White's
#' then rejects a true model far too often, unless there are thousands of rows.
#'
#' @inheritParams RVineLogLik
#' @param method Text: a test from the table.
#' @param statistic Text: `"CvM"` (Cramer-von Mises), `"KS"`
#'   (Kolmogorov-Smirnov), or for the tests on row sums `"AD"`
#'   (Anderson-Darling). `"White"` and `"IR"` ignore it.
#' @param B Whole number of bootstrap samples, or 0 for none.
#' @param alpha Even whole number: the power in `"Berg2"`.
#' @return A list of the statistic, named `White`, `IR`, `CvM`, `KS` or `AD`,
#'   and its `p.value`. For `B = 0`, that of `"IR"`, `"ECP"` and `"ECP2"` is
#'   `NULL`.
#' @examples
#' u <- pobs(log_returns(EuStockMarkets)[1:400, 1:3])
#' gaussian <- RVineStructureSelect(u, familyset = 1)
#' unlist(RVineGofTest(u, gaussian, "IR", B = 100))
#' unlist(RVineGofTest(u, gaussian, "Breymann", "AD", B = 100))
#' @export
RVineGofTest <- function(data, RVM, method = "White", statistic = "CvM",
                         B = 200, alpha = 2,
                         cores = getOption("rtvine.cores")) {
  RVM <- check_rvine(RVM)
  u <- rows_without_na(check_rvine_data(data, RVM))
  u <- check_copula_data(u, min_rows = 2)
  B <- check_count(B, "B", min = 0)
  check_search_limit(B, "B")
  test <- rvine_gof_test(RVM, nrow(u), method, statistic, alpha)
  observed <- test$measure(rvine_table(RVM), u, cores)
  result <- stats::setNames(list(c(observed)), test$name)
  if (B == 0) {
    p_value <- if (!is.null(test[["limit"]])) test$limit(observed)
    return(c(result, list(p.value = p_value)))
  }
  task <- rvine_replicate(RVM, u, test$measure)
  results <- seeded_map(B, task, cores, "Bootstrap")
  replicates <- unlist(successful_replicates(results))
  share <- function(beyond) (1 + sum(beyond)) / (1 + length(beyond))
  above <- share(replicates >= observed)
  result$p.value <- if (method == "IR") {
    min(1, 2 * above, 2 * share(replicates <= observed))
  } else {
    above
  }
  result
}

# A test's `name`, its `measure(edges, u, cores)`, and any `limit(statistic)`.
rvine_gof_test <- function(RVM, n, method, statistic, alpha) {
  on_sums <- c("Breymann", "Berg", "Berg2")
  check_choice(method, "method", c("White", "IR", on_sums, "ECP", "ECP2"))
  if (method %in% c("White", "IR", "ECP")) {
    check_static(RVM, sprintf("`method = \"%s\"`", method))
  }
  if (method %in% c("White", "IR")) {
    return(information_test(method, sum(edge_npars(rvine_table(RVM))), n))
  }
  distances <- c("CvM", "KS", if (method %in% on_sums) "AD")
  check_choice(statistic, "statistic", distances)
  if (method %in% on_sums) {
    row_sum_test(method, statistic, alpha, n, ncol(RVM$Matrix))
  } else {
    empirical_process_test(method, statistic, n, ncol(RVM$Matrix))
  }
}

# The task of seeded_map(): a sample that is treated as the data `u` were.
rvine_replicate <- function(RVM, u, measure) {
  origin <- rvine_origin(RVM, u)
  ranks <- if (are_ranks(u)) apply(u, 2, sort)
  n <- nrow(u)
  force(measure)
  function(i, cores) {
    draws <- rvine_sample(origin$edges, n, cores)
    # The data's own ranks bring their ties along.
    for (column in seq_len(if (is.null(ranks)) 0 else ncol(ranks))) {
      draws[order(draws[, column]), column] <- ranks[, column]
    }
    c(measure(vine_refit(origin, draws, cores), draws, cores))
  }
}
