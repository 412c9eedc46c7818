#' Standard errors of a temporal vine
#'
#' `vcov()` and `confint()` allow for serial dependence, for the sequential fit
#' of the trees, and for the estimation of the margins. They take the structure,
#' the order and the families as given, though these may have been selected.
#'
#' The sandwich method takes each row's first-order share of the estimation
#' error (Joe 2005; Nagler, Krueger and Min 2022), and the long-run covariance
#' of those shares (Andrews and Monahan 1992). Its intervals are Wald's. A
#' parameter on a bound of estimation, such as 30 degrees of freedom, or one
#' that the data do not determine, is held fixed, and its entries are `NA`.
#'
#' The bootstrap method takes the covariance and the percentile intervals of
#' [bootstrap_fit()]. It also serves time-varying copulas and estimates by
#' inversion of tau, and it is the better choice where a parameter is close to a
#' bound or poorly determined, as large degrees of freedom are.
#'
#' [rtvine()] fits each margin as if its innovations were independent over time.
#' Where the vine makes a series depend strongly on its own past, the margin
#' takes up a part of that dependence, and no interval allows for that shift.
#'
#' @inheritParams bootstrap_fit
#' @param parm Names or indices of coefficients; all by default.
#' @param level Number in (0, 1): the confidence level.
#' @param method Text: `"sandwich"` or `"bootstrap"`.
#' @param ... For `confint()`, further arguments of `vcov()`.
#' @return `vcov()`: the covariance matrix of `coef(object)`. `confint()`: a
#'   matrix of lower and upper limits.
#' @examples
#' returns <- log_returns(EuStockMarkets)[, c("DAX", "FTSE")]
#' vine <- RTVineStructureSelect(pobs(returns), p = 1, familyset = 1:2)
#' confint(vine)
#' fit <- rtvine(returns, p = 1, familyset = 1)
#' cbind(estimate = coef(fit), error = sqrt(diag(vcov(fit))))
#' @importFrom stats vcov
#' @export
vcov.rtvine_rtvm <- function(object, method = "sandwich", ranks = NULL,
                             nboot = 200, cores = NULL, ...) {
  object <- check_rtvm_fit(object, "object")
  refuse_dots("vcov", ...)
  if (is_bootstrap(method)) {
    return(stats::cov(bootstrap_fit(object, nboot, ranks, cores)))
  }
  effect <- if (check_ranks(ranks, object)) {
    joint_effect(apply(object$data, 2, rank_effect, simplify = FALSE))
  }
  influence_covariance(temporal_influence(object, object$data, effect, cores))
}

#' @rdname vcov.rtvine_rtvm
#' @export
vcov.rtvine <- function(object, method = "sandwich", nboot = 200, cores = NULL,
                        ...) {
  object <- check_rtvine(object)
  refuse_dots("vcov", ...)
  if (is_bootstrap(method)) {
    return(stats::cov(bootstrap_fit(object, nboot, cores = cores)))
  }
  copula <- check_rtvm_fit(object$copula, "object$copula")
  parts <- lapply(object$margins, margin_influence)
  effect <- joint_effect(Map(fitted_margin_effect, object$margins, parts))
  of_margins <- do.call(cbind, lapply(parts, `[[`, "influence"))
  # A coefficient that its margin holds fixed has no influence.
  of_margins[, colSums(of_margins^2) %in% 0] <- NA
  influence <- cbind(
    of_margins,
    temporal_influence(copula, margin_tails(object$margins), effect, cores)
  )
  colnames(influence) <- names(coef(object))
  influence_covariance(influence)
}

#' @rdname vcov.rtvine_rtvm
#' @importFrom stats confint
#' @export
confint.rtvine_rtvm <- function(object, parm = NULL, level = 0.95,
                                method = "sandwich", ...) {
  estimates <- coef(object)
  # Checks `parm` and `level` before the long part.
  limits <- wald_intervals(estimates, 0 * estimates, parm, level)
  if (!is_bootstrap(method)) {
    errors <- sqrt(diag(vcov(object, ...)))
    return(wald_intervals(estimates, errors, parm, level))
  }
  replicates <- bootstrap_fit(object, ...)
  for (name in rownames(limits)) {
    limits[name, ] <- stats::quantile(
      replicates[, name], (1 + c(-1, 1) * level) / 2, type = 6
    )
  }
  limits
}

#' @rdname vcov.rtvine_rtvm
#' @export
confint.rtvine <- confint.rtvine_rtvm

#' Parametric bootstrap of a temporal model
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
#' @param object A fitted temporal vine, or a fit from [rtvine()].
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
  task <- if (inherits(object, "rtvine")) {
    if (!is.null(ranks)) {
      stop_argument("ranks", "NULL for a fit from `rtvine()`", ranks)
    }
    whole_replicate(check_rtvine(object))
  } else {
    object <- check_rtvm_fit(object, "object")
    vine_replicate(object, check_ranks(ranks, object))
  }
  results <- seeded_map(nboot, task, cores, "Bootstrap")
  failed <- vapply(results, is_failure, logical(1))
  if (any(failed)) {
    report <- if (sum(!failed) < 2) stop else warning
    report(
      sprintf(
        "%d of %d bootstrap samples could not be fitted. The first: %s",
        sum(failed), nboot, conditionMessage(results[failed][[1]])
      ),
      call. = FALSE
    )
  }
  do.call(rbind, results[!failed])
}

vine_replicate <- function(fit, ranks) {
  force(list(fit, ranks))
  function(i, cores) {
    u <- RTVineSim(fit$nobs, fit, cores = cores)
    if (ranks) u <- pobs(u)
    same_coefficients(fit, suppressWarnings(temporal_refit(fit, u, cores)))
  }
}

whole_replicate <- function(fit) {
  force(fit)
  function(i, cores) {
    again <- suppressWarnings({
      sample <- stats::simulate(fit, cores = cores)
      stats::update(fit, sample, reselect = FALSE, cores = cores)
    })
    same_coefficients(fit, again)
  }
}

# An edge whose fit fails turns independent, and loses its coefficients.
same_coefficients <- function(fit, again) {
  estimates <- coef(again)
  lost <- setdiff(names(coef(fit)), names(estimates))
  if (length(lost) > 0) {
    stop("It gave no estimate of ", lost[1], ".", call. = FALSE)
  }
  estimates
}

is_bootstrap <- function(method) {
  check_choice(method, "method", c("sandwich", "bootstrap")) == "bootstrap"
}

# Ranks are evenly spaced, whatever they were divided by. Ties may take the
# mean or the largest of their ranks.
check_ranks <- function(ranks, fit) {
  if (!is.null(ranks)) {
    return(check_flag(ranks, "ranks"))
  }
  all(apply(fit$data, 2, function(u) {
    lowest <- rank(u, ties.method = "min") - 1
    highest <- rank(u, ties.method = "max")
    slack <- 1e-6 * length(u)
    all(length(u) * u >= lowest - slack & length(u) * u <= highest + slack)
  }))
}
