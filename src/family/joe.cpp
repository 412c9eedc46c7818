// Joe's copula, with the generator -log(1 - (1 - t)^theta).

#include "family/generators.h"

namespace rtvine {
namespace {

struct Joe {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return Archimedean(JoeGenerator(theta));
  }
  static double tau(const Family& family, const Parameters& par) {
    return tau_from_kendall_excess(family, par);
  }
  static TailDependence tails(const Parameters& par) {
    return {0, upper_tail_of_power(par[0])};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{rough_joe_parameter(0.85 * tau)}};
  }
};

}  // namespace

const Family& joe_family() {
  static const FamilyOf<Joe> family(
      FamilyTraits(6, "Joe", "J", {at_least_one(30)})
          .in_vinecopula_too()
          .with_rotations());
  return family;
}

}  // namespace rtvine
