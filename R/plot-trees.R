#' Plot the trees of a vine
#'
#' Draws each tree in a figure of its own, so `par(mfrow = )` puts several on a
#' page. The text shrinks until no two labels overlap.
#'
#' The width of an edge grows with the absolute value of Kendall's tau. An edge
#' of negative dependence is dashed and an independence copula is dotted. In a
#' temporal vine time runs from left to right, a node stands at the latest time
#' among its variables, and the edges that join two times are red.
#'
#' @inheritParams vine_edges
#' @param type 0 to label variables by number, 1 by name, or 2 by number with a
#'   key to the names. `plot()` uses the names by default.
#' @param edge.labels `NULL` for none; one of `"family"`, `"par"`, `"tau"`,
#'   `"family-par"` and `"family-tau"`; or a character vector with a label for
#'   each row of `vine_edges(x, tree)`.
#' @param legend.pos Text: the place of the key, such as `"bottomleft"` or
#'   `"top"`; see [graphics::legend()].
#' @param interactive Logical: move nodes with the mouse? Click a node and then
#'   its new place; a right click or Escape ends it.
#' @param ... `main` (a title for each tree), `vertex.col`, `edge.col`,
#'   `label.col`, `label.cex` (the largest text size), and arguments of
#'   [graphics::title()].
#' @return The edges drawn, as from [vine_edges()], invisibly.
#' @seealso [contour.rtvine_rvine()]
#' @examples
#' u <- pobs(diff(log(EuStockMarkets)))
#' vine <- RVineStructureSelect(u, familyset = 1:5)
#' plot(vine, tree = 1, edge.labels = "family-tau")
#' RVineTreePlot(vine, tree = 2, type = 2)
#'
#' temporal <- RTVineStructureSelect(u, p = 1, familyset = 1:5)
#' plot(temporal, steps = 3, edge.labels = "tau")
#' @export
plot.rtvine_rvine <- function(x, tree = "ALL", type = 1, edge.labels = NULL,
                              legend.pos = "bottomleft", interactive = FALSE,
                              ...) {
  RVineTreePlot(x, tree, type, edge.labels, legend.pos, interactive, ...)
}

#' @rdname plot.rtvine_rvine
#' @export
plot.rtvine_rtvm <- function(x, tree = 1, type = 1, edge.labels = NULL,
                             legend.pos = "bottomleft", interactive = FALSE,
                             ..., steps = NULL) {
  RVineTreePlot(
    x, tree, type, edge.labels, legend.pos, interactive, ...,
    steps = steps
  )
}

#' @rdname plot.rtvine_rvine
#' @export
RVineTreePlot <- function(x, tree = "ALL", type = 0, edge.labels = NULL,
                          legend.pos = "bottomleft", interactive = FALSE, ...,
                          steps = NULL) {
  vine <- drawn_vine(x, steps)
  trees <- check_trees(tree, vine$edges)
  type <- check_count(type, "type", 0, 2)
  interactive <- check_flag(interactive, "interactive")
  shown <- vine$edges$tree %in% trees
  vine$edges$text <- ""
  vine$edges$text[shown] <- edge_captions(vine$edges[shown, ], edge.labels)
  style <- tree_style(...)
  titles <- rep_len(
    if (is.null(style$main)) paste("Tree", trees) else style$main, length(trees)
  )
  key <- if (type == 2) variable_key(vine$series, legend.pos)
  old <- graphics::par(mar = c(0.4, 0.4, 2, 0.4))
  on.exit(graphics::par(old))
  pages <- length(trees) / prod(graphics::par("mfrow"))
  if (pages > 1 && grDevices::dev.interactive()) {
    asked <- grDevices::devAskNewPage(TRUE)
    on.exit(grDevices::devAskNewPage(asked), add = TRUE)
  }
  names <- if (type == 1) vine$names else vine$numbers
  for (i in seq_along(trees)) {
    style$main <- titles[i]
    draw_tree(tree_graph(vine, trees[i], names), key, style, interactive)
  }
  invisible(edges_for_graphs(vine, trees))
}

tree_style <- function(..., main = NULL, vertex.col = ink$fill, edge.col = NULL,
                       label.col = "black", label.cex = 1) {
  list(
    main = main, fill = vertex.col, edge = edge.col, text = label.col,
    cex = check_number(label.cex, "label.cex", 0.05, 20), title = list(...)
  )
}

edge_captions <- function(edges, choice) {
  if (is.null(choice) || identical(choice, NA) || isFALSE(choice)) {
    return("")
  }
  family <- family_trait(edges$family, "short")
  tau <- ifelse(edges$family == 0, "", decimal_text(edges$tau))
  captions <- list(
    family = family, par = parameter_text(edges), tau = decimal_text(edges$tau),
    "family-par" = in_brackets(family, parameter_text(edges)),
    "family-tau" = in_brackets(family, tau)
  )
  if (length(choice) == 1 && choice %in% names(captions)) {
    return(captions[[as.character(choice)]])
  }
  if (!is.atomic(choice) || length(choice) != nrow(edges) || anyNA(choice)) {
    allowed <- sprintf(
      "one of %s, or a label for each of the %d edges",
      toString(dQuote(names(captions), FALSE)), nrow(edges)
    )
    stop_argument("edge.labels", allowed, choice)
  }
  as.character(choice)
}

# One tree: its nodes' `text` and `time`, and its `edges` by child node.
tree_graph <- function(vine, level, names) {
  edges <- vine$edges[vine$edges$tree == level, ]
  if (level == 1) {
    nodes <- seq_along(names)
    text <- names
    time <- vine$time
  } else {
    nodes <- which(vine$edges$tree == level - 1)
    below <- vine$edges[nodes, ]
    text <- node_text(below, names)
    time <- pmax(vine$time[below$var1], vine$time[below$var2])
  }
  from <- match(edges$from, nodes)
  to <- match(edges$to, nodes)
  # Each column of the matrix hangs its node on one that is no later.
  root <- if (vine$temporal) setdiff(from, to) else central_node(from, to)
  tree <- rooted_tree(from, to, root)
  child <- ifelse(tree$depth[from] > tree$depth[to], from, to)
  list(
    tree = tree, text = text, time = if (vine$temporal) time,
    last = max(vine$time), edges = edges[match(seq_along(nodes), child), ]
  )
}

# The conditioning variables follow on lines of their own, in a compact block.
node_text <- function(edges, names) {
  count <- length(edges$given[[1]])
  if (count == 0) {
    return(pair_text(edges, names))
  }
  characters <- mean(nchar(names, "width")) + 2
  per_line <- max(2, ceiling(sqrt(5 * count / characters)))
  given <- vapply(edges$given, function(given) {
    lines <- split(names[given], ceiling(seq_len(count) / per_line))
    paste(vapply(lines, toString, ""), collapse = ",\n")
  }, "")
  paste0(pair_text(edges, names), " |\n", given)
}
