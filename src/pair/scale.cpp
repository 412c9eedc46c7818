#include "pair/scale.h"

#include <cmath>

namespace rtvine {
namespace {

constexpr double kPastOne = 1.01;

}  // namespace

// Every scale rises with the parameter.
double to_scale(Scale scale, double parameter) {
  switch (scale) {
    case Scale::log:
      return std::log(parameter);
    case Scale::log1p:
      return std::log1p(parameter);
    case Scale::reciprocal:
      return -4 / parameter;
    case Scale::atanh:
      return std::atanh(parameter);
    case Scale::asinh:
      return std::asinh(parameter / 4);
    case Scale::near_one:
      return -std::log(kPastOne - parameter);
    default:
      return parameter;
  }
}

Unscaled from_scale(Scale scale, double z) {
  switch (scale) {
    case Scale::log:
      return {std::exp(z), std::exp(z), std::exp(z)};
    case Scale::log1p:
      return {std::expm1(z), std::exp(z), std::exp(z)};
    case Scale::reciprocal:
      return {-4 / z, 4 / (z * z), -8 / (z * z * z)};
    case Scale::atanh: {
      const double x = std::tanh(z);
      return {x, 1 - x * x, -2 * x * (1 - x * x)};
    }
    case Scale::asinh:
      return {4 * std::sinh(z), 4 * std::cosh(z), 4 * std::sinh(z)};
    case Scale::near_one:
      return {kPastOne - std::exp(-z), std::exp(-z), -std::exp(-z)};
    default:
      return {z, 1, 0};
  }
}

}  // namespace rtvine
