// A view of a forecast's draws: an array [step, series, path], by columns.
#pragma once

#include <cstddef>

namespace rtvine {

struct Draws {
  const double* values;
  std::size_t steps;
  std::size_t series;
  std::size_t paths;

  double operator()(std::size_t step, std::size_t column,
                    std::size_t path) const {
    return values[step + steps * (column + series * path)];
  }
};

}  // namespace rtvine
