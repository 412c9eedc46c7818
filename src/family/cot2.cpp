// CotII (Pirmoradian 2013), with the generator cot(pi t^theta / 2).

#include "family/trigonometric.h"

namespace rtvine {
namespace {

struct CotTwo {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return Archimedean(InnerPower(CotGenerator(), theta));
  }
  static double tau(const Family& family, const Parameters& par) {
    return tau_from_kendall_excess(family, par);
  }
  static TailDependence tails(const Parameters& par) {
    return {lower_tail_of_power(par[0]), 0};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{0.4 + 3 * tau}, {0.02}};
  }
};

}  // namespace

const Family& cot2_family() {
  ParameterSpec theta = {0, 1, "(]", 1e-4, 1, Scale::linear};
  theta.upper_reason =
      "above 1 the generator is not convex, so the density turns negative";
  static const FamilyOf<CotTwo> family(
      FamilyTraits(305, "CotII", "CotII", {theta})
          .with_rotations()
          .with_least_tau_at(0.1561949));
  return family;
}

}  // namespace rtvine
