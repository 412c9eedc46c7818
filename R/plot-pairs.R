#' Pairs plot of copula data
#'
#' Scatter plots with a correlation above the diagonal, histograms on it, and
#' contours of a kernel estimate ([BiCopKDE()]) below it. In every panel the
#' variable of the column runs across and that of the row runs up.
#'
#' `pairs()` of the result of [as.copuladata()] draws contours in shades of
#' blue. `pairs.copuladata()` is the same plot with VineCopula's default
#' colours, and takes any matrix or data frame on the copula scale.
#'
#' @param x Copula data from [as.copuladata()], with two or more columns.
#' @param labels Character vector: the names of the variables.
#' @param ... Graphical parameters. `col`, `pch` and `cex` go to the points;
#'   `levels`, `size` and `kde.pars` to the contours, as in [BiCopKDE()].
#' @param lower.panel,upper.panel,diag.panel Functions that draw a panel, as in
#'   [graphics::pairs()], or `NULL` to leave it out.
#' @param label.pos Number in \[0, 1\]: the height of the names in their panels.
#' @param cex.labels Number: the size of the names, which shrink to fit.
#' @param gap Number: the distance between panels, in lines of text.
#' @param method Text: the correlation shown, `"kendall"`, `"spearman"` or
#'   `"pearson"`.
#' @param ccols Vector of colours for the contours, from the lowest level up.
#' @param margins Text: the margins of the contours, as in [BiCopKDE()].
#' @return `NULL`, invisibly.
#' @examples
#' pairs(as.copuladata(pobs(diff(log(EuStockMarkets)))))
#' @export pairs.copuladata
#' @usage \method{pairs}{copuladata}(x, labels = names(x), ...,
#'   lower.panel = lp.copuladata, upper.panel = up.copuladata,
#'   diag.panel = dp.copuladata, label.pos = 0.85, cex.labels = 1, gap = 0,
#'   method = "kendall", ccols = terrain.colors(11), margins = "norm")
#' @importFrom grDevices terrain.colors
pairs.copuladata <- function(x, labels = names(x), ...,
                             lower.panel = lp.copuladata,
                             upper.panel = up.copuladata,
                             diag.panel = dp.copuladata, label.pos = 0.85,
                             cex.labels = 1, gap = 0, method = "kendall",
                             ccols = terrain.colors(11), margins = "norm") {
  data <- check_copula_data(x, "x", NULL, 2, allow_na = TRUE, varying = TRUE)
  if (ncol(data) < 2 || ncol(data) > 50) {
    stop_argument("x", "copula data with 2 to 50 columns", data)
  }
  if (is.null(labels)) {
    labels <- colnames(data, do.NULL = FALSE, prefix = "V")
  }
  style <- list(...)
  style$method <- complete_choice(
    method, "method", c("kendall", "spearman", "pearson")
  )
  style$margin <- plot_margin(margins)
  style$ccols <- ccols
  style$multiplier <- kernel_multiplier(as.list(style[["kde.pars"]]))
  styled <- function(panel) {
    own <- list(lp.copuladata, up.copuladata, dp.copuladata)
    if (!any(vapply(own, identical, logical(1), panel))) {
      return(panel)
    }
    function(x, y = NULL, ...) panel(x, y, style)
  }
  # The panels have different scales, so no axis would be true for all.
  old <- graphics::par(xaxt = "n", yaxt = "n")
  on.exit(graphics::par(old))
  arguments <- list(
    data, labels = labels, lower.panel = styled(lower.panel),
    upper.panel = styled(upper.panel), diag.panel = styled(diag.panel),
    text.panel = fitted_name_panel(labels), label.pos = label.pos,
    cex.labels = cex.labels, gap = gap
  )
  given <- list(...)
  given[c("levels", "size", "kde.pars")] <- NULL
  do.call(graphics::pairs.default, c(arguments, given), quote = TRUE)
  invisible()
}

#' @rdname pairs.copuladata
#' @importFrom graphics pairs
#' @export
pairs.rtvine_copuladata <- function(x, ..., ccols = NULL) {
  pairs.copuladata(x, ..., ccols = ccols)
}

style_value <- function(style, name, default) {
  if (is.null(style[[name]])) default else style[[name]]
}

# Gives a panel its own coordinates, and returns the old ones.
panel_coordinates <- function(xlim, ylim) {
  graphics::par(usr = c(xlim, ylim))
}

lp.copuladata <- function(x, y, style) {
  margin <- style$margin
  old <- panel_coordinates(margin$limits, margin$limits)
  on.exit(graphics::par(old))
  complete <- !is.na(x + y)
  if (sum(complete) < 2) {
    return(invisible())
  }
  density <- kernel_density(x[complete], y[complete], style$multiplier)
  add_contours(
    density_in_view(density, margin, style_value(style, "size", 60)),
    style_value(style, "levels", margin$levels), style$ccols,
    drawlabels = FALSE, lwd = min(1.3, 0.5 + graphics::par("pin")[1] / 2)
  )
}

up.copuladata <- function(x, y, style) {
  old <- panel_coordinates(c(-0.03, 1.03), c(-0.03, 1.03))
  on.exit(graphics::par(old))
  inches <- min(graphics::par("pin"))
  graphics::points(
    x, y,
    pch = style_value(style, "pch", 16),
    cex = style_value(style, "cex", min(0.7, 0.3 * inches + 0.05)),
    col = style_value(style, "col", point_colour(length(x)))
  )
  complete <- !is.na(x + y)
  if (sum(complete) < 2) {
    return(invisible())
  }
  value <- if (style$method == "kendall") {
    sample_tau(list(u1 = x[complete], u2 = y[complete], weights = numeric()))
  } else {
    stats::cor(x[complete], y[complete], method = style$method)
  }
  # The corner that the dependence leaves empty holds the number.
  label <- decimal_text(value)
  cex <- fitting_cex("-0.00", 0.6 * inches, cex = 1.4)
  box <- text_inches(label, cex) / graphics::par("pin") * c(1.25, 1.7)
  left <- if (isTRUE(value < 0)) 1 - box[1] else 0
  graphics::rect(left, 1 - box[2], left + box[1], 1, col = "white", border = NA)
  graphics::text(
    left + box[1] / 2, 1 - box[2] / 2, label,
    cex = cex, col = if (isTRUE(value < 0)) ink$accent else ink$model
  )
}

dp.copuladata <- function(x, y, style) {
  breaks <- seq(0, 1, by = 0.1)
  heights <- graphics::hist(x, breaks, plot = FALSE)$density
  old <- panel_coordinates(c(0, 1), c(0, 1.5 * max(heights)))
  on.exit(graphics::par(old))
  graphics::rect(
    breaks[-11], 0, breaks[-1], heights,
    col = ink$fill, border = "white"
  )
  graphics::abline(h = 1, col = ink$guide, lty = 2)
  graphics::box()
}

fitted_name_panel <- function(labels) {
  function(x, y, label, cex, font) {
    # pairs() sets small text for many panels; names may use the full size.
    cex <- cex / graphics::par("cex")
    room <- graphics::par("pin") * c(0.88, 0.22)
    cex <- whole_point_cex(fitting_cex(labels, room[1], room[2], cex))
    graphics::text(x, y, label, cex = cex, font = font)
  }
}
