#include "margin/likelihood.h"

#include <utility>

namespace rtvine {
namespace {

// Keeps the derivatives finite exactly on a corner.
constexpr double kLeastRounding = 1e-50;

// y[t] += sum over the lags of effect[t - lag] y[t - lag], from row `first`.
// The columns advance together, so their chains of dependence overlap.
void feed_forward(std::vector<Column>& columns,
                  const std::vector<Column>& effects, std::size_t first) {
  const std::size_t n = effects.empty() ? 0 : effects[0].size();
  for (std::size_t t = first; t < n; ++t) {
    for (std::size_t lag = 1; lag <= effects.size(); ++lag) {
      const double effect = effects[lag - 1][t - lag];
      for (Column& y : columns) y[t] += effect * y[t - lag];
    }
  }
}

// The transpose of feed_forward(). Clears the rows before `first`, and returns
// their sum.
double feed_backward(Column& y, const std::vector<Column>& effects,
                     std::size_t first) {
  double start = 0;
  double later = 0;  // y[t + 1], kept out of memory
  for (std::size_t t = effects.empty() ? first : y.size(); t-- > 0;) {
    double total = y[t];
    for (std::size_t lag = 2; lag <= effects.size(); ++lag) {
      total += effects[lag - 1][t] * y[t + lag];
    }
    if (!effects.empty()) total += effects[0][t] * later;
    if (t < first) start += std::exchange(total, 0);
    y[t] = later = total;
  }
  return start;
}

}  // namespace

MarginLikelihood::MarginLikelihood(const MarginSpec& spec, const double* x,
                                   std::size_t n)
    : spec_(spec),
      filter_(x, n),
      n_(n),
      rows_((n + kBlockRows - 1) / kBlockRows),
      news_(rows_.size()),
      news_size_(n),
      news_sign_(n),
      residual_on_residual_(spec.mas, news_size_),
      residual_on_level_(spec.alphas, news_size_),
      level_on_level_(spec.variance_lags(), news_size_),
      residual_slopes_(spec.omega_at(), news_size_),
      level_slopes_(spec.skew_at(), news_size_),
      mean_square_slopes_(spec.size()),
      residual_adjoint_(n),
      level_adjoint_(n),
      on_residual_(spec.size()),
      on_level_(spec.size()) {}

void MarginLikelihood::evaluate(const MarginModel& model, double rounding,
                                Quadratic& out) {
  rounding = std::max(rounding, kLeastRounding);
  filter_.run(model, rounding);
  start_level_ = variable<0, 2>(filter_.mean_square);
  if (spec_.logarithmic()) start_level_ = log(start_level_);
  expand_rows(model, rounding);
  differentiate_residuals();
  differentiate_levels();
  run_adjoints();

  // The terms add up to a matrix whose symmetric part is half the Hessian.
  const std::size_t size = spec_.size();
  out.value = 0;
  out.gradient.assign(size, 0);
  out.hessian.assign(size * size, 0);
  for (std::size_t first = 0; first < n_; first += kBlockRows) {
    add_rows(model, first, out);
  }
  add_start(out);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      out.hessian[i * size + j] += out.hessian[j * size + i];
      out.hessian[j * size + i] = out.hessian[i * size + j];
    }
  }
}

void MarginLikelihood::expand_rows(const MarginModel& model, double rounding) {
  const auto law = in_every_row<OfLaw<Block>>(
      skewed_law<OfLaw<double>>(spec_.kernel, variable<kSkew, 2>(model.skew()),
                                variable<kShape, 2>(model.shape())));
  for_each_block(n_, [&](std::size_t first, std::size_t count) {
    Block at_level;
    at_level.load(filter_.levels.data() + first, count);
    const auto level = variable<kLevel, 2>(at_level);
    const auto residual =
        variable<kResidual, 2>(filter_.residuals.block(first));
    Row& row = rows_[first / kBlockRows];
    row = row_log_likelihood(spec_, law, residual, level, rounding);
    patch(row, spare_rows(count), [] { return Block(0); });
    News<Local>& news = news_[first / kBlockRows];
    news = news_of(spec_, residual, level, rounding);
    news_size_.store(first, value(news.size));
    news_sign_.store(first, value(news.sign));
    for (std::size_t i = 0; i < spec_.variance_lags(); ++i) {
      level_on_level_[i].store(
          first,
          affine(derivative<kLevel>(news.size), model.alpha(i), model.beta(i)) +
              model.gamma(i) * derivative<kLevel>(news.sign));
      if (i >= spec_.alphas) continue;
      residual_on_level_[i].store(
          first, model.alpha(i) * derivative<kResidual>(news.size) +
                     model.gamma(i) * derivative<kResidual>(news.sign));
    }
  });
  for (std::size_t i = 0; i < spec_.mas; ++i) {
    residual_on_residual_[i].fill(n_, -model.ma(i));
  }
}

void MarginLikelihood::differentiate_residuals() {
  for (std::size_t k = 0; k < spec_.omega_at(); ++k) {
    const bool is_ar = k < spec_.ma_at();
    const Column& input = is_ar ? filter_.x : filter_.residuals;
    const std::size_t lag = is_ar ? k : k - spec_.ars;
    for (std::size_t first = 0; first < n_; first += kBlockRows) {
      residual_slopes_[k].store(
          first, k == spec_.mu_at() ? Block(-1) : -input.lagged(first, lag));
    }
    residual_slopes_[k].fill(spec_.mean_lags(), 0);
  }
  feed_forward(residual_slopes_, residual_on_residual_, spec_.mean_lags());
  for (std::size_t k = 0; k < spec_.omega_at(); ++k) {
    double total = 0;
    for (std::size_t first = 0; first < n_; first += kBlockRows) {
      total +=
          dot(filter_.residuals.block(first), residual_slopes_[k].block(first));
    }
    mean_square_slopes_[k] = 2 * total / static_cast<double>(n_);
  }
}

void MarginLikelihood::differentiate_levels() {
  const auto direct = [&](std::size_t k, std::size_t first) {
    if (k >= spec_.beta_at()) {
      return filter_.levels.lagged(first, k - spec_.beta_at() + 1);
    }
    if (k >= spec_.gamma_at()) {
      return news_sign_.lagged(first, k - spec_.gamma_at() + 1);
    }
    if (k >= spec_.alpha_at()) {
      return news_size_.lagged(first, k - spec_.alpha_at() + 1);
    }
    if (k == spec_.omega_at()) return Block(1);
    Block total(0);
    for (std::size_t lag = 1; lag <= spec_.alphas; ++lag) {
      total += residual_on_level_[lag - 1].lagged(first, lag) *
               residual_slopes_[k].lagged(first, lag);
    }
    return total;
  };
  for (std::size_t k = 0; k < spec_.skew_at(); ++k) {
    for (std::size_t first = 0; first < n_; first += kBlockRows) {
      level_slopes_[k].store(first, direct(k, first));
    }
    const double start = start_share(spec_, k) * value(start_level_) +
                         filter_.start_weight * derivative<0>(start_level_) *
                             mean_square_slopes_[k];
    level_slopes_[k].fill(spec_.variance_lags(),
                          k == spec_.omega_at() ? 1 : start);
  }
  feed_forward(level_slopes_, level_on_level_, spec_.variance_lags());
}

void MarginLikelihood::run_adjoints() {
  for (std::size_t first = 0; first < n_; first += kBlockRows) {
    level_adjoint_.store(first, derivative<kLevel>(rows_[first / kBlockRows]));
  }
  start_adjoint_ =
      feed_backward(level_adjoint_, level_on_level_, spec_.variance_lags());
  square_adjoint_ = start_adjoint_ * filter_.start_weight *
                    derivative<0>(start_level_) / static_cast<double>(n_);
  // Without MA terms the residuals are linear in the coefficients.
  if (spec_.mas == 0) return;
  for (std::size_t first = 0; first < n_; first += kBlockRows) {
    Block total = derivative<kResidual>(rows_[first / kBlockRows]) +
                  2 * square_adjoint_ * filter_.residuals.block(first);
    for (std::size_t i = 0; i < spec_.alphas; ++i) {
      total += residual_on_level_[i].block(first) *
               level_adjoint_.block(first + i + 1);
    }
    residual_adjoint_.store(first, total);
  }
  feed_backward(residual_adjoint_, residual_on_residual_, spec_.mean_lags());
}

void MarginLikelihood::add_rows(const MarginModel& model, std::size_t first,
                                Quadratic& out) {
  const Row& row = rows_[first / kBlockRows];
  const News<Local>& news = news_[first / kBlockRows];
  const std::size_t size = spec_.size();
  for (Block& weight : on_residual_) lanes.fill(weight, 0);
  for (Block& weight : on_level_) lanes.fill(weight, 0);

  // A coefficient that multiplies a series meets that series' slopes, and the
  // curvature of the news joins that of the log-density.
  Block residual2 = derivative<kResidual, kResidual>(row) + 2 * square_adjoint_;
  Block mixed = derivative<kResidual, kLevel>(row);
  Block level2 = derivative<kLevel, kLevel>(row);
  const auto add_news = [&](std::size_t k, std::size_t lag, const Local& term) {
    const Block adjoint = level_adjoint_.block(first + lag);
    const Block weight = model.coefficients[k] * adjoint;
    on_residual_[k] = adjoint * derivative<kResidual>(term);
    residual2 += weight * derivative<kResidual, kResidual>(term);
    if (!spec_.logarithmic()) return;
    on_level_[k] = adjoint * derivative<kLevel>(term);
    mixed += weight * derivative<kResidual, kLevel>(term);
    level2 += weight * derivative<kLevel, kLevel>(term);
  };
  for (std::size_t i = 0; i < spec_.alphas; ++i) {
    add_news(spec_.alpha_at() + i, i + 1, news.size);
    if (i < spec_.gammas()) add_news(spec_.gamma_at() + i, i + 1, news.sign);
  }
  for (std::size_t i = 0; i < spec_.betas; ++i) {
    on_level_[spec_.beta_at() + i] = level_adjoint_.block(first + i + 1);
  }
  for (std::size_t i = 0; i < spec_.mas; ++i) {
    on_residual_[spec_.ma_at() + i] = -residual_adjoint_.block(first + i + 1);
  }
  const std::size_t skew = spec_.skew_at();
  const std::size_t shape = spec_.shape_at();
  if (spec_.skewed) {
    on_residual_[skew] = derivative<kResidual, kSkew>(row);
    on_level_[skew] = derivative<kLevel, kSkew>(row);
    out.gradient[skew] += sum(derivative<kSkew>(row));
    out.hessian[skew * size + skew] += sum(derivative<kSkew, kSkew>(row)) / 2;
  }
  if (spec_.shaped()) {
    on_residual_[shape] = derivative<kResidual, kShape>(row);
    on_level_[shape] = derivative<kLevel, kShape>(row);
    out.gradient[shape] += sum(derivative<kShape>(row));
    out.hessian[shape * size + shape] +=
        sum(derivative<kShape, kShape>(row)) / 2;
  }
  if (spec_.skewed && spec_.shaped()) {
    out.hessian[skew * size + shape] += sum(derivative<kSkew, kShape>(row));
  }
  out.value += sum(value(row));

  residual2 = 0.5 * residual2;
  level2 = 0.5 * level2;
  for (std::size_t k = 0; k < level_slopes_.size(); ++k) {
    on_level_[k] += level2 * level_slopes_[k].block(first);
  }
  for (std::size_t k = 0; k < residual_slopes_.size(); ++k) {
    const Block slope = residual_slopes_[k].block(first);
    on_residual_[k] += residual2 * slope;
    on_level_[k] += mixed * slope;
  }
  const auto add_products = [&](const std::vector<Column>& slopes,
                                const Block& score,
                                const std::vector<Block>& weights) {
    for (std::size_t j = 0; j < slopes.size(); ++j) {
      const Block slope = slopes[j].block(first);
      out.gradient[j] += dot(score, slope);
      for (std::size_t k = 0; k < size; ++k) {
        out.hessian[j * size + k] += dot(weights[k], slope);
      }
    }
  };
  add_products(residual_slopes_, derivative<kResidual>(row), on_residual_);
  add_products(level_slopes_, derivative<kLevel>(row), on_level_);
}

// The curvature of weight * level_of(mean square).
void MarginLikelihood::add_start(Quadratic& out) const {
  const std::size_t size = spec_.size();
  for (std::size_t k = 0; k < size; ++k) {
    const double weight = start_share(spec_, k) * derivative<0>(start_level_) +
                          filter_.start_weight * mean_square_slopes_[k] *
                              derivative<0, 0>(start_level_) / 2;
    for (std::size_t j = 0; j < spec_.omega_at(); ++j) {
      out.hessian[j * size + k] +=
          start_adjoint_ * weight * mean_square_slopes_[j];
    }
  }
}

void MarginLikelihood::row_derivatives(double* scores,
                                       double* innovations) const {
  for_each_block(n_, [&](std::size_t first, std::size_t count) {
    const Row& row = rows_[first / kBlockRows];
    const auto z =
        variable<kResidual, 1>(filter_.residuals.block(first)) /
        sigma_of(spec_, variable<kLevel, 1>(filter_.levels.block(first)));
    for (std::size_t k = 0; k < spec_.size(); ++k) {
      const auto slope = [&](const std::vector<Column>& slopes) {
        return k < slopes.size() ? slopes[k].block(first) : Block(0);
      };
      const auto total = [&](const auto& f) {
        return derivative<kResidual>(f) * slope(residual_slopes_) +
               derivative<kLevel>(f) * slope(level_slopes_);
      };
      const Block score = k < spec_.skew_at()    ? total(row)
                          : k < spec_.shape_at() ? derivative<kSkew>(row)
                                                 : derivative<kShape>(row);
      score.store(scores + k * n_ + first, count);
      total(z).store(innovations + k * n_ + first, count);
    }
  });
}

}  // namespace rtvine
