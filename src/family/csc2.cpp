// CscII (Pirmoradian 2013), with the generator csc(pi t^theta / 2) - 1.

#include "family/trigonometric.h"

namespace rtvine {
namespace {

struct CscTwo {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return Archimedean(
        InnerPower(OuterPower(RootCscGenerator(), Plain<A>(2.0)), theta));
  }
  static double tau(const Family& family, const Parameters& par) {
    return tau_from_kendall_excess(family, par);
  }
  static TailDependence tails(const Parameters& par) {
    return {lower_tail_of_power(par[0]), upper_tail_of_power(2)};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{at_least(1 / (1 - tau) - 1, 0.8)}, {0.1}};
  }
};

}  // namespace

const Family& csc2_family() {
  static const FamilyOf<CscTwo> family(
      FamilyTraits(307, "CscII", "CscII", {above_zero(28, 1e-4)})
          .with_rotations()
          .with_least_tau_at(0.3538473));
  return family;
}

}  // namespace rtvine
