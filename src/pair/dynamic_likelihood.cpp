#include "pair/dynamic_likelihood.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "math/parallel.h"
#include "math/student.h"

namespace rtvine {
namespace {

// A recursion depends on these, in this order.
constexpr std::size_t kOmega = 0, kBeta = 1, kAlpha = 2, kDf = 3, kLocal = 4;
using Vector = std::array<double, kLocal>;
using Matrix = std::array<Vector, kLocal>;

// The derivatives of a state; `second` is filled for j <= i.
struct Sensitivity {
  Vector first{};
  Matrix second{};
};

// The next state is omega + beta g + alpha x, where g is the state f or its
// parameter, and the forcing variable x may depend on f and on the df.
struct Transition {
  double g, g_f, g_ff, x, x_f, x_df, x_df_df;
};

inline void propagate(Sensitivity& s, const Recursion& c, const Transition& t) {
  const double carried = c.beta * t.g_f + c.alpha * t.x_f;
  const Vector old = s.first;
  // The derivative of `carried` in each coefficient, with half of that through
  // the state, since the loop adds both orders of a pair.
  Vector mixed;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kLocal; ++i) {
    mixed[i] = 0.5 * c.beta * t.g_ff * old[i];
  }
  mixed[kBeta] += t.g_f;
  mixed[kAlpha] += t.x_f;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kLocal; ++i) {
    s.first[i] = carried * old[i];
#pragma GCC unroll 4
    for (std::size_t j = 0; j <= i; ++j) {
      s.second[i][j] =
          carried * s.second[i][j] + mixed[i] * old[j] + mixed[j] * old[i];
    }
  }
  s.first[kOmega] += 1;
  s.first[kBeta] += t.g;
  s.first[kAlpha] += t.x;
  s.first[kDf] += c.alpha * t.x_df;
  s.second[kDf][kAlpha] += t.x_df;
  s.second[kDf][kDf] += c.alpha * t.x_df_df;
}

// Adds a function of the state with these two derivatives.
inline void accumulate(Sensitivity& sum, const Sensitivity& s, double slope,
                       double curvature) {
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kLocal; ++i) {
    sum.first[i] += slope * s.first[i];
#pragma GCC unroll 4
    for (std::size_t j = 0; j <= i; ++j) {
      sum.second[i][j] +=
          slope * s.second[i][j] + curvature * s.first[i] * s.first[j];
    }
  }
}

}  // namespace

DynamicLikelihood::DynamicLikelihood(const PairSeries& series,
                                     const PairCopula& start, Driver driver)
    : series_(series),
      start_(start),
      driver_(driver),
      recursions_(DynamicCopula(start, {driver, {}}).recursions()),
      has_df_(start.parameter_count() > recursions_),
      log_density_(series.n) {
  for (std::vector<double>& values : forcing_by_df_) values.resize(series.n);
  moving_.level[0].assign(series.n, std::numeric_limits<double>::quiet_NaN());
  for (std::vector<double>& values : first_) values.resize(series.n);
  for (std::vector<double>& values : second_) values.resize(series.n);
}

PairCopula DynamicLikelihood::copula(const std::vector<double>& x) const {
  if (!has_df_) return start_;
  return PairCopula(start_.code(), {start_.parameters()[0], x[kDf], 0});
}

Dynamics DynamicLikelihood::dynamics(const std::vector<double>& x) const {
  Dynamics result{driver_, {}};
  for (std::size_t r = 0; r < recursions_; ++r) {
    result.recursions[r] = {x[3 * r + kOmega], x[3 * r + kBeta],
                            x[3 * r + kAlpha]};
  }
  return result;
}

std::vector<double> DynamicLikelihood::coefficients(
    const PairCopula& copula, const Dynamics& dynamics) const {
  std::vector<double> x;
  for (std::size_t r = 0; r < recursions_; ++r) {
    const Recursion& own = dynamics.recursions[r];
    x.insert(x.end(), {own.omega, own.beta, own.alpha});
  }
  if (has_df_) x.push_back(copula.parameters()[1]);
  return x;
}

std::vector<double> DynamicLikelihood::static_coefficients() const {
  Dynamics still{driver_, {}};
  for (std::size_t r = 0; r < recursions_; ++r) {
    still.recursions[r].omega =
        Link(start_.entry(), r).state(start_.parameters()[r]);
  }
  return coefficients(start_, still);
}

double DynamicLikelihood::value(const std::vector<double>& x) {
  check_interrupt();
  const PairCopula pair = copula(x);
  const Dynamics motion = dynamics(x);
  const DynamicCopula dynamic(pair, motion);
  FilterState state = dynamic.start();
  const bool patton = driver_ == Driver::patton;
  if (patton && (has_df_ || moving_.forcing.empty())) {
    dynamic.set_patton_means(series_.n, series_.u1, series_.u2, state.window,
                             moving_);
  }
  const ParameterPaths paths =
      patton ? dynamic.follow_means(state, moving_)
             : dynamic.follow_scores(series_.sample, state, moving_);
  Scores scores;
  scores.log_density = log_density_.data();
  for (std::size_t i = 0; i < pair.parameter_count(); ++i) {
    scores.first[i] = first_[i].data();
    for (std::size_t j = 0; j <= i; ++j) {
      scores.second[i][j] = second_[i + j].data();
    }
  }
  pair.scores(series_.sample, scores, paths);
  double total = 0;
  for (std::size_t t = 0; t < series_.n; ++t) {
    total += series_.weight(t) * log_density_[t];
  }
  return total;
}

// Patton's forcing variable for the t copula is a mean of products of t
// quantiles.
void DynamicLikelihood::set_forcing_by_df(const std::vector<double>& x) {
  const Student student(1 / variable<0, 2>(Block(x[kDf])));
  for_each_block(series_.n, [&](std::size_t first, std::size_t count) {
    Block a, b;
    a.load(series_.u1 + first, count);
    b.load(series_.u2 + first, count);
    const auto product = student.quantile(a) * student.quantile(b);
    derivative<0>(product).store(&forcing_by_df_[0][first], count);
    derivative<0, 0>(product).store(&forcing_by_df_[1][first], count);
  });
  for (std::vector<double>& terms : forcing_by_df_) {
    MovingMean window;
    for (double& term : terms) term = window.add(term);
  }
}

void DynamicLikelihood::evaluate(const std::vector<double>& x, Quadratic& out) {
  out.value = value(x);
  const bool patton = driver_ == Driver::patton;
  if (has_df_ && patton) set_forcing_by_df(x);
  const Dynamics motion = dynamics(x);
  const DynamicCopula dynamic(start_, motion);
  std::array<Sensitivity, 2> state;
  std::array<Sensitivity, 2> sum;
  Matrix across{};  // of the second recursion with the first
  for (std::size_t t = 0; t < series_.n; ++t) {
    const double w = series_.weight(t);
    std::array<Transition, 2> transition;
    std::array<double, 2> slope{};
    for (std::size_t r = 0; r < recursions_; ++r) {
      const Link& link = dynamic.link(r);
      const double level = moving_.level[r][t];
      const double par = moving_.parameter[r][t];
      if (!link.is_inside(level)) state[r] = {};
      slope[r] = link.slope(par);
      const double bend = link.curvature(par);
      const double by_state = first_[r][t] * slope[r];
      const double by_state_twice =
          second_[2 * r][t] * slope[r] * slope[r] + first_[r][t] * bend;
      accumulate(sum[r], state[r], w * by_state, w * by_state_twice);
      Transition& next = transition[r];
      next = dynamic.recurs_on_parameter()
                 ? Transition{par, slope[r], bend, 0, 0, 0, 0}
                 : Transition{level, 1, 0, 0, 0, 0, 0};
      next.x = moving_.forcing[t];
      next.x_f = patton ? 0 : by_state_twice;
      next.x_df = patton ? forcing_by_df_[0][t] : second_[1][t] * slope[0];
      next.x_df_df = forcing_by_df_[1][t];
    }
    const double mixed = w * second_[1][t] * slope[0];
    if (has_df_) {
      sum[0].first[kDf] += w * first_[1][t];
      sum[0].second[kDf][kDf] +=
          w * second_[2][t] + mixed * state[0].first[kDf];
      for (std::size_t j = 0; j < kLocal; ++j) {
        sum[0].second[kDf][j] += mixed * state[0].first[j];
      }
    }
    for (std::size_t i = 0; i < kDf && recursions_ == 2; ++i) {
      for (std::size_t j = 0; j < kDf; ++j) {
        across[i][j] +=
            mixed * slope[1] * state[1].first[i] * state[0].first[j];
      }
    }
    for (std::size_t r = 0; r < recursions_; ++r) {
      propagate(state[r], motion.recursions[r], transition[r]);
    }
  }
  const std::size_t k = size();
  const std::size_t local = k / recursions_;
  out.gradient.resize(k);
  out.hessian.resize(k * k);
  for (std::size_t i = 0; i < k; ++i) {
    const Sensitivity& own = sum[i / local];
    out.gradient[i] = own.first[i % local];
    for (std::size_t j = 0; j <= i; ++j) {
      const Matrix& part = i / local == j / local ? own.second : across;
      out.hessian[i * k + j] = out.hessian[j * k + i] =
          part[i % local][j % local];
    }
  }
}

std::vector<double> DynamicLikelihood::hessian(const std::vector<double>& x) {
  const std::size_t k = size();
  Quadratic centre, moved;
  evaluate(x, centre);
  if (driver_ == Driver::patton) return centre.hessian;
  std::vector<double> result(k * k);
  for (std::size_t j = 0; j < k; ++j) {
    // So short a step settles in one round of the filter, and crosses no kink
    // where the path meets an end of its range.
    const double h =
        std::min(1e-6 / std::sqrt(std::abs(centre.hessian[j * k + j])),
                 1e-7 * std::max(1.0, std::abs(x[j])));
    std::vector<double> beside = x;
    beside[j] += h;
    evaluate(beside, moved);
    for (std::size_t i = 0; i < k; ++i) {
      const double half =
          (moved.gradient[i] - centre.gradient[i]) / (2 * (beside[j] - x[j]));
      result[i * k + j] += half;
      result[j * k + i] += half;
    }
  }
  return result;
}

}  // namespace rtvine
