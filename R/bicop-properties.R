#' Dependence properties of a pair copula
#'
#' Checks the classical notions of positive and of negative dependence (Nelsen
#' 2006; Averous and Dortet-Bernadet 2004).
#'
#' | Row | Positive | Negative |
#' |---|---|---|
#' | `quadrant` | PQD: `C(u, v) >= u v` | NQD |
#' | `left.tail` | LTD: `P(V <= v given U <= u)` falls with `u` | LTI |
#' | `right.tail` | RTI: `P(V > v given U > u)` rises with `u` | RTD |
#' | `stochastic` | SI: `P(V > v given U = u)` rises with `u` | SD |
#' | `kendall` | PKD: `K(t) <= t - t log(t)` | NKD |
#'
#' The rows that end in 1 condition on the first variable, and those in 2 on
#' the second. Stochastic monotonicity implies that of both tails, and either
#' of these implies quadrant dependence. Independence has every property.
#'
#' The check is numerical. It covers a grid that reaches to 1e-5 from the
#' edges, and overlooks a violation below 1e-8 in probability. No t copula is
#' quadrant dependent, for example, but with a strong correlation and many
#' degrees of freedom the violation is smaller than that.
#'
#' @inheritParams BiCopPDF
#' @return A data frame with a row for each property, and the logical columns
#'   `positive` and `negative`.
#' @examples
#' BiCopProperties("Cot", 2)
#' BiCopProperties("t", 0.3, 3)
#' @export
BiCopProperties <- function(family, par, par2 = 0, obj = NULL, par3 = 0) {
  copula <- one_pair_copula(family, par, par2, par3, obj)
  t <- stats::plogis(seq(-1, 1, length.out = 201) * stats::qlogis(1 - 1e-5))
  u1 <- matrix(t, length(t), length(t))
  u2 <- t(u1)
  on_grid <- function(what) {
    matrix(cpp_pair_evaluate(what, u1, u2, copula), length(t))
  }
  excess <- on_grid("cdf") - u1 * u2
  # Each is nowhere negative under positive dependence.
  evidence <- list(
    quadrant = excess / pmin(u1, u2, 1 - u1, 1 - u2),
    left.tail1 = falls(excess / u1), left.tail2 = falls(t(excess / u2)),
    right.tail1 = falls(-excess / (1 - u1)),
    right.tail2 = falls(-t(excess / (1 - u2))),
    stochastic1 = falls(on_grid("hfunc1")),
    stochastic2 = falls(t(on_grid("hfunc2"))),
    kendall = t - t * log(t) - exact_kendall_cdf(t, copula)
  )
  data.frame(
    positive = vapply(evidence, min, numeric(1)) > -1e-8,
    negative = vapply(evidence, max, numeric(1)) < 1e-8
  )
}

# The most by which a value lies below, and above, an earlier one of its column.
falls <- function(values) {
  c(
    max(apply(values, 2, cummax) - values),
    min(apply(values, 2, cummin) - values)
  )
}

# Point by point, since a long vector would be interpolated.
exact_kendall_cdf <- function(t, copula) {
  vapply(t, cpp_kendall_distribution, numeric(1), copula)
}
