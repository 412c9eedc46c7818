// BB1 (Joe and Hu 1996), with the generator (t^-theta - 1)^delta.

#include "family/generators.h"

namespace rtvine {
namespace {

struct Bb1 {
  static constexpr std::size_t kParameters = 2;
  template <class A, class B>
  static auto formula(const A& theta, const B& delta) {
    return Archimedean(OuterPower(ClaytonGenerator(theta), delta));
  }
  static double tau(const Family& /*family*/, const Parameters& par) {
    return 1 - 2 / (par[1] * (par[0] + 2));
  }
  static TailDependence tails(const Parameters& par) {
    return {lower_tail_of_power(par[0] * par[1]), upper_tail_of_power(par[1])};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{2 * std::pow(1 - tau, -0.35) - 2, std::pow(1 - tau, -0.62)}};
  }
};

}  // namespace

const Family& bb1_family() {
  static const FamilyOf<Bb1> family(
      FamilyTraits(7, "BB1", "BB1", {above_zero(5), at_least_one(6)})
          .in_vinecopula_too()
          .with_rotations());
  return family;
}

}  // namespace rtvine
