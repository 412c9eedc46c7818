# The arguments of each call of `routine` on the last page that `code` draws.
drawn_calls <- function(code, routine) {
  withr::local_pdf(NULL)
  grDevices::dev.control("enable")
  force(code)
  calls <- lapply(grDevices::recordPlot()[[1]], `[[`, 2)
  wanted <- vapply(calls, function(call) identical(call[[1]]$name, routine), NA)
  lapply(calls[wanted], `[`, -1)
}

# The density behind each set of contours, as shares of the cells of its grid.
drawn_densities <- function(code) {
  lapply(drawn_calls(code, "C_contour"), function(call) {
    proportions(exp(call[[3]]))
  })
}

# The share of the mass that two such densities do not have in common.
density_distance <- function(a, b) sum(abs(a - b)) / 2

# How many pairs of labels overlap, on a canvas whose coordinates are inches.
overlapping_labels <- function(code) {
  calls <- drawn_calls(code, "C_text")
  withr::local_pdf(NULL)
  boxes <- do.call(rbind, lapply(calls, function(call) {
    cbind(call[[1]]$x, call[[1]]$y, text_inches(call[[2]], call[[7]]))
  }))
  near <- function(axis) {
    abs(outer(boxes[, axis], boxes[, axis], "-")) <
      outer(boxes[, axis + 2], boxes[, axis + 2], "+") / 2
  }
  (sum(near(1) & near(2)) - nrow(boxes)) / 2
}
