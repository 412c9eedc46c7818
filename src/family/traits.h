// What is known about a family without evaluating it on data.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace rtvine {

constexpr std::size_t kMaxParameters = 3;

// par, par2 and par3; unused ones are 0.
using Parameters = std::array<double, kMaxParameters>;

// The scale on which the log-likelihood is closest to a parabola.
enum class Scale { linear, log, log1p, reciprocal, atanh, asinh };

struct ParameterSpec {
  // The valid range, in which evaluation is right.
  double lower;
  double upper;
  const char* brackets;  // "[]", "(]", "[)" or "()"
  // The default range of estimation.
  double fit_lower;
  double fit_upper;
  Scale scale;
  // Whether a rotation by 90 or 270 degrees changes the sign.
  bool signed_by_rotation = true;
  // Why values above the range are refused, where that is not plain.
  const char* upper_reason = nullptr;
};

struct TailDependence {
  double lower = 0;
  double upper = 0;
};

struct FamilyTraits {
  int code = 0;
  const char* name = "";        // "Clayton"
  const char* short_name = "";  // "C"
  std::vector<ParameterSpec> parameters;
  bool rotates = false;
  bool in_vinecopula = false;
  // The family that swaps the two arguments; -1 for an exchangeable one.
  int transposed_code = -1;
  // The first parameter is a correlation, and the second, if any, the degrees
  // of freedom, which must be the same in all rows of a call.
  bool elliptical = false;
  // Kendall's tau rises with the first parameter from here on.
  double tau_rises_from = -1e300;
};

}  // namespace rtvine
