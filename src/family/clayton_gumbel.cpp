// w Clayton(theta) + (1 - w) Gumbel(delta).

#include "family/generators.h"
#include "family/mixture.h"

namespace rtvine {
namespace {

struct ClaytonGumbel {
  static constexpr std::size_t kParameters = 3;
  template <class A, class B, class W>
  static auto formula(const A& theta, const B& delta, const W& weight) {
    return Mixture(Archimedean(ClaytonGenerator(theta)),
                   Archimedean(OuterPower(LogGenerator(), delta)), weight);
  }
  static double tau(const Family& family, const Parameters& par) {
    return tau_from_conditionals(family, par);
  }
  static TailDependence tails(const Parameters& par) {
    return {par[2] * lower_tail_of_power(par[0]),
            (1 - par[2]) * upper_tail_of_power(par[1])};
  }
  // Either part may be the stronger one.
  static std::vector<Parameters> starts(double tau) {
    const double odds = tau / (1 - tau);
    return {{2 * odds, 1 + odds, 0.5},
            {1 + 4 * odds, 1 + 0.7 * odds, 0.15},
            {1.4 * odds, 1.5 + 2 * odds, 0.85}};
  }
};

}  // namespace

const Family& clayton_gumbel_family() {
  ParameterSpec weight = {0, 1, "[]", 0, 1, Scale::linear};
  weight.signed_by_rotation = false;
  static const FamilyOf<ClaytonGumbel> family(
      FamilyTraits(309, "Clayton-Gumbel mixture", "CG",
                   {above_zero(28), at_least_one(17), weight})
          .with_rotations());
  return family;
}

}  // namespace rtvine
