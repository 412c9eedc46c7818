// How one time is joined to the next, chosen by Kendall's tau.
#pragma once

#include <cstddef>
#include <vector>

#include "vine/sequential.h"
#include "vine/temporal.h"

namespace rtvine {

// Entry i + d j is the tau of series i at t - 1 and series j at t.
std::vector<double> lagged_taus(const Observations& data, std::size_t d,
                                int threads);

// The copula of (earlier[t - 1], later[t]) given what lies between.
struct JoiningFit {
  int earlier;
  int later;
  EdgeFit fit;
};

struct Join {
  SeriesOrder out_order;
  SeriesOrder in_order;
  // Whether the two orders are to be one.
  bool tied = false;
  // The edges from either vertex to the other time, which the choice has
  // fitted.
  std::vector<JoiningFit> fits;
};

// Extends both orders of `join`, which hold at least their vertex. Each place
// goes to the admissible series with the largest |tau| to the vertex of the
// other time, given the series before it. `fitted` holds the copulas of the
// cross-section. Trees above `truncation` are independent.
Join complete_join(const CrossSection& cross_section, const Vine& fitted,
                   const Observations& data, Join join, int truncation,
                   const SequentialControl& control);

}  // namespace rtvine
