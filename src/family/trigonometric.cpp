#include "family/trigonometric.h"

#include "math/quadrature.h"

namespace rtvine {

const std::vector<double>& sine_series() {
  static const std::vector<double> series = [] {
    std::vector<double> terms = {kPi / 2};
    for (int k = 2; k <= 22; k += 2) {
      terms.push_back(-terms.back() * kPi * kPi / (4 * k * (k + 1)));
    }
    return terms;
  }();
  return series;
}

const std::vector<double>& arctangent_series() {
  static const std::vector<double> series = [] {
    std::vector<double> values = chebyshev_nodes(20);
    for (double& node : values) {
      const double x = sqrt((node + 1) / 2);
      node = std::atan(x) / x;
    }
    return power_series(chebyshev_series(values));
  }();
  return series;
}

}  // namespace rtvine
