// The generators behind the trigonometric copulas (Pirmoradian 2013).
#pragma once

#include "family/archimedean.h"

namespace rtvine {

constexpr double kLogHalfPi = 0.4515827052894549;

// sin(pi x / 2) / x by powers of x^2, and atan(x) / x by powers of 2 x^2 - 1,
// both for x in [0, 1].
const std::vector<double>& sine_series();
const std::vector<double>& arctangent_series();

// log cot(pi t / 2) = log sin(pi q / 2) - log sin(pi p / 2)
template <class U>
auto log_cot(const U& t) {
  const std::vector<double>& series = sine_series();
  const auto sine = [&](const auto& x) {
    return horner(square(x), series.data(), series.size());
  };
  return t.log_q() - t.log_p() + log(sine(t.q()) / sine(t.p()));
}

// log t from log cot(pi t / 2).
template <class X>
Smooth<X> invert_log_cot(const X& x) {
  const std::vector<double>& series = arctangent_series();
  const auto small = exp(-abs(x));
  const auto ratio =
      horner(affine(square(small), 2, -1), series.data(), series.size()) /
      (kPi / 2);
  return select(value(x) < 0, log1p(-(small * ratio)), log(ratio) - x);
}

// cot(pi t / 2)
struct CotGenerator {
  static double log_scale() { return kLogHalfPi; }
  template <class U>
  auto at(const U& t) const {
    const auto log_phi = log_cot(t);
    return GeneratorAt{log_phi, inverse(log_phi).log_slope};
  }
  template <class X>
  auto inverse(const X& log_s) const {
    const Softplus<X> log_base(2 * log_s);
    return InverseAt{-log_base.level, 2 * log_base.slope};
  }
  template <class X>
  auto log_psi(const X& log_s) const {
    return invert_log_cot(log_s);
  }
};

// s = sqrt(csc(pi t / 2) - 1), so that cot = s sqrt(2 + s^2) and
// -psi' = 4 / (pi (1 + s^2) sqrt(2 + s^2)).
struct RootCscGenerator {
  static double log_scale() { return kLogHalfPi - kLog2 / 2; }
  template <class U>
  auto at(const U& t) const {
    const auto cot = log_cot(t);
    const auto log_phi = cot - 0.5 * softplus(0.5 * softplus(2 * cot));
    return GeneratorAt{log_phi, inverse(log_phi).log_slope};
  }
  template <class X>
  auto inverse(const X& log_s) const {
    const Softplus<X> one(2 * log_s);
    const Softplus<X> two(affine(log_s, 2, -kLog2));
    return InverseAt{-0.5 * two.level - one.level, 2 * one.slope + two.slope};
  }
  template <class X>
  auto log_psi(const X& log_s) const {
    return invert_log_cot(
        log_s + affine(softplus(affine(log_s, 2, -kLog2)), 0.5, kLog2 / 2));
  }
};

// phi(t^theta)
template <class Base, class A>
class InnerPower {
 public:
  InnerPower(const Base& base, const A& theta)
      : base_(base),
        theta_(theta + kLeastPower),
        log_scale_(log(theta_) + base.log_scale()),
        excess_((1 - theta_) / theta_) {}

  const Smooth<A>& log_scale() const { return log_scale_; }

  template <class U>
  auto at(const U& t) const {
    const auto log_power = theta_ * t.log_p();
    const auto inner =
        base_.at(Power<std::decay_t<decltype(log_power)>>(log_power));
    return GeneratorAt{inner.log_phi, inner.log_slope + excess_ * log_power};
  }
  template <class X>
  auto inverse(const X& log_s) const {
    const auto inner = base_.inverse(log_s);
    const auto z = base_.log_psi(log_s);
    return InverseAt{inner.log_slope + excess_ * z,
                     inner.curvature + excess_ * exp(log_s + inner.log_slope -
                                                     z - base_.log_scale())};
  }
  template <class X>
  auto log_psi(const X& log_s) const {
    return base_.log_psi(log_s) / theta_;
  }

 private:
  // t^theta, in the manner of a Unit.
  template <class X>
  class Power {
   public:
    explicit Power(const X& log_p) : log_p_(log_p) {}
    const X& log_p() const { return log_p_; }
    Smooth<X> log_q() const { return log1mexp(log_p_); }
    Smooth<X> p() const { return exp(log_p_); }
    Smooth<X> q() const { return 1 - p(); }

   private:
    X log_p_;
  };

  Base base_;
  A theta_;
  Smooth<A> log_scale_;
  Smooth<A> excess_;
};

}  // namespace rtvine
