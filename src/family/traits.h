// What is known about a family without evaluating it on data.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

namespace rtvine {

constexpr std::size_t kMaxParameters = 3;

// par, par2 and par3; unused ones are 0.
using Parameters = std::array<double, kMaxParameters>;

// The scale on which the log-likelihood is closest to a parabola.
// `near_one` stretches the last hundredth below 1.
enum class Scale { linear, log, log1p, reciprocal, atanh, asinh, near_one };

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
  // For the share of the rows that a part of the copula governs: estimation
  // gives it at least this many rows, or a tenth of all. With fewer, the
  // likelihood has spikes at single observations.
  double least_rows = 0;
};

struct TailDependence {
  double lower = 0;
  double upper = 0;
};

constexpr double kUnbounded = std::numeric_limits<double>::infinity();
// How far estimation stays inside the end of a range.
constexpr double kInside = 1e-6;

// The two commonest ranges, with the bounds of estimation.
constexpr ParameterSpec above_zero(double fit_upper,
                                   double fit_lower = kInside) {
  return {0, kUnbounded, "()", fit_lower, fit_upper, Scale::log1p};
}
constexpr ParameterSpec at_least_one(double fit_upper) {
  return {1, kUnbounded, "[)", 1 + kInside, fit_upper, Scale::log};
}

struct FamilyTraits {
  FamilyTraits(int own_code, const char* long_name, const char* abbreviation,
               std::vector<ParameterSpec> specs)
      : code(own_code),
        name(long_name),
        short_name(abbreviation),
        parameters(std::move(specs)) {}

  FamilyTraits& with_rotations() {
    rotates = true;
    return *this;
  }
  FamilyTraits& in_vinecopula_too() {
    in_vinecopula = true;
    return *this;
  }
  FamilyTraits& with_correlation() {
    elliptical = true;
    return *this;
  }
  FamilyTraits& with_least_tau_at(double par) {
    tau_rises_from = par;
    return *this;
  }
  FamilyTraits& transposed_by(int other, bool whose_formula_serves) {
    transposed_code = other;
    borrows_formula = whose_formula_serves;
    return *this;
  }

  int code;
  const char* name;
  const char* short_name;
  std::vector<ParameterSpec> parameters;
  bool rotates = false;
  bool in_vinecopula = false;
  // The family that swaps the two arguments; -1 for an exchangeable one.
  int transposed_code = -1;
  // The formula is that of the transposed family.
  bool borrows_formula = false;
  // The first parameter is a correlation, and the second, if any, the degrees
  // of freedom, which must be the same in all rows of a call.
  bool elliptical = false;
  // Kendall's tau rises with the first parameter from here on.
  double tau_rises_from = -kUnbounded;
};

}  // namespace rtvine
