// Vines between R and C++, for every glue file that handles one. The layout of
// the lists is described in R/vine-edges.R.
#pragma once

#include <Rcpp/Lightest>
#include <vector>

#include "vine/sequential.h"
#include "vine/vine.h"

namespace rtvine {

// Checks every field; a damaged table is an R error.
Vine vine_from_r(const Rcpp::List& edges);
Rcpp::List vine_to_r(const Vine& vine);

// Views of R's memory. `weights` is NULL or a double for each row.
Observations observations_from_r(const Rcpp::NumericMatrix& data,
                                 std::size_t dimension,
                                 SEXP weights = R_NilValue,
                                 bool allow_missing = false);

// Reads the list that vine_control() makes, for data of `rows` rows.
SequentialControl sequential_control_from_r(const Rcpp::List& control,
                                            std::size_t rows);

// A list of columns with an entry for each edge.
Rcpp::List edge_fits_to_r(const std::vector<EdgeFit>& fits);

}  // namespace rtvine
