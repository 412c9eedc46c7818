# Prints and saves figures.

describe_machine <- function() {
  processor <- Sys.info()[["machine"]]
  if (file.exists("/proc/cpuinfo")) {
    models <- grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)
    if (length(models) > 0) processor <- sub(".*: ", "", models[1])
  }
  sprintf(
    "rtvine %s, R %s, %s, %d cores",
    utils::packageVersion("rtvine"), getRversion(), processor, count_cores()
  )
}

format_value <- function(value) {
  text <- vapply(value, function(x) {
    digits <- if (isTRUE(abs(x) >= 1000)) 6 else 3
    format(x, digits = digits, big.mark = ",", scientific = FALSE)
  }, character(1))
  ifelse(is.na(value), "", text)
}

format_met <- function(met) ifelse(is.na(met), "", ifelse(met, "ok", "FAILS"))

print_columns <- function(...) {
  writeLines(trimws(paste(" ", ..., sep = "  "), "right"))
}

print_figures <- function(figures) {
  unit <- ifelse(is.na(figures$value), "", figures$unit)
  remarks <- Map(function(...) {
    remark <- c(...)
    paste(remark[nzchar(remark)], collapse = "; ")
  }, figures$target, figures$note)
  print_columns(
    format(figures$what),
    format(format_value(figures$value), justify = "right"),
    format(unit), format(format_met(figures$met)), unlist(remarks)
  )
}

# Replaces the job's earlier figures, so that runs of single jobs add up.
save_figures <- function(figures, file) {
  figures$value <- signif(figures$value, 7)
  figures$machine <- paste0(describe_machine(), if (bench$tiny) ", tiny data")
  if (file.exists(file)) {
    earlier <- utils::read.csv(file, colClasses = "character")
    figures <- rbind(earlier[earlier$job != figures$job[1], ], figures)
  }
  utils::write.csv(figures, file, row.names = FALSE, na = "")
}

print_summary <- function(figures) {
  ratios <- figures[startsWith(figures$what, "ratio ("), ]
  if (nrow(ratios) > 0) {
    cat("\nThe peer's time over rtvine's\n")
    ratios$what <- paste(format(ratios$job), ratios$what)
    print_figures(ratios)
  }
  if (length(bench$unavailable) > 0) {
    cat("\nNot to be had on this R, so not run:", toString(bench$unavailable))
  }
  failed <- unique(figures$job[figures$met %in% FALSE])
  if (length(failed) > 0) cat("\nJobs that fall short:", toString(failed))
  cat("\n")
}
