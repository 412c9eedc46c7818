#include "margin/model.h"

#include <cmath>
#include <stdexcept>
#include <string>

namespace rtvine {
namespace {

void require(bool holds, const char* rule) {
  if (holds) return;
  throw std::invalid_argument(std::string("The margin is not valid: ") + rule +
                              ".");
}

bool all_finite(const std::vector<double>& values, std::size_t count) {
  return values.size() == count &&
         std::all_of(values.begin(), values.end(),
                     [](double x) { return std::isfinite(x); });
}

}  // namespace

void validate(const MarginModel& model) {
  const MarginSpec& spec = model.spec;
  require(all_finite(model.coefficients, spec.size()),
          "there must be one finite number for each coefficient");
  require(model.skew() > 0, "`skew` must be above 0");
  require(spec.kernel != Kernel::student || model.shape() > 2,
          "the `shape` of a t must be above 2");
  require(spec.kernel != Kernel::ged ||
              (model.shape() >= 0.05 && model.shape() <= 1000),
          "the `shape` of a GED must be from 0.05 to 1000");
  if (spec.logarithmic()) return;
  require(model.omega() > 0, "`omega` must be above 0");
  for (std::size_t i = 0; i < spec.variance_lags(); ++i) {
    require(model.alpha(i) >= 0 && model.beta(i) >= 0 &&
                model.alpha(i) + model.gamma(i) >= 0,
            "each `alpha`, `beta` and `alpha + gamma` must be at least 0");
  }
}

void validate(const MarginSpec& spec, const MarginState& state) {
  require(all_finite(state.x, spec.lags()) &&
              all_finite(state.residuals, spec.lags()) &&
              all_finite(state.variance, spec.lags()),
          "its `state` must be a finite number for each lag");
  require(*std::min_element(state.variance.begin(), state.variance.end()) > 0,
          "the variances in its `state` must be above 0");
}

}  // namespace rtvine
