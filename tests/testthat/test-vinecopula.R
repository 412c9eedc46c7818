# A script moves over from VineCopula by changing its library() line.
skip_if_not_installed("VineCopula")

is_deprecated <- function(names) grepl("Copula$|^copulaFromFamilyIndex$", names)

example_code <- function(page) {
  script <- withr::local_tempfile(lines = "")
  tools::Rd2ex(page, script, commentDonttest = FALSE)
  code <- readLines(script)
  if (!nzchar(system.file(package = "TSP"))) {
    code <- code[cumsum(code == "library(TSP)") == 0]
  }
  # Hidden lines use families 41 to 71, which VineCopula neither lists nor fits.
  parse(text = code[!grepl("family = [4-7]1,", code)])
}

test_that("every export exists with VineCopula's arguments and defaults", {
  exports <- getNamespaceExports("VineCopula")
  for (name in exports[!is_deprecated(exports) & !startsWith(exports, ".")]) {
    theirs <- as.list(formals(getExportedValue("VineCopula", name)))
    ours <- as.list(formals(getExportedValue("rtvine", name)))
    # Results do not depend on `cores`, so its default is all of them.
    ours[names(ours) == "cores"] <- list(1)
    expect_equal(ours[seq_along(theirs)], theirs, label = name)
  }
})

test_that("the examples of VineCopula's help pages run on rtvine", {
  skip_on_cran()
  withr::local_pdf(NULL)
  withr::local_seed(1)
  # The data set stays VineCopula's.
  load_set <- utils::data
  data <- function(...) load_set(..., package = "VineCopula", envir = scope)
  exports <- mget(getNamespaceExports("rtvine"), asNamespace("rtvine"))
  pages <- tools::Rd_db("VineCopula")
  for (page in names(pages)[!is_deprecated(sub("[.]Rd$", "", names(pages)))]) {
    code <- example_code(pages[[page]])
    scope <- list2env(c(exports, data = data), parent = globalenv())
    failure <- tryCatch(
      {
        utils::capture.output(suppressMessages(suppressWarnings(
          source(exprs = code, local = scope, print.eval = TRUE)
        )))
        NULL
      },
      error = conditionMessage
    )
    expect_null(failure, label = paste(page, failure))
  }
})
