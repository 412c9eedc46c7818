// Plackett's (1965) copula of constant odds ratio theta. With
// N = 1 - u - v + theta (u - v) and R^2 = N^2 + 4 theta v (1 - v),
// h1 = (1 - N / R) / 2.

#include "family/kernels.h"

namespace rtvine {
namespace {

template <class A>
class PlackettFormula {
 public:
  explicit PlackettFormula(const A& theta) : theta_(theta) {}

  template <class U, class V, class Out>
  void evaluate(const U& u, const V& v, Out& out) const {
    const auto both_low = u.p() * v.p();
    const auto both_high = u.q() * v.q();
    const auto u_high = u.p() * v.q();
    const auto v_high = u.q() * v.p();
    const auto level = both_high - both_low;
    const auto tilt = theta_ * (u_high - v_high);
    const auto root = sqrt(square(level + tilt) + spread(v));
    out.set_log_density([&] {
      const auto top = both_low + both_high + theta_ * (u_high + v_high);
      return log(theta_ * top) - 3 * log(root);
    });
    const auto conditional = [&](const auto& n, const auto& other) {
      return from_logit(
          with_sign(log(spread(other)) - 2 * log(root + abs(n)), value(n)));
    };
    out.set_h1([&] { return conditional(level + tilt, v); });
    out.set_h2([&] { return conditional(level - tilt, u); });
  }

  // The root of a quadratic equation, in the form that does not cancel.
  template <class U>
  Block cdf(const U& u, const U& v) const {
    const Block level = u.q() - v.p();
    const Block root = sqrt(
        square(level + theta_ * (u.p() * v.q() - u.q() * v.p())) + spread(v));
    const Block s = level + theta_ * (u.p() + v.p());
    return select(s > 0, 2 * theta_ * u.p() * v.p() / (s + root),
                  0.5 * (s - root) / (theta_ - 1));
  }

 private:
  template <class V>
  auto spread(const V& v) const {
    return theta_ * (4 * (v.p() * v.q()));
  }

  A theta_;
};

struct Plackett {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return PlackettFormula<A>(theta);
  }
  static double tau(const Family& family, const Parameters& par) {
    if (par[0] == 1) return 0;
    return par[0] < 1 ? -tau_from_conditionals(family, {1 / par[0]})
                      : tau_from_conditionals(family, par);
  }
  static TailDependence tails(const Parameters& /*par*/) { return {}; }
  static std::vector<Parameters> starts(double tau) {
    return {{std::pow((1 + tau) / (1 - tau), 2.2)}};
  }
};

}  // namespace

const Family& plackett_family() {
  constexpr ParameterSpec kTheta = {0, kUnbounded, "()", 1e-4, 1e4, Scale::log};
  static const FamilyOf<Plackett> family(
      FamilyTraits(301, "Plackett", "Pl", {kTheta}));
  return family;
}

}  // namespace rtvine
