#include "math/gamma.h"

namespace rtvine {
namespace {

// From here on, six terms of Stirling's series give every digit.
constexpr int kShift = 12;

}  // namespace

Taylor log_gamma(double x) {
  Taylor shifted = variable<0, 2>(x);
  Taylor rising = 1.0;
  for (; value(shifted) < kShift; shifted = shifted + 1) {
    rising = rising * shifted;
  }
  const Taylor inverse = 1 / shifted;
  const Taylor series = horner(
      square(inverse), std::array{1. / 12, -1. / 360, 1. / 1260, -1. / 1680,
                                  1. / 1188, -691. / 360360});
  return (shifted - 0.5) * log(shifted) - shifted + 0.5 * log(2 * kPi) +
         inverse * series - log(rising);
}

// log(Gamma(a + 1/2) / (Gamma(a) sqrt(a))) with a = df / 2, written in 1 / a.
Taylor student_log_constant(double eta) {
  const Taylor inverse = 2 * variable<0, 2>(eta);
  Taylor whole = 1.0;
  Taylor halves = 1.0;
  for (int k = 0; k < kShift; ++k) {
    whole = whole * affine(inverse, k, 1);
    halves = halves * affine(inverse, k + 0.5, 1);
  }
  const Taylor growth = affine(inverse, kShift, 1);
  const Taylor shifted = inverse / growth;
  const Taylor series = horner(
      square(shifted), std::array{-1. / 8, 1. / 192, -1. / 640, 17. / 14336,
                                  -31. / 18432, 691. / 180224});
  return shifted * series + log(sqrt(growth) * whole / halves);
}

}  // namespace rtvine
