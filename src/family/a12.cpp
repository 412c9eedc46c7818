// Family 12 of Nelsen (2006), with the generator (1 / t - 1)^theta.

#include "family/archimedean.h"

namespace rtvine {
namespace {

// (1 - t) / t
struct OddsGenerator {
  static double log_scale() { return 0; }
  template <class U>
  auto at(const U& t) const {
    return GeneratorAt{-t.logit(), 2 * t.log_p()};
  }
  template <class X>
  auto inverse(const X& log_s) const {
    const Softplus<X> log_base(log_s);
    return InverseAt{-2 * log_base.level, 2 * log_base.slope};
  }
  template <class X>
  auto log_psi(const X& log_s) const {
    return -softplus(log_s);
  }
};

struct A12 {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return Archimedean(OuterPower(OddsGenerator(), theta));
  }
  static double tau(const Family& /*family*/, const Parameters& par) {
    return 1 - 2 / (3 * par[0]);
  }
  static TailDependence tails(const Parameters& par) {
    return {lower_tail_of_power(par[0]), upper_tail_of_power(par[0])};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{2 / (3 * (1 - tau))}};
  }
};

}  // namespace

const Family& a12_family() {
  static const FamilyOf<A12> family(
      FamilyTraits(303, "A12", "A12", {at_least_one(17)}).with_rotations());
  return family;
}

}  // namespace rtvine
