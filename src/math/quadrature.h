// Fixed rules of integration and polynomial interpolation.
#pragma once

#include <cstddef>
#include <vector>

#include "math/block.h"

namespace rtvine {

// The Gauss-Legendre rule on (0, 1) that fills one block.
struct GaussRule {
  Block nodes;
  Block weights;
};
const GaussRule& gauss_rule();

// The tanh-sinh rule on (0, 1), for integrands that are singular at the ends.
// Its nodes are Tail values.
struct TailRule {
  std::vector<Tail> nodes;
  std::vector<double> weights;
};
TailRule tanh_sinh_rule(std::size_t points);

// The zeros of the Chebyshev polynomial of degree `count`, in (-1, 1).
std::vector<double> chebyshev_nodes(std::size_t count);

// The Chebyshev series through values at those nodes.
std::vector<double> chebyshev_series(const std::vector<double>& values);

double chebyshev_value(const std::vector<double>& series, double x);

// The same polynomial by powers. Accurate if the series decays fast.
std::vector<double> power_series(const std::vector<double>& chebyshev);

}  // namespace rtvine
