# The colours and panel helpers that every plot shares.

# Okabe and Ito (2008): readers with any common colour blindness tell these
# apart. The weakest on white paper come last.
palette_okabe_ito <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73",
  purple = "#CC79A7", orange = "#E69F00", sky = "#56B4E9",
  black = "#000000", yellow = "#F0E442"
)

# One colour for each role, so that it means the same in every picture.
ink <- list(
  data = "#404040",
  model = palette_okabe_ito[["blue"]],
  accent = palette_okabe_ito[["vermilion"]],
  guide = "#8C8C8C",
  grid = "#EBEBEB",
  fill = "#DCEAF4"
)

# Colours for n unordered groups. They repeat after eight: vary `lty` as well.
group_colours <- function(n) {
  rep_len(unname(palette_okabe_ito), n)
}

# From light to dark, for amounts and for nested bands.
amount_colours <- function(n, lightest = ink$fill) {
  ends <- c(lightest, ink$model, "#00304D")
  grDevices::colorRampPalette(ends, space = "Lab")(n)
}

# From negative through white to positive.
signed_colours <- function(n) {
  ends <- c("#7A3300", ink$accent, "#FFFFFF", ink$model, "#00304D")
  grDevices::colorRampPalette(ends, space = "Lab")(n)
}

# Mixes with white. Unlike transparency, this works on every device.
tint <- function(colour, strength) {
  mixed <- 1 - strength * (1 - grDevices::col2rgb(colour) / 255)
  grDevices::rgb(t(mixed))
}

# Points fade as they get more, where the device can blend them.
point_colour <- function(n, colour = ink$data) {
  blends <- grDevices::dev.capabilities("semiTransparency")$semiTransparency
  if (!isTRUE(blends)) {
    return(colour)
  }
  grDevices::adjustcolor(colour, alpha.f = min(0.9, max(0.15, 14 / sqrt(n))))
}

# Splits the device into n panels with tight margins, and returns the settings
# to restore: `old <- split_panels(4); on.exit(graphics::par(old))`. A single
# panel leaves the user's own layout alone.
split_panels <- function(n, columns = ceiling(sqrt(n)),
                         mar = c(3.2, 3.6, 2, 0.8), ...) {
  settings <- list(mar = mar, mgp = c(2.1, 0.6, 0), ...)
  if (n > 1) {
    settings <- c(list(mfrow = c(ceiling(n / columns), columns)), settings)
  }
  # Setting `mfrow` resets `cex`, so `cex` is restored after it.
  old <- graphics::par(c(names(settings), "cex"))
  graphics::par(settings)
  old
}

# Calls `fun` with the defaults, each replaced by the user's value in `...`.
call_with_defaults <- function(fun, defaults, ...) {
  given <- list(...)
  kept <- !nzchar(names(defaults)) | !names(defaults) %in% names(given)
  do.call(fun, c(defaults[kept], given), quote = TRUE)
}

# Opens an empty panel with a light grid over the ranges of x and y, which may
# be dates. `defaults` holds labels and limits; the user's `...` overrides them.
open_panel <- function(x, y, defaults = list(), ...) {
  style <- list(
    x = range(x, finite = TRUE), y = range(y, finite = TRUE), type = "n",
    xlab = "", ylab = "", las = 1, bty = "l", tcl = -0.3, font.main = 1,
    cex.main = 1.05, cex.axis = 0.85
  )
  style[names(defaults)] <- defaults
  call_with_defaults(graphics::plot, style, ...)
  graphics::abline(h = graphics::axTicks(2), col = ink$grid)
  if (!is.object(x)) {
    graphics::abline(v = graphics::axTicks(1), col = ink$grid)
  }
  graphics::box(bty = "l")
}

panel_legend <- function(position, legend, ...) {
  call_with_defaults(
    graphics::legend,
    list(x = position, legend = legend, bty = "n", cex = 0.85, inset = 0.01),
    ...
  )
}

# The largest text size up to `cex` at which every label fits a box in inches.
fitting_cex <- function(labels, width, height = Inf, cex = 1) {
  size <- function(measure) max(measure(labels, "inches", cex = cex), 1e-6)
  cex * min(
    1, width / size(graphics::strwidth), height / size(graphics::strheight)
  )
}
