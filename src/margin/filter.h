// A margin's recursions over its sample, and the log-likelihood.
#pragma once

#include <cstddef>

#include "margin/column.h"
#include "margin/density.h"
#include "margin/recursion.h"

namespace rtvine {

// The log-density of a row.
template <class X, class E, class H>
auto row_log_likelihood(const MarginSpec& spec, const SkewedLaw<X>& law,
                        const E& residual, const H& level, double rounding) {
  Smooth<H> log_sigma = 0.5 * level;
  if (!spec.logarithmic()) log_sigma = 0.5 * log(level);
  const auto z = residual * (1 / sigma_of(spec, level));
  return log_density(spec.kernel, law, z, rounding) - log_sigma;
}

// The rows of a block that lie beyond the first `count`.
inline Mask spare_rows(std::size_t count) {
  return {count < kBlockRows ? ~std::uint64_t{0} << count : 0};
}

// The first spec.mean_lags() residuals are 0. The first spec.variance_lags()
// levels are omega + weight * level_of(the mean squared residual), where the
// weight adds up the coefficients, each times its start_share().
struct MarginFilter {
  // The series must be longer than the lags of every model that is run.
  MarginFilter(const double* series, std::size_t n);

  void run(const MarginModel& model, double rounding = 0);
  double log_likelihood(const MarginModel& model, double rounding = 0);

  // These describe the last run.
  MarginState state(const MarginSpec& spec) const;

  Column x;
  Column residuals;
  Column levels;
  double mean_square = 0;
  double start_weight = 0;
};

double start_share(const MarginSpec& spec, std::size_t coefficient);

}  // namespace rtvine
