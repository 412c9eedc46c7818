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
#' On about 1,000 rows, its intervals for GARCH coefficients are a little short.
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
#' @param method Text: `"sandwich"` or `"bootstrap"`. `NULL` takes the sandwich
#'   where it applies, and else the bootstrap, with a message.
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
vcov.rtvine_rtvm <- function(object, method = NULL, ranks = NULL, nboot = 200,
                             cores = NULL, ...) {
  object <- check_rtvm_fit(object, "object")
  refuse_dots("vcov", ...)
  if (is_bootstrap(method, object)) {
    return(stats::cov(bootstrap_fit(object, nboot, ranks, cores)))
  }
  effect <- if (check_ranks(ranks, object)) {
    joint_effect(apply(object$data, 2, rank_effect, simplify = FALSE))
  }
  influence_covariance(temporal_influence(object, object$data, effect, cores))
}

#' @rdname vcov.rtvine_rtvm
#' @export
vcov.rtvine <- function(object, method = NULL, nboot = 200, cores = NULL, ...) {
  object <- check_rtvine(object)
  refuse_dots("vcov", ...)
  if (is_bootstrap(method, object)) {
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
                                method = NULL, ...) {
  estimates <- coef(object)
  # Checks `parm` and `level` before the long part.
  limits <- wald_intervals(estimates, 0 * estimates, parm, level)
  if (!is_bootstrap(method, object)) {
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

temporal_influence <- function(model, u, margin_effect = NULL, cores = NULL) {
  edges <- temporal_vine(model)
  influence <- vine_influence(
    edges, u, model$method == "sequential", margin_effect, cores
  )
  colnames(influence) <- names(temporal_coefficients(edges, model$names))
  influence
}

# Like rank_effect(), with `parts` from margin_influence().
fitted_margin_effect <- function(margin, parts) {
  jacobian <- parts$jacobian
  by_ranks <- function(slopes) 0
  if (margin$spec$pit == "rank") {
    u <- tail_to_probability(margin$tails)
    by_ranks <- rank_effect(u)
    # A rank moves only as far as its residual moves against its neighbours.
    groups <- ceiling(u * sqrt(length(u)))
    jacobian <- jacobian - apply(jacobian, 2, stats::ave, groups)
  }
  function(slopes) {
    by_ranks(slopes) + drop(parts$influence %*% crossprod(jacobian, slopes))
  }
}

influence_covariance <- function(influence) {
  known <- !is.na(colSums(influence))
  covariance <- matrix(
    NA_real_, ncol(influence), ncol(influence),
    dimnames = rep(list(colnames(influence)), 2)
  )
  if (any(known)) {
    covariance[known, known] <- nrow(influence) *
      long_run_covariance(influence[, known, drop = FALSE])
  }
  covariance
}

is_bootstrap <- function(method, fit) {
  vine <- if (inherits(fit, "rtvine")) fit$copula else fit
  obstacle <- if (!is.null(vine[["dynamic"]])) {
    "time-varying copulas"
  } else if (identical(vine[["method"]], "itau")) {
    "estimates by inversion of tau"
  }
  if (is.null(method)) {
    if (!is.null(obstacle)) {
      message("Standard errors for ", obstacle, " come from a bootstrap.")
    }
    return(!is.null(obstacle))
  }
  check_choice(method, "method", c("sandwich", "bootstrap"))
  if (method == "sandwich" && !is.null(obstacle)) {
    stop_argument("method", paste("\"bootstrap\" for", obstacle), method)
  }
  method == "bootstrap"
}

check_ranks <- function(ranks, fit) {
  if (is.null(ranks)) are_ranks(fit$data) else check_flag(ranks, "ranks")
}
