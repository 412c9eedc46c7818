#' Parametric bootstrap of a fitted vine
#'
#' Simulates series of the fitted length from a fitted model, and estimates its
#' parameters from each as they were estimated from the data, margins included.
#' The structure, the order and the families stay as they are.
#'
#' The samples run on the current [future::plan()] and report to
#' [progressr::with_progress()]. After [set.seed()], the result is the same on
#' every plan.
#'
#' @inheritParams RTVineLogLik
#' @param object A fitted vine or temporal vine, or a fit from [rtvine()].
#' @param nboot Integer: the number of bootstrap samples.
#' @param ranks Logical, for a temporal vine: are its data ranks, as from
#'   [pobs()], rather than transforms by known margins? `NULL` tells from the
#'   data. For the margins of an [rtvine()] fit, pass that whole fit.
#' @return A numeric matrix with a row for each sample and a column for each
#'   entry of `coef(object)`. Samples whose fit failed are left out, with a
#'   warning.
#' @seealso [vcov.rtvine_rtvm()]
#' @examples
#' u <- pobs(log_returns(EuStockMarkets)[1:500, c("DAX", "FTSE")])
#' fit <- RTVineStructureSelect(u, p = 1, familyset = 1:5)
#' apply(bootstrap_fit(fit, nboot = 50), 2, sd)
#' @export
bootstrap_fit <- function(object, nboot = 200, ranks = NULL, cores = NULL) {
  nboot <- check_count(nboot, "nboot", min = 2)
  check_search_limit(nboot, "nboot")
  if (!is.null(ranks) && inherits(object, c("rtvine", "RVineMatrix"))) {
    stop_argument("ranks", "NULL unless `object` is a temporal vine", ranks)
  }
  task <- if (inherits(object, "rtvine")) {
    whole_replicate(check_rtvine(object))
  } else if (inherits(object, "RVineMatrix")) {
    ordinary_replicate(check_rvine_fit(object, "object"))
  } else {
    object <- check_rtvm_fit(object, "object")
    vine_replicate(object, check_ranks(ranks, object))
  }
  results <- seeded_map(nboot, task, cores, "Bootstrap")
  do.call(rbind, successful_replicates(results))
}

vine_replicate <- function(fit, ranks) {
  force(ranks)
  labels <- names(coef(fit))
  function(i, cores) {
    u <- RTVineSim(fit$nobs, fit, cores = cores)
    if (ranks) u <- pobs(u)
    again <- suppressWarnings(temporal_refit(fit, u, cores))
    same_coefficients(labels, coef(again))
  }
}

ordinary_replicate <- function(fit) {
  names <- variable_names(fit)
  labels <- names(rvine_coefficients(rvine_table(fit), names))
  rvine_replicate(fit, fitted_rows(fit, "object"), function(edges, u, cores) {
    same_coefficients(labels, rvine_coefficients(edges, names))
  })
}

whole_replicate <- function(fit) {
  labels <- names(coef(fit))
  function(i, cores) {
    again <- suppressWarnings({
      sample <- stats::simulate(fit, cores = cores)
      stats::update(fit, sample, reselect = FALSE, cores = cores)
    })
    same_coefficients(labels, coef(again))
  }
}

# An edge whose fit fails turns independent, and loses its coefficients.
same_coefficients <- function(labels, estimates) {
  lost <- setdiff(labels, names(estimates))
  if (length(lost) > 0) {
    stop("It gave no estimate of ", lost[1], ".", call. = FALSE)
  }
  estimates
}
