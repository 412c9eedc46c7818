#include "pair/derivative.h"

#include <cmath>
#include <vector>

namespace rtvine {
namespace {

// du / d logit(u) = u (1 - u).
double logit_scale(Tail u) { return std::abs(u) * (1 - std::abs(u)); }

double variable_scale(std::size_t variable, Tail u1, Tail u2) {
  if (variable < kMaxParameters) return 1;
  return logit_scale(variable == kByU1 ? u1 : u2);
}

}  // namespace

void first_derivative(const PairCopula& copula, Quantity quantity,
                      std::size_t by, std::size_t n, const Tail* u1,
                      const Tail* u2, double* out,
                      const ParameterPaths& paths) {
  Gradients gradients;
  (quantity == Quantity::h2 ? gradients.h2 : gradients.log_density)[by] = out;
  copula.gradients(n, u1, u2, gradients, paths);
  for (std::size_t i = 0; i < n; ++i) {
    out[i] /= variable_scale(by, u1[i], u2[i]);
  }
  if (quantity == Quantity::log_density) return;

  std::vector<double> at(n);
  Values values;
  (quantity == Quantity::h2 ? values.h2 : values.log_density) = at.data();
  copula.evaluate(n, u1, u2, values, paths);
  for (std::size_t i = 0; i < n; ++i) {
    out[i] *= quantity == Quantity::h2 ? logit_scale(at[i]) : std::exp(at[i]);
  }
}

double second_derivative(const PairCopula& copula, Quantity quantity,
                         std::size_t by, std::size_t then_by, Tail u1,
                         Tail u2) {
  const PointExpansion point = copula.expand(u1, u2);
  const auto& f = quantity == Quantity::h2 ? point.h2 : point.log_density;
  double second = f.second[by][then_by];
  if (by == then_by && by >= kMaxParameters) {
    // With x = logit(u): f_uu = (f_xx - (1 - 2 u) f_x) / (u (1 - u))^2.
    second -= (1 - 2 * from_tail(by == kByU1 ? u1 : u2)) * f.first[by];
  }
  if (quantity == Quantity::density) {
    second = std::exp(f.value) * (second + f.first[by] * f.first[then_by]);
  }
  return second / variable_scale(by, u1, u2) / variable_scale(then_by, u1, u2);
}

}  // namespace rtvine
