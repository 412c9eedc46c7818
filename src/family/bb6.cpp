// BB6 (Joe and Hu 1996), with the generator (-log(1 - (1 - t)^theta))^delta.

#include "family/generators.h"

namespace rtvine {
namespace {

struct Bb6 {
  static constexpr std::size_t kParameters = 2;
  template <class A, class B>
  static auto formula(const A& theta, const B& delta) {
    return Archimedean(OuterPower(JoeGenerator(theta), delta));
  }
  static double tau(const Family& family, const Parameters& par) {
    return tau_from_kendall_excess(family, par);
  }
  static TailDependence tails(const Parameters& par) {
    return {0, upper_tail_of_power(par[0] * par[1])};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{1, 1 + 0.95 * tau / (1 - tau)}};
  }
};

}  // namespace

const Family& bb6_family() {
  static const FamilyOf<Bb6> family(
      FamilyTraits(8, "BB6", "BB6", {at_least_one(6), at_least_one(6)})
          .in_vinecopula_too()
          .with_rotations());
  return family;
}

}  // namespace rtvine
