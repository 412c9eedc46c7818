# Titles and axis labels, taken from the user's own names.

# The name in an argument written as `dax`, `u$DAX`, `u[, "DAX"]` or `u[, 1]`.
# Only names are looked up, so no code of the user's runs twice.
argument_label <- function(expression, frame) {
  if (is.symbol(expression)) {
    return(as.character(expression))
  }
  if (!is.call(expression) || !is.symbol(expression[[1]])) {
    return(NULL)
  }
  label <- switch(as.character(expression[[1]]),
    "$" = as.character(expression[[3]]),
    "[[" = if (length(expression) == 3) column_label(expression, frame),
    "[" = if (length(expression) == 4) column_label(expression, frame)
  )
  if (length(label) == 1 && !is.na(label) && nzchar(label)) label
}

column_label <- function(expression, frame) {
  value_of <- function(position) {
    is_name <- is.symbol(expression[[position]])
    if (!is_name) {
      return(expression[[position]])
    }
    name <- as.character(expression[[position]])
    if (nzchar(name)) get0(name, frame)
  }
  column <- value_of(length(expression))
  if (is.numeric(column)) {
    colnames(value_of(2))[column]
  } else if (is.character(column)) {
    column
  }
}

# Axis labels for the arguments `u1` and `u2` of a matched call; none unless
# both have a name.
axis_labels <- function(call, frame) {
  labels <- list(
    xlab = argument_label(call[["u1"]], frame),
    ylab = argument_label(call[["u2"]], frame)
  )
  if (all(lengths(labels) == 1)) labels else list()
}

pair_title <- function(call, frame) {
  paste(axis_labels(call, frame), collapse = " and ")
}

# "2.5" or "0.7, 4.2": the parameters that each copula has.
parameter_text <- function(copulas) {
  npars <- family_trait(copulas$family, "npars")
  values <- signif(cbind(copulas$par, copulas$par2, copulas$par3), 3)
  vapply(
    seq_along(npars), function(i) toString(values[i, seq_len(npars[i])]), ""
  )
}

in_brackets <- function(name, detail) {
  ifelse(nzchar(detail), sprintf("%s (%s)", name, detail), name)
}

copula_title <- function(copula) {
  in_brackets(family_trait(copula$family, "name"), parameter_text(copula))
}

# Adding zero turns a rounded -0 into 0.
decimal_text <- function(value, digits = 2) {
  sprintf("%.*f", digits, round(value, digits) + 0)
}

# The extent of each label in inches, a row for each.
text_inches <- function(labels, cex = 1) {
  cbind(
    graphics::strwidth(labels, "inches", cex = cex),
    graphics::strheight(labels, "inches", cex = cex)
  )
}

# Devices round a font size to whole points. Rounding down first keeps a label
# within the room that it was measured for.
whole_point_cex <- function(cex) {
  points <- graphics::par("ps") * graphics::par("cex")
  max(1, floor(cex * points + 1e-6)) / points
}

# Opens a panel whose coordinates are inches, and returns its width and height.
open_canvas <- function() {
  graphics::plot.new()
  size <- graphics::par("pin")
  graphics::plot.window(c(0, size[1]), c(0, size[2]), xaxs = "i", yaxs = "i")
  size
}

# The key from numbers to names.
variable_key <- function(names, position) {
  places <- c(
    "bottomleft", "left", "topleft", "top", "topright", "right", "bottomright",
    "bottom"
  )
  list(
    text = paste0(seq_along(names), ": ", names),
    position = check_choice(position, "legend.pos", places)
  )
}

# Draws a key at a side of a canvas, and returns the region that stays free.
add_key <- function(key, size) {
  beside <- grepl("left|right", key$position)
  count <- length(key$text)
  columns <- if (beside) ceiling(count / 40) else min(count, 5)
  room <- size * if (beside) c(0.25, 1) else c(1, 0.25)
  cex <- whole_point_cex(fitting_cex(
    paste0(key$text, "MMM"), room[1] / columns,
    0.5 * room[2] / (ceiling(count / columns) + 1), 0.85
  ))
  box <- graphics::legend(
    key$position,
    legend = key$text, ncol = columns, cex = cex, bty = "n", x.intersp = 0
  )$rect
  taken <- if (beside) c(box$w, 0) else c(0, box$h)
  first <- grepl("left|^bottom$", key$position)
  list(corner = taken * first, size = size - taken)
}
