// BB7 (Joe and Hu 1996), with the generator (1 - (1 - t)^theta)^-delta - 1.

#include "family/generators.h"

namespace rtvine {
namespace {

struct Bb7 {
  static constexpr std::size_t kParameters = 2;
  template <class A, class B>
  static auto formula(const A& theta, const B& delta) {
    return Archimedean(JoeClaytonGenerator(theta, delta));
  }
  static double tau(const Family& family, const Parameters& par) {
    return tau_from_kendall_excess(family, par);
  }
  static TailDependence tails(const Parameters& par) {
    return {lower_tail_of_power(par[1]), upper_tail_of_power(par[0])};
  }
  static std::vector<Parameters> starts(double tau) {
    const double odds = tau / (1 - tau);
    return {{1 + 0.95 * odds, 1.15 * odds}};
  }
};

}  // namespace

const Family& bb7_family() {
  static const FamilyOf<Bb7> family(
      FamilyTraits(9, "BB7", "BB7", {at_least_one(5), above_zero(6)})
          .in_vinecopula_too()
          .with_rotations());
  return family;
}

}  // namespace rtvine
