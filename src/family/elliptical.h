// What the Gaussian and the t copula share.
#pragma once

#include "family/kernels.h"
#include "math/quadrature.h"

namespace rtvine {

constexpr ParameterSpec kCorrelationSpec = {-1,      1,      "()",
                                            -0.9999, 0.9999, Scale::atanh};

template <class A>
struct Correlation {
  explicit Correlation(const A& value)
      : rho(value),
        spread(sqrt((1 - value) * (1 + value))),
        sharpness(1 / spread),
        log_spread(log(spread)) {}

  // The part of y that x does not explain, standardised.
  template <class X, class Y>
  auto residual(const X& x, const Y& y) const {
    return (y - rho * x) * sharpness;
  }

  A rho;
  Smooth<A> spread;
  Smooth<A> sharpness;
  Smooth<A> log_spread;
};

inline double elliptical_tau(double rho) { return std::asin(rho) * 2 / kPi; }
inline double elliptical_rho(double tau) { return std::sin(tau * kPi / 2); }

// Integrates dC/drho from the nearer of rho = 1 and rho = -1 (Plackett 1954;
// Genz 2004), in t = tan(acos|rho| / 2). x and y are the quantiles of u and v,
// and `beyond` gives P(R^2 > its argument) for the radius R.
template <class Beyond>
Block elliptical_cdf(const Block& u, const Block& v, const Block& x,
                     const Block& y, const Block& rho, const Beyond& beyond) {
  static const TailRule rule = tanh_sinh_rule(160);
  const Block turned = with_sign(y, rho);
  const Block gap = 0.25 * square(x - turned);
  const Block product = x * turned;
  const Block end_squared = (1 - abs(rho)) / (1 + abs(rho));
  Block integral(0.0);
  for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
    const Block t2 = square(from_tail(rule.nodes[k])) * end_squared;
    const Block stretch = 1 + t2;
    const Block radius2 = stretch * (gap * stretch / t2 + product);
    lanes.add_scaled(integral, beyond(radius2) / stretch, rule.weights[k]);
  }
  integral *= sqrt(end_squared) / kPi;
  return select(rho < 0, at_least(u + v - 1, 0) + integral,
                -larger(-u, -v) - integral);
}

}  // namespace rtvine
