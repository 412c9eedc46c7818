library(testthat)
library(rtvine)

test_check("rtvine")
