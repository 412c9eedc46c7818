# Installs packages from CRAN, for the benchmarks and the scripts in tools.

is_installed <- function(packages) {
  vapply(packages, function(x) nzchar(system.file(package = x)), logical(1))
}

count_cores <- function() {
  allowed <- if (.Platform$OS.type == "unix") length(parallel::mcaffinity())
  min(parallel::detectCores(), allowed[allowed > 0], 8, na.rm = TRUE)
}

use_all_cores <- function() {
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) {
    Sys.setenv(MAKEFLAGS = paste0("-j", count_cores()))
  }
}

# The first library, or the user's own where that one is read-only. Only an
# interactive R would offer to create it.
writable_library <- function() {
  if (file.access(.libPaths()[1], 2) != 0) {
    own <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
    dir.create(own, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(own, .libPaths()))
    Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  }
  .libPaths()[1]
}

choose_mirror <- function() {
  repos <- getOption("repos")
  if (length(repos) == 0 || "@CRAN@" %in% repos) {
    utils::chooseCRANmirror(ind = 1, local.only = TRUE)
  }
}

# Returns the packages that are missing still.
install_missing <- function(packages) {
  lacking <- packages[!is_installed(packages)]
  if (length(lacking) > 0) {
    message("Installing ", toString(lacking), " from CRAN.")
    choose_mirror()
    use_all_cores()
    utils::install.packages(lacking, lib = writable_library())
  }
  lacking[!is_installed(lacking)]
}
