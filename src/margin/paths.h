// A fitted margin run forward from its state.
#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "margin/innovation.h"
#include "margin/model.h"

namespace rtvine {

// Forecasts for each step.
struct MarginMoments {
  std::vector<double> mean;
  std::vector<double> sigma;  // the root of the expected conditional variance
  std::vector<double> error;  // the standard deviation of the forecast error
};

// Immutable, so threads may share one.
class MarginPaths {
 public:
  // `empirical` holds the sorted innovations to draw from, or nothing for the
  // model's own distribution. `draws` says how many will be asked for.
  MarginPaths(MarginModel model, MarginState state,
              std::vector<double> empirical, std::size_t draws = 0);

  // Turns Tails into innovations, in place.
  void to_innovations(double* values, std::size_t count) const;

  // Turns the Tails values[step * step_stride + path * path_stride] into
  // returns, in place. Unless it is NaN, `first` is every path's first return.
  // False if a path overflows.
  bool to_returns(
      double* values, std::size_t steps, std::size_t paths,
      std::size_t step_stride, std::size_t path_stride,
      double first = std::numeric_limits<double>::quiet_NaN()) const;

  MarginMoments moments(std::size_t steps) const;

 private:
  template <class T>
  bool run(double* values, std::size_t steps, std::size_t paths,
           std::size_t step_stride, std::size_t path_stride,
           double first) const;
  std::vector<double> expected_variances(std::size_t steps) const;
  std::vector<double> expected_egarch_variances(std::size_t steps) const;

  MarginModel model_;
  MarginState state_;
  Innovation innovation_;
  std::vector<double> empirical_;
};

// Moves the state over `count` observations, and writes the conditional mean
// and standard deviation of each.
void advance(const MarginModel& model, MarginState& state, const double* x,
             std::size_t count, double* mean, double* sigma);

}  // namespace rtvine
