// Moments and quantiles of a forecast, by step and series.
#pragma once

#include <vector>

#include "forecast/draws.h"

namespace rtvine {

// How the returns of the steps so far combine into the one that is summarised.
enum class Accumulation { kNone, kSum, kCompound };

// Each vector is an array [step, series], the quantiles [step, series, level].
struct DrawSummary {
  std::vector<double> mean;
  std::vector<double> sd;
  std::vector<double> quantiles;
};

// `scale` is the value that stands for 100%. Quantiles are of type 7 (Hyndman
// and Fan 1996), at `levels` in [0, 1]. Throws on a draw that is not finite.
DrawSummary summarise_draws(const Draws& draws,
                            const std::vector<double>& levels,
                            Accumulation accumulation, double scale,
                            int threads);

}  // namespace rtvine
