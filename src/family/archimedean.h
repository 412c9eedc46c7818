// Archimedean copulas C(u, v) = psi(phi(u) + phi(v)), in logarithms throughout.
// A generator gives
//
//   at(t)            log phi(t), and log(-psi') at s = phi(t)
//   inverse(log s)   log(-psi'(s)), and the curvature -s psi''(s) / psi'(s)
//   log_psi(log s)
//   log_scale()      a constant that both slopes hold beyond log(-psi'), chosen
//                    so that their differences keep their digits
#pragma once

#include "family/kernels.h"

namespace rtvine {

template <class A, class B>
struct GeneratorAt {
  A log_phi;
  B log_slope;
};
template <class A, class B>
GeneratorAt(A, B) -> GeneratorAt<A, B>;

template <class A, class B>
struct InverseAt {
  A log_slope;
  B curvature;
};
template <class A, class B>
InverseAt(A, B) -> InverseAt<A, B>;

template <class Generator>
class Archimedean {
 public:
  explicit Archimedean(const Generator& generator) : generator_(generator) {}

  // h1 = psi'(s) / psi'(phi(u)); c = psi''(s) / (psi'(phi(u)) psi'(phi(v))).
  template <class U, class V, class Out>
  void evaluate(const U& u, const V& v, Out& out) const {
    const auto a = generator_.at(u);
    const auto b = generator_.at(v);
    const auto log_s = b.log_phi + softplus(a.log_phi - b.log_phi);
    const auto s = generator_.inverse(log_s);
    out.set_log_density([&] {
      return log(s.curvature) - log_s + s.log_slope -
             (a.log_slope + b.log_slope) + generator_.log_scale();
    });
    const auto conditional = [&](const auto& given, const auto& other) {
      auto log_h = s.log_slope - given.log_slope;
      // Where that difference cancels, its first-order term takes over.
      const auto log_share = value(other.log_phi) - value(log_s);
      patch(log_h, log_share < -17,
            [&] { return -(s.curvature * exp(other.log_phi - log_s)); });
      return from_log(log_h);
    };
    out.set_h1([&] { return conditional(a, b); });
    out.set_h2([&] { return conditional(b, a); });
  }

  template <class U>
  auto cdf(const U& u, const U& v) const {
    return exp(generator_.log_psi(
        log_add_exp(generator_.at(u).log_phi, generator_.at(v).log_phi)));
  }

  // -phi(t) / phi'(t)
  template <class U>
  auto kendall_excess(const U& t) const {
    const auto at = generator_.at(t);
    return exp(at.log_phi + at.log_slope - generator_.log_scale());
  }

 private:
  Generator generator_;
};

// phi(t)^power, for power >= 1.
template <class Base, class A>
class OuterPower {
 public:
  OuterPower(const Base& base, const A& power)
      : base_(base),
        power_(power),
        surplus_(power - 1),
        root_(1 / power),
        excess_(surplus_ * root_),
        log_scale_(log(power) + base.log_scale()) {}

  const auto& log_scale() const { return log_scale_; }

  template <class U>
  auto at(const U& t) const {
    const auto inner = base_.at(t);
    return GeneratorAt{power_ * inner.log_phi,
                       inner.log_slope - surplus_ * inner.log_phi};
  }

  template <class X>
  auto inverse(const X& log_s) const {
    const auto inner = base_.inverse(root_ * log_s);
    return InverseAt{inner.log_slope - excess_ * log_s,
                     excess_ + root_ * inner.curvature};
  }

  template <class X>
  auto log_psi(const X& log_s) const {
    return base_.log_psi(root_ * log_s);
  }

 private:
  Base base_;
  A power_;
  A surplus_;
  Smooth<A> root_;
  Smooth<A> excess_;
  decltype(Smooth<A>() + std::declval<Base>().log_scale()) log_scale_;
};

// The tail dependence of a generator that behaves as t^-theta near 0, and as
// (1 - t)^theta near 1.
inline double lower_tail_of_power(double theta) {
  return std::exp2(-1 / theta);
}
inline double upper_tail_of_power(double theta) {
  return 2 - std::exp2(1 / theta);
}

// Keeps 1 / theta and its derivatives finite for a theta next to 0.
constexpr double kLeastPower = 1e-50;

}  // namespace rtvine
