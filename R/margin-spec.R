variance_labels <- c(
  constant = "constant variance", garch = "GARCH", gjr = "GJR",
  egarch = "EGARCH"
)

dist_labels <- c(
  norm = "normal", snorm = "skewed normal", std = "t", sstd = "skewed t",
  ged = "GED", sged = "skewed GED"
)

max_margin_lag <- 10L

#' Specify the model of one series
#'
#' An ARMA mean, a conditional variance and a distribution for the innovations.
#'
#' The series is \eqn{x_t = \mu + \sum \phi_i x_{t-i} + \sum \theta_j e_{t-j} +
#' e_t} with \eqn{e_t = \sigma_t z_t}, where the innovations \eqn{z_t} are
#' independent with mean 0 and variance 1 (see [innovations]). So `mu` is the
#' intercept, as in fGarch, and the mean only where there is no AR term.
#'
#' * `"constant"`: \eqn{\sigma_t^2 = \omega}.
#' * `"garch"` (Bollerslev 1986): \eqn{\sigma_t^2 = \omega + \sum \alpha_i
#'   e_{t-i}^2 + \sum \beta_j \sigma_{t-j}^2}.
#' * `"gjr"` (Glosten, Jagannathan and Runkle 1993): as `"garch"`, with
#'   \eqn{\alpha_i + \gamma_i} in place of \eqn{\alpha_i} where \eqn{e_{t-i}} is
#'   negative. fGarch's APARCH with `delta = 2` and coefficients \eqn{a, g} is
#'   this model with \eqn{\alpha = a (1 - g)^2} and \eqn{\gamma = 4 a g}.
#' * `"egarch"` (Nelson 1991): \eqn{\log \sigma_t^2 = \omega + \sum \alpha_i
#'   (|z_{t-i}| - \sqrt{2 / \pi}) + \sum \gamma_i z_{t-i} + \sum \beta_j \log
#'   \sigma_{t-j}^2}. A negative \eqn{\gamma} means that losses raise the
#'   variance more than gains do.
#'
#' @section Choice by BIC:
#' `"auto"` takes the least BIC among all variance models, the orders (1, 1),
#' (2, 1), (1, 2), (2, 2) and (1, 0), ARMA orders up to (2, 2), or all
#' distributions. Where these make at most 100 combinations, all are fitted.
#' Otherwise the mean, the variance and the distribution are varied one at a
#' time until no such change lowers the BIC.
#'
#' @param variance String: `"constant"`, `"garch"`, `"gjr"`, `"egarch"` or
#'   `"auto"`.
#' @param order Two integers up to 10, the numbers of `alpha` terms (at least 1)
#'   and of `beta` terms, or `"auto"`. A constant variance has neither.
#' @param arma Two integers up to 10, the AR and the MA order, or `"auto"`.
#' @param dist String: `"norm"`, `"std"` (Student's t), `"ged"` (generalised
#'   error), their skewed forms `"snorm"`, `"sstd"` and `"sged"`, or `"auto"`.
#' @param pit String: how standardised residuals become copula data.
#'   `"parametric"` takes the fitted distribution function. `"rank"` takes their
#'   ranks over n + 1; forecasts then come back through the empirical
#'   distribution, linear between neighbouring residuals and never beyond the
#'   extreme ones.
#' @return A list of class `"rtvine_margin_spec"` with these five fields, for
#'   [fit_margin()] and [rtvine()].
#' @examples
#' margin_spec()
#' margin_spec("gjr", arma = c(1, 0), dist = "auto")
#' @export
margin_spec <- function(variance = "garch", order = c(1, 1), arma = c(0, 0),
                        dist = "sstd", pit = "parametric") {
  variances <- c(names(variance_labels), "auto")
  variance <- check_choice(variance, "variance", variances)
  constant <- variance == "constant"
  order <- check_lag_orders(order, "order", least = if (constant) 0 else 1)
  structure(
    list(
      variance = variance,
      order = if (constant) c(0L, 0L) else order,
      arma = check_lag_orders(arma, "arma", least = 0),
      dist = check_choice(dist, "dist", c(names(dist_labels), "auto")),
      pit = check_choice(pit, "pit", c("parametric", "rank"))
    ),
    class = "rtvine_margin_spec"
  )
}

is_auto <- function(value) {
  identical(value, "auto")
}

check_lag_orders <- function(value, name, least) {
  if (is_auto(value)) {
    return(value)
  }
  if (!is.numeric(value) || length(value) != 2 ||
        !all(value %in% 0:max_margin_lag) || value[1] < least) {
    allowed <- sprintf(
      "\"auto\" or two whole numbers from 0 to %d%s", max_margin_lag,
      if (least > 0) ", the first at least 1" else ""
    )
    stop_argument(name, allowed, value)
  }
  as.integer(value)
}

# The fields are checked anew, since the list may have been edited.
check_margin_spec <- function(spec, name) {
  if (!inherits(spec, "rtvine_margin_spec") || !is.list(spec)) {
    stop_argument(name, "made by margin_spec()", spec)
  }
  margin_spec(spec$variance, spec$order, spec$arma, spec$dist, spec$pit)
}

check_settled_spec <- function(spec, name) {
  spec <- check_margin_spec(spec, name)
  if (any(vapply(spec, is_auto, logical(1)))) {
    stop_argument(name, "a specification without \"auto\"", format(spec))
  }
  spec
}

# One specification for all series, or a list of them by place or by name.
check_margin_specs <- function(margins, names) {
  d <- length(names)
  if (inherits(margins, "rtvine_margin_spec")) {
    margins <- list(margins)
  }
  given <- names(margins)
  by_name <- any(nzchar(given))
  if (!is.list(margins) || !(by_name || length(margins) %in% c(1, d))) {
    allowed <- sprintf("one margin_spec(), or a list of %d of them", d)
    stop_argument("margins", allowed, margins)
  }
  if (by_name && (length(given) != d || !setequal(given, names))) {
    allowed <- paste("the names of the series,", toString(names, width = 200))
    stop_argument("names(margins)", allowed, given)
  }
  labels <- sprintf("margins[[%d]]", seq_along(margins))
  specs <- Map(check_margin_spec, margins, labels)
  specs <- if (by_name) specs[match(names, given)] else rep_len(specs, d)
  stats::setNames(specs, names)
}

# In the order of the C++ core.
coefficient_names <- function(spec) {
  numbered <- function(name, count) sprintf("%s%d", name, seq_len(count))
  asymmetric <- spec$variance %in% c("gjr", "egarch")
  c(
    "mu", numbered("ar", spec$arma[1]), numbered("ma", spec$arma[2]),
    "omega", numbered("alpha", spec$order[1]),
    if (asymmetric) numbered("gamma", spec$order[1]),
    numbered("beta", spec$order[2]),
    if (spec$dist %in% c("snorm", "sstd", "sged")) "skew",
    if (!spec$dist %in% c("norm", "snorm")) "shape"
  )
}

#' @export
format.rtvine_margin_spec <- function(x, ...) {
  term <- function(name, orders) {
    sprintf("%s(%s)", name, paste(orders, collapse = ","))
  }
  mean <- if (is_auto(x$arma) || all(x$arma > 0)) {
    term("ARMA", x$arma)
  } else if (any(x$arma > 0)) {
    term(c("AR", "MA")[x$arma > 0], max(x$arma))
  }
  constant <- x$variance == "constant"
  variance <- c(variance_labels, auto = "auto variance")[[x$variance]]
  if (!constant) {
    variance <- term(variance, x$order)
  }
  toString(c(
    paste(c(mean, variance), collapse = if (constant) ", " else "-"),
    c(dist_labels, auto = "auto distribution")[[x$dist]],
    if (x$pit == "rank") "ranks"
  ))
}

#' @export
print.rtvine_margin_spec <- function(x, ...) {
  cat("Margin: ", format(x), "\n", sep = "")
  invisible(x)
}
