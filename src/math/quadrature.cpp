#include "math/quadrature.h"

#include <utility>

namespace rtvine {

const GaussRule& gauss_rule() {
  static const GaussRule rule = [] {
    constexpr long double kDegree = kBlockRows;
    GaussRule made;
    for (std::size_t k = 0; k < kBlockRows; ++k) {
      long double x = std::cos(kPi * (k + 0.75L) / (kDegree + 0.5L));
      long double slope = 0;
      // Newton steps on the Legendre polynomial, by Bonnet's recursion.
      for (int step = 0; step < 5; ++step) {
        long double before = 1;
        long double legendre = x;
        for (std::size_t n = 2; n <= kBlockRows; ++n) {
          const long double next =
              ((2 * n - 1) * x * legendre - (n - 1) * before) / n;
          before = legendre;
          legendre = next;
        }
        slope = kDegree * (before - x * legendre) / (1 - x * x);
        x -= legendre / slope;
      }
      made.nodes.row[k] = static_cast<double>((1 - x) / 2);
      made.weights.row[k] =
          static_cast<double>(1 / ((1 - x * x) * slope * slope));
    }
    return made;
  }();
  return rule;
}

TailRule tanh_sinh_rule(std::size_t points) {
  // Beyond this reach the weights are below 1e-15.
  constexpr double kReach = 3.2;
  const double step = 2 * kReach / static_cast<double>(points - 1);
  TailRule rule;
  for (std::size_t k = 0; k < points; ++k) {
    const double t = step * static_cast<double>(k) - kReach;
    const double tail = 1 / (1 + exp(kPi * std::sinh(abs(t))));
    rule.nodes.push_back(with_sign(tail, -t));
    rule.weights.push_back(step * kPi * std::cosh(t) * tail * (1 - tail));
  }
  return rule;
}

std::vector<double> chebyshev_nodes(std::size_t count) {
  std::vector<double> nodes(count);
  for (std::size_t k = 0; k < count; ++k) {
    nodes[k] = std::cos(kPi * static_cast<double>(2 * k + 1) /
                        static_cast<double>(2 * count));
  }
  return nodes;
}

std::vector<double> chebyshev_series(const std::vector<double>& values) {
  const std::size_t count = values.size();
  std::vector<double> cosines(4 * count);
  for (std::size_t k = 0; k < cosines.size(); ++k) {
    cosines[k] =
        std::cos(kPi * static_cast<double>(k) / static_cast<double>(2 * count));
  }
  // Taking out a typical value keeps its rounding out of the higher terms.
  const double middle = values[count / 2];
  std::vector<double> series(count);
  for (std::size_t degree = 0; degree < count; ++degree) {
    for (std::size_t k = 0; k < count; ++k) {
      series[degree] +=
          (values[k] - middle) * cosines[degree * (2 * k + 1) % (4 * count)];
    }
    series[degree] *= (degree == 0 ? 1 : 2) / static_cast<double>(count);
  }
  series[0] += middle;
  return series;
}

// Clenshaw's recurrence.
double chebyshev_value(const std::vector<double>& series, double x) {
  double next = 0;
  double after = 0;
  for (std::size_t k = series.size() - 1; k > 0; --k) {
    after = std::exchange(next, series[k] + 2 * x * next - after);
  }
  return series[0] + x * next - after;
}

std::vector<double> power_series(const std::vector<double>& chebyshev) {
  const std::size_t count = chebyshev.size();
  std::vector<double> powers(count);
  std::vector<double> before(count + 1);
  std::vector<double> basis(count + 1);
  basis[0] = 1;
  for (std::size_t degree = 0; degree < count; ++degree) {
    for (std::size_t k = 0; k <= degree; ++k) {
      powers[k] += chebyshev[degree] * basis[k];
    }
    // T[n + 1] = 2 x T[n] - T[n - 1], and T[1] = x.
    const double factor = degree == 0 ? 1 : 2;
    for (std::size_t k = 0; k <= degree + 1; ++k) {
      before[k] = (k > 0 ? factor * basis[k - 1] : 0) - before[k];
    }
    before.swap(basis);
  }
  return powers;
}

}  // namespace rtvine
