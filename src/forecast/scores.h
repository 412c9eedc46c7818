// Proper scores of a sample forecast at one step. Lower is better.
#pragma once

#include <cstddef>
#include <vector>

#include "forecast/draws.h"

namespace rtvine {

struct StepScores {
  std::vector<double> crps;  // by series
  std::vector<double> pit;   // share of the draws below the observation
  double energy;
  double variogram;
};

// `observed` has a value for each series; `order` is the variogram's power.
// The energy score averages over all pairs of draws where there are at most
// `max_pairs`, and otherwise over about that many, without bias.
StepScores score_step(const Draws& draws, std::size_t step,
                      const double* observed, double order, double max_pairs,
                      int threads);

}  // namespace rtvine
