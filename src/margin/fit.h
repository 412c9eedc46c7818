// Maximum likelihood for one margin.
#pragma once

#include <cstddef>
#include <vector>

#include "margin/model.h"

namespace rtvine {

struct MarginFit {
  std::vector<double> coefficients;
  std::vector<bool> at_bound;
  double log_likelihood = 0;
  bool converged = false;
  // The variance shrinks to nothing on some rows, as it does on a run of equal
  // values, where the likelihood has no upper bound.
  bool collapsed = false;
  int evaluations = 0;
};

// `start` is empty, or holds coefficients that are tried first. The series must
// vary, and be longer than spec.lags().
MarginFit fit_margin(const MarginSpec& spec, const double* x, std::size_t n,
                     const std::vector<double>& start);

}  // namespace rtvine
