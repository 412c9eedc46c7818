// Copulas made of other copulas.
#pragma once

#include "family/kernels.h"

namespace rtvine {

// The copula of (1 - U, 1 - V).
template <class Formula>
class Survival {
 public:
  explicit Survival(const Formula& formula) : formula_(formula) {}

  template <class U, class V, class Out>
  void evaluate(const U& u, const V& v, Out& out) const {
    Out own(out.wanted);
    formula_.evaluate(u.flipped(), v.flipped(), own);
    out.set_log_density([&] { return own.log_density; });
    out.set_h1([&] { return -own.h1; });
    out.set_h2([&] { return -own.h2; });
  }

  template <class U>
  auto cdf(const U& u, const U& v) const {
    return u.p() - v.q() + formula_.cdf(u.flipped(), v.flipped());
  }

 private:
  Formula formula_;
};

// weight * first + (1 - weight) * second
template <class First, class Second, class W>
class Mixture {
 public:
  Mixture(const First& first, const Second& second, const W& weight)
      : first_(first), second_(second), weight_(weight), rest_(1 - weight) {}

  template <class U, class V, class Out>
  void evaluate(const U& u, const V& v, Out& out) const {
    Out a(out.wanted);
    Out b(out.wanted);
    first_.evaluate(u, v, a);
    second_.evaluate(u, v, b);
    out.set_log_density([&] {
      const auto top = larger(value(a.log_density) + log(value(weight_)),
                              value(b.log_density) + log(value(rest_)));
      // A part of weight 0 may be far above the other.
      const auto density = [&](const Out& part) {
        return exp(at_most(part.log_density - top, 300));
      };
      return top + log(mix(density(a), density(b)));
    });
    const auto conditional = [&](const auto& of_a, const auto& of_b) {
      return from_both(mix(to_probability(of_a), to_probability(of_b)),
                       mix(to_probability(-of_a), to_probability(-of_b)));
    };
    out.set_h1([&] { return conditional(a.h1, b.h1); });
    out.set_h2([&] { return conditional(a.h2, b.h2); });
  }

  template <class U>
  auto cdf(const U& u, const U& v) const {
    return mix(first_.cdf(u, v), second_.cdf(u, v));
  }

 private:
  template <class X>
  auto mix(const X& a, const X& b) const {
    return weight_ * a + rest_ * b;
  }

  First first_;
  Second second_;
  W weight_;
  W rest_;
};

}  // namespace rtvine
