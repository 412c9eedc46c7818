// The mean and variance recursions, for one series (double) or 64 (Block). The
// level is the conditional variance, or under EGARCH its logarithm.
#pragma once

#include <array>

#include "margin/model.h"
#include "math/functions.h"

namespace rtvine {

template <class X>
Smooth<X> sigma_of(const MarginSpec& spec, const X& level) {
  if (spec.logarithmic()) return exp(0.5 * level);
  return sqrt(level);
}

inline double level_of(const MarginSpec& spec, double variance) {
  return spec.logarithmic() ? log(variance) : variance;
}

inline double variance_of(const MarginSpec& spec, double level) {
  return spec.logarithmic() ? exp(level) : level;
}

// What alpha and gamma multiply.
template <class X>
struct News {
  X size;
  X sign;
};

// `rounding` is the width over which EGARCH's corner at 0 is rounded.
template <class E, class H>
News<Smooth<E, H>> news_of(const MarginSpec& spec, const E& residual,
                           const H& level, double rounding = 0) {
  if (spec.logarithmic()) {
    const auto z = residual * exp(-0.5 * level);
    return {sqrt(square(z) + rounding * rounding) - sqrt(2 / kPi), z};
  }
  return {square(residual), square(at_most(residual, 0))};
}

// A constant plus weighted lags of some inputs. It keeps what the past has
// added to each value to come, so no input is stored.
template <class T, std::size_t Inputs>
class Recursion {
 public:
  using Weights = std::array<double, Inputs>;

  template <class WeightsAtLag>
  Recursion(double constant, std::size_t lags, const WeightsAtLag& weights_at)
      : lags_(lags) {
    for (std::size_t i = 0; i < lags; ++i) weights_[i] = weights_at(i);
    for (std::size_t i = 0; i <= lags; ++i) coming_[i] = T(constant);
  }

  const T& next() const { return coming_[0]; }

  template <class... Input>
  void push(const Input&... inputs) {
    for (std::size_t i = 0; i < lags_; ++i) {
      T total = coming_[i + 1];
      const double* weight = weights_[i].data();
      ((total += *weight++ * inputs), ...);
      coming_[i] = total;
    }
  }

 private:
  std::size_t lags_;
  std::array<Weights, kMaxMarginLags> weights_{};
  std::array<T, kMaxMarginLags + 1> coming_;
};

// Takes push(x, residual).
template <class T>
Recursion<T, 2> mean_recursion(const MarginModel& model, double constant) {
  return {constant, model.spec.mean_lags(), [&](std::size_t i) {
            return std::array{model.ar(i), model.ma(i)};
          }};
}

// Takes push(size, sign, level).
template <class T>
Recursion<T, 3> level_recursion(const MarginModel& model, double constant) {
  return {constant, model.spec.variance_lags(), [&](std::size_t i) {
            return std::array{model.alpha(i), model.gamma(i), model.beta(i)};
          }};
}

// Both recursions, carried on from a state.
template <class T>
struct MarginRecursions {
  MarginRecursions(const MarginModel& model, const MarginState& state)
      : spec(model.spec),
        mean(mean_recursion<T>(model, model.mu())),
        level(level_recursion<T>(model, model.omega())) {
    for (std::size_t i = spec.lags(); i-- > 0;) {
      push(T(state.x[i]), T(state.residuals[i]),
           T(level_of(spec, state.variance[i])));
    }
  }

  T sigma() const { return sigma_of(spec, level.next()); }
  void observe(const T& x, const T& residual) {
    push(x, residual, T(level.next()));
  }

  MarginSpec spec;
  Recursion<T, 2> mean;
  Recursion<T, 3> level;

 private:
  void push(const T& x, const T& residual, const T& at_level) {
    const News<T> news = news_of(spec, residual, at_level);
    mean.push(x, residual);
    level.push(news.size, news.sign, at_level);
  }
};

}  // namespace rtvine
