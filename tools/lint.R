# Lints every R file, or those given, against the installed rtvine.
#
#   Rscript tools/lint.R [FILE...]      from the top of the checkout

library(testthat)
source("inst/bench/packages.R")

scripts <- function(folders, pattern = "\\.(R|Rmd)$") {
  list.files(folders, pattern, recursive = TRUE, full.names = TRUE)
}

files <- commandArgs(trailingOnly = TRUE)
if (length(files) == 0) {
  files <- scripts(c("R", "tests", "inst", "vignettes", "tools", ".ci"))
  files <- setdiff(files, "R/RcppExports.R")
}

# Scripts and tests use what other scripts and the test helpers define.
shared <- c(scripts(c("inst", "tools"), "\\.R$"), scripts("tests", "^helper"))
definitions <- grep(
  "^[[:alpha:]][[:alnum:]._]* <- ", unlist(lapply(shared, readLines)),
  value = TRUE
)
known <- attach(NULL, name = "shared definitions", pos = length(search()))
for (name in sub(" .*", "", definitions)) known[[name]] <- function(...) NULL

invisible(loadNamespace("rtvine"))
invisible(loadNamespace("lintr"))
cores <- if (.Platform$OS.type == "unix") count_cores() else 1
lints <- parallel::mclapply(files, lintr::lint, mc.cores = cores)
for (found in lints[lengths(lints) > 0]) print(found)
cat(sprintf("%d lints in %d files\n", sum(lengths(lints)), length(files)))
quit(status = as.integer(sum(lengths(lints)) > 0))
