# Draws one tree of a vine, as a layout has placed it.

draw_tree <- function(graph, key, style, interactive) {
  region <- open_tree_panel(key, style)
  layouts <- if (is.null(graph$time)) {
    lapply(c(TRUE, FALSE), function(downwards) {
      function(...) level_layout(graph$tree, ..., downwards)
    })
  } else {
    list(function(...) time_layout(graph$tree, ..., graph$time))
  }
  captions <- graph$edges$text[!is.na(graph$tree$parent)]
  scene <- fitted_layout(layouts, graph$text, captions, region$size, style$cex)
  corner <- region$corner + (region$size - scene$size) / 2
  repeat {
    # The scene's own coordinates start at its lower left corner.
    panel <- c(rbind(0, graphics::par("pin")))
    graphics::par(usr = panel - rep(corner, each = 2))
    draw_scene(scene, graph, style)
    clicks <- if (interactive) do.call(cbind, as.list(graphics::locator(2)))
    if (NROW(clicks) < 2) {
      break
    }
    scene <- move_node(scene, graph$tree$parent, clicks[1, ], clicks[2, ])
    edges <- graphics::par("usr")
    graphics::rect(
      edges[1], edges[3], edges[2], edges[4],
      col = "white", border = NA
    )
    graphics::par(new = TRUE)
    open_tree_panel(key, utils::modifyList(style, list(main = "")))
  }
}

# Draws the title and the key, and returns the region that they leave free.
open_tree_panel <- function(key, style) {
  size <- open_canvas()
  heading <- list(main = style$main, font.main = 1, cex.main = 1.05)
  heading <- utils::modifyList(heading, style$title)
  do.call(graphics::title, heading, quote = TRUE)
  if (is.null(key)) list(corner = c(0, 0), size = size) else add_key(key, size)
}

draw_scene <- function(scene, graph, style) {
  columns <- scene$columns
  if (!is.null(columns)) {
    lag <- graph$last - columns$time
    graphics::rect(
      columns$left, 0, columns$left + columns$width, scene$size[2],
      col = tint(ink$grid, 0.6), border = NA
    )
    graphics::text(
      columns$left + columns$width / 2, scene$size[2] - scene$em,
      ifelse(lag == 0, "t", paste0("t-", lag)),
      cex = scene$cex, font = 3
    )
  }
  draw_edges(scene, graph, style)
  x <- scene$nodes[, 1]
  y <- scene$nodes[, 2]
  half <- scene$node / 2
  graphics::rect(
    x - half[1], y - half[2], x + half[1], y + half[2],
    col = style$fill, border = ink$model, lwd = min(1, scene$cex), xpd = NA
  )
  graphics::text(x, y, graph$text, cex = scene$cex, col = style$text)
}

draw_edges <- function(scene, graph, style) {
  children <- which(!is.na(graph$tree$parent))
  edges <- graph$edges[children, ]
  joining <- if (is.null(graph$time)) {
    logical(length(children))
  } else {
    graph$time[children] != graph$time[graph$tree$parent[children]]
  }
  colours <- ifelse(joining, ink$accent, ink$data)
  if (!is.null(style$edge)) {
    colours <- rep_len(style$edge, length(children))
  }
  widths <- (0.8 + 4 * abs(edges$tau) + 2 * joining) * sqrt(min(scene$cex, 1))
  types <- ifelse(edges$family == 0, "13", ifelse(edges$tau < 0, "42", "solid"))
  for (i in order(joining)) {
    graphics::lines(
      scene$paths[[children[i]]],
      col = colours[i], lwd = widths[i], lty = types[i]
    )
  }
  labelled <- nzchar(edges$text)
  if (any(labelled)) {
    at <- scene$labels[children[labelled], , drop = FALSE]
    half <- text_inches(edges$text[labelled], scene$cex) / 2 + 0.2 * scene$em
    graphics::rect(
      at[, 1] - half[, 1], at[, 2] - half[, 2],
      at[, 1] + half[, 1], at[, 2] + half[, 2],
      col = "white", border = NA
    )
    graphics::text(
      at, labels = edges$text[labelled],
      cex = scene$cex, col = colours[labelled]
    )
  }
}
