#include "margin/filter.h"

namespace rtvine {

double start_share(const MarginSpec& spec, std::size_t coefficient) {
  if (coefficient < spec.alpha_at() || coefficient >= spec.skew_at()) return 0;
  if (coefficient >= spec.beta_at()) return 1;
  if (spec.logarithmic()) return 0;
  return coefficient < spec.gamma_at() ? 1 : 0.5;
}

MarginFilter::MarginFilter(const double* series, std::size_t n)
    : x(n), residuals(n), levels(n) {
  std::copy_n(series, n, x.data());
}

void MarginFilter::run(const MarginModel& model, double rounding) {
  const MarginSpec spec = model.spec;
  const std::size_t n = x.size();
  Recursion<double, 2> mean = mean_recursion<double>(model, model.mu());
  double squares = 0;
  for (std::size_t t = 0; t < n; ++t) {
    const double residual = t < spec.mean_lags() ? 0 : x[t] - mean.next();
    residuals[t] = residual;
    squares += residual * residual;
    mean.push(x[t], residual);
  }
  mean_square = squares / static_cast<double>(n);

  start_weight = 0;
  for (std::size_t k = 0; k < spec.size(); ++k) {
    start_weight += start_share(spec, k) * model.coefficients[k];
  }
  const double start =
      model.omega() + start_weight * level_of(spec, mean_square);
  Recursion<double, 3> level = level_recursion<double>(model, model.omega());
  for (std::size_t t = 0; t < n; ++t) {
    const double at = t < spec.variance_lags() ? start : level.next();
    levels[t] = at;
    const News<double> news = news_of(spec, residuals[t], at, rounding);
    level.push(news.size, news.sign, at);
  }
}

double MarginFilter::log_likelihood(const MarginModel& model, double rounding) {
  run(model, rounding);
  const auto law = in_every_row<Block>(
      skewed_law(model.spec.kernel, model.skew(), model.shape()));
  double total = 0;
  for_each_block(x.size(), [&](std::size_t first, std::size_t count) {
    Block rows = row_log_likelihood(model.spec, law, residuals.block(first),
                                    levels.block(first), rounding);
    blend(rows, Block(0), spare_rows(count));
    total += sum(rows);
  });
  return total;
}

MarginState MarginFilter::state(const MarginSpec& spec) const {
  MarginState state;
  for (std::size_t lag = 1; lag <= spec.lags(); ++lag) {
    const std::size_t t = x.size() - lag;
    state.x.push_back(x[t]);
    state.residuals.push_back(residuals[t]);
    state.variance.push_back(variance_of(spec, levels[t]));
  }
  return state;
}

}  // namespace rtvine
