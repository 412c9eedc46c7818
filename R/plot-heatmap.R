#' Heat map of a matrix of dependence measures
#'
#' Positive values are blue and negative ones are red-brown, on one fixed scale
#' so that two maps can be compared.
#'
#' @param x A square numeric matrix with values in \[-1, 1\], such as that of
#'   [TauMatrix()] or [BetaMatrix()]; or the list of [EmpTailDep()], whose lower
#'   tails go below the diagonal and whose upper tails go above it.
#' @param reorder Logical: put closely dependent variables side by side, by
#'   average-linkage clustering on one minus the absolute values?
#' @param digits Whole number of decimals printed in each cell, or `NA` for no
#'   numbers. They are also left out where the cells are too small.
#' @param main Text: the title.
#' @return The matrix in the order drawn, invisibly.
#' @examples
#' returns <- diff(log(EuStockMarkets))
#' dependence_heatmap(TauMatrix(returns), main = "Kendall's tau")
#' dependence_heatmap(EmpTailDep(returns), reorder = TRUE)
#' @export
dependence_heatmap <- function(x, reorder = FALSE, digits = 2, main = NULL) {
  both_tails <- is.list(x) && all(c("lower", "upper") %in% names(x))
  below <- check_measure_matrix(if (both_tails) x$lower else x)
  above <- check_measure_matrix(if (both_tails) x$upper else x)
  if (nrow(above) != nrow(below)) {
    stop_argument("x$upper", "as large as `x$lower`", above)
  }
  if (!isTRUE(is.na(digits))) {
    digits <- check_count(digits, "digits", 0, 6)
  }
  order <- seq_len(nrow(below))
  if (check_flag(reorder, "reorder")) {
    distance <- 1 - (abs(below) + abs(above)) / 2
    distance[is.na(distance)] <- 1
    order <- stats::hclust(stats::as.dist(distance), "average")$order
  }
  values <- below[order, order]
  values[upper.tri(values)] <- above[order, order][upper.tri(values)]
  if (both_tails && is.null(main)) {
    main <- "Tail dependence: lower below the diagonal, upper above"
  }
  draw_heatmap(values, digits, main)
  invisible(values)
}

check_measure_matrix <- function(x) {
  x <- as_numeric_matrix(x, "x")
  if (nrow(x) != ncol(x) || nrow(x) < 2) {
    allowed <- "a square matrix of 2 or more rows, such as `TauMatrix(data)`"
    stop_argument("x", allowed, x)
  }
  outside <- which(abs(x) > 1 + 1e-9)
  if (length(outside) > 0) {
    stop_argument("x", "a matrix with values in [-1, 1]", x[outside[1]])
  }
  labels <- colnames(x, do.NULL = FALSE, prefix = "V")
  dimnames(x) <- list(labels, labels)
  x
}

measure_colours <- function(values) {
  signed_colours(201)[101 + round(100 * values)]
}

draw_heatmap <- function(values, digits, main) {
  old <- graphics::par(mar = c(0.3, 0.3, if (is.null(main)) 0.5 else 2, 0.3))
  on.exit(graphics::par(old))
  size <- open_canvas()
  d <- nrow(values)
  labels <- rownames(values)
  key_width <- 5 * graphics::strwidth("0", "inches") + 0.25
  side <- min(size[1] - key_width, size[2])
  cex <- whole_point_cex(fitting_cex(labels, 0.3 * side, 0.42 * side / d, 0.9))
  names_width <- max(text_inches(labels, cex)[, 1]) + 0.08
  cell <- (side - names_width) / d
  left <- (size[1] - key_width - side) / 2 + names_width
  bottom <- (size[2] - side) / 2 + names_width
  x <- left + (col(values) - 0.5) * cell
  y <- bottom + (d - row(values) + 0.5) * cell
  diag(values) <- NA
  graphics::rect(
    x - cell / 2, y - cell / 2, x + cell / 2, y + cell / 2,
    col = ifelse(is.na(values), ink$grid, measure_colours(values)),
    border = if (d <= 50) "white" else NA
  )
  graphics::text(left - 0.05, y[, 1], labels, adj = c(1, 0.5), cex = cex)
  graphics::text(
    x[1, ], bottom - 0.05, labels,
    adj = c(1, 0.5), srt = 90, cex = cex
  )
  known <- !is.na(values)
  if (!is.na(digits) && any(known)) {
    add_cell_numbers(x[known], y[known], values[known], digits, cell)
  }
  lowest <- if (any(values < 0, na.rm = TRUE)) -1 else 0
  add_colour_key(left + d * cell + 0.12, bottom + c(0, d * cell), lowest)
  if (!is.null(main)) {
    cex <- fitting_cex(main, size[1], cex = 1.05)
    graphics::title(main, font.main = 1, cex.main = cex)
  }
}

add_cell_numbers <- function(x, y, values, digits, cell) {
  labels <- decimal_text(values, digits)
  cex <- whole_point_cex(fitting_cex(labels, 0.85 * cell))
  if (cex * graphics::par("cex") >= 0.4) {
    colours <- ifelse(abs(values) > 0.42, "white", "black")
    graphics::text(x, y, labels, cex = cex, col = colours)
  }
}

add_colour_key <- function(left, span, lowest) {
  height <- function(value) {
    span[1] + diff(span) * (value - lowest) / (1 - lowest)
  }
  steps <- seq(lowest, 1, length.out = 101)
  colours <- measure_colours(steps[-1])
  graphics::rect(
    left, height(steps[-101]), left + 0.13, height(steps[-1]),
    col = colours, border = colours
  )
  graphics::rect(left, span[1], left + 0.13, span[2], border = ink$guide)
  ticks <- seq(lowest, 1, length.out = 5)
  graphics::text(
    left + 0.18, height(ticks), as.character(ticks),
    adj = c(0, 0.5), cex = 0.8, xpd = NA
  )
}
