// The arrays that the kernels of a family read and fill, one value for each
// row. A null output is not wanted, and is not computed where that saves time.
#pragma once

#include <array>
#include <cstddef>

#include "family/traits.h"
#include "math/tail.h"

namespace rtvine {

// A parameter that changes by row; null where it keeps its fixed value.
using ParameterPaths = std::array<const double*, kMaxParameters>;

// h1 = dC/du1 = F(u2 | u1) and h2 = dC/du2 = F(u1 | u2).
struct Values {
  double* log_density = nullptr;
  Tail* h1 = nullptr;
  Tail* h2 = nullptr;
};

// Derivatives are taken in these variables: the parameters first, then
// logit(u1) and logit(u2), which keeps them bounded in the tails.
constexpr std::size_t kByU1 = kMaxParameters;
constexpr std::size_t kByU2 = kMaxParameters + 1;
constexpr std::size_t kVariables = kMaxParameters + 2;

// First derivatives of the log-density, of logit(h1) and of logit(h2).
struct Gradients {
  std::array<double*, kVariables> log_density{};
  std::array<double*, kVariables> h1{};
  std::array<double*, kVariables> h2{};
};

// The log-density with its derivatives in the parameters. `second[i][j]` is
// filled for j <= i.
struct Scores {
  double* log_density = nullptr;
  std::array<double*, kMaxParameters> first{};
  std::array<std::array<double*, kMaxParameters>, kMaxParameters> second{};
};

// A function at one point, to second order in `Size` variables.
template <std::size_t Size>
struct Expansion {
  double value = 0;
  std::array<double, Size> first{};
  std::array<std::array<double, Size>, Size> second{};
};

// Here h1 and h2 are the probabilities themselves.
struct PointExpansion {
  Expansion<kVariables> log_density;
  Expansion<kVariables> h1;
  Expansion<kVariables> h2;
};

}  // namespace rtvine
