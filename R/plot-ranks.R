#' Chi-plot and Kendall plot
#'
#' Two pictures of the dependence in a pair that use only its ranks.
#'
#' Let `F`, `G` and `H` be the shares of the other rows that lie at or below a
#' row in the first variable, in the second, and in both.
#'
#' The chi-plot (Fisher and Switzer 1985) shows the local correlation
#' `chi = (H - F G) / sqrt(F (1 - F) G (1 - G))` against `lambda`, a signed
#' distance from the centre of the data. Under independence about 90% of the
#' points lie in the shaded band. In the plot of one tail quadrant (Abberger
#' 2005), `chi` tends to the coefficient of tail dependence as `lambda` nears 1.
#' Rows with a smallest or largest rank are left out.
#'
#' The Kendall plot (Genest and Boies 2003) shows the sorted `H` against their
#' expectations under independence. Independent data follow the diagonal,
#' perfect positive dependence the curve above it, and perfect negative
#' dependence the horizontal axis.
#'
#' @inheritParams BiCopIndTest
#' @param PLOT Logical: draw the plot, or return its numbers?
#' @param mode Text: `"NULL"` for all rows, `"lower"` or `"upper"` for those
#'   with a positive `lambda` below or above the mean in both variables.
#' @param ... Arguments of [plot()], such as `main`, `xlim` or `col`.
#' @return With `PLOT = FALSE`, a list: of `lambda`, `chi` and the two
#'   `control.bounds` for the chi-plot; of the expectations `W.in` and the
#'   sorted shares `Hi.sort` for the Kendall plot. Otherwise `NULL`, invisibly.
#' @examples
#' u <- pobs(diff(log(EuStockMarkets)))
#' BiCopChiPlot(u[, "DAX"], u[, "CAC"])
#' BiCopChiPlot(u[, "DAX"], u[, "CAC"], mode = "lower")
#' BiCopKPlot(u[, "DAX"], u[, "CAC"])
#' @export
BiCopChiPlot <- function(u1, u2, PLOT = TRUE, mode = "NULL", ...) {
  sample <- check_pair_sample(u1, u2)
  mode <- check_choice(
    if (is.null(mode)) "NULL" else mode, "mode", c("NULL", "lower", "upper")
  )
  result <- chi_statistics(sample, mode)
  if (!check_flag(PLOT, "PLOT")) {
    return(result)
  }
  title <- pair_title(match.call(), parent.frame())
  if (mode != "NULL") {
    title <- paste0(title, if (nzchar(title)) ": ", mode, " quadrant")
  }
  labels <- list(xlab = quote(lambda), ylab = quote(chi), main = title)
  open_panel(if (mode == "NULL") c(-1, 1) else c(0, 1), c(-1, 1), labels, ...)
  edges <- graphics::par("usr")
  bounds <- result$control.bounds
  graphics::rect(
    edges[1], bounds[2], edges[2], bounds[1],
    col = ink$fill, border = NA
  )
  graphics::abline(h = 0, v = 0, col = ink$guide)
  add_points(result$lambda, result$chi, ...)
}

#' @rdname BiCopChiPlot
#' @export
BiCopKPlot <- function(u1, u2, PLOT = TRUE, ...) {
  sample <- check_pair_sample(u1, u2)
  result <- list(
    W.in = independent_kendall_scores(sample$n),
    Hi.sort = sort(others_below(sample)) / (sample$n - 1)
  )
  if (!check_flag(PLOT, "PLOT")) {
    return(result)
  }
  labels <- list(
    xlab = "Expected under independence", ylab = "Observed share H",
    main = pair_title(match.call(), parent.frame())
  )
  open_panel(c(0, 1), c(0, 1), labels, ...)
  w <- seq(0, 1, length.out = 201)
  graphics::lines(w, w, col = ink$guide, lty = 2)
  graphics::lines(w, w - independence_lambda(w), col = ink$guide)
  add_points(result$W.in, result$Hi.sort, ...)
}

# Of the arguments of plot(), those that style points or lines.
mark_style <- function(...) {
  given <- list(...)
  given[names(given) %in% c("col", "pch", "cex", "bg", "lty", "lwd", "type")]
}

add_points <- function(x, y, ...) {
  defaults <- list(
    x = x, y = y, pch = 16, cex = 0.6, col = point_colour(length(x), ink$model)
  )
  do.call(graphics::points, utils::modifyList(defaults, mark_style(...)))
  invisible()
}

# For each row, how many other rows are at or below it in both variables.
others_below <- function(sample) {
  cpp_dominated_counts(sample$u1, sample$u2, sample$n) - 1
}

chi_statistics <- function(sample, mode) {
  n <- sample$n
  first <- (rank(sample$u1, ties.method = "max") - 1) / (n - 1)
  second <- (rank(sample$u2, ties.method = "max") - 1) / (n - 1)
  both <- others_below(sample) / (n - 1)
  spread <- first * (1 - first) * second * (1 - second)
  lambda <- 4 * sign((first - 0.5) * (second - 0.5)) *
    pmax((first - 0.5)^2, (second - 0.5)^2)
  kept <- spread > 0
  if (mode != "NULL") {
    side <- if (mode == "upper") 1 else -1
    beyond <- function(u) side * (u - mean(u)) > 0
    kept <- kept & lambda > 0 & beyond(sample$u1) & beyond(sample$u2)
  }
  list(
    lambda = lambda[kept], chi = ((both - first * second) / sqrt(spread))[kept],
    control.bounds = c(1.54, -1.54) / sqrt(n)
  )
}

# The expected order statistics of n draws of W = U1 U2, whose distribution is
# K(w) = w - w log(w). Each is a trapezoid sum in logit(w), centred and scaled
# by the delta method, where the integrand is smooth and nearly Gaussian.
independent_kendall_scores <- function(n) {
  i <- seq_len(n)
  p <- i / (n + 1)
  depth <- stats::qgamma(p, 2, lower.tail = FALSE)
  centre <- stats::qlogis(-depth, log.p = TRUE)
  width <- sqrt(p * (1 - p) / n) / (depth * stats::dlogis(centre))
  log_density <- function(logit) {
    log_w <- stats::plogis(logit, log.p = TRUE)
    above <- pmax(-expm1(log_w) + log_w * exp(log_w), 1e-300)
    (i - 1) * (log_w + log1p(-log_w)) + (n - i) * log(above) + log(-log_w) +
      2 * log_w - logit
  }
  peak <- log_density(centre)
  mass <- moment <- 0
  for (step in seq(-20, 20, by = 0.4)) {
    logit <- centre + step * width
    weight <- exp(log_density(logit) - peak)
    mass <- mass + weight
    moment <- moment + weight * stats::plogis(logit)
  }
  moment / mass
}
