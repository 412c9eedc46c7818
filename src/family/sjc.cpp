// The symmetrised Joe-Clayton copula (Patton 2006): the mean of the BB7 copula
// and the survival BB7 copula that both have the given upper and lower tail.

#include "family/generators.h"
#include "family/mixture.h"

namespace rtvine {
namespace {

template <class A, class B>
auto bb7_with_tails(const A& upper, const B& lower) {
  return Archimedean(
      JoeClaytonGenerator(kLog2 / log1p(1 - upper), -kLog2 / log(lower)));
}

struct SymmetrisedJoeClayton {
  static constexpr std::size_t kParameters = 2;
  template <class A, class B>
  static auto formula(const A& upper, const B& lower) {
    return Mixture(bb7_with_tails(upper, lower),
                   Survival(bb7_with_tails(lower, upper)), Plain<A>(0.5));
  }
  static double tau(const Family& family, const Parameters& par) {
    return tau_from_conditionals(family, par);
  }
  static TailDependence tails(const Parameters& par) {
    return {par[1], par[0]};
  }
  static std::vector<Parameters> starts(double tau) {
    const double both = tau > 0.02 ? std::exp2(0.7 - 0.7 / tau) : 1e-6;
    return {{at_least(both, 1e-4), at_least(both, 1e-4)}};
  }
};

}  // namespace

const Family& sjc_family() {
  constexpr ParameterSpec kTail = {0, 1, "()", kInside, 0.98, Scale::log};
  static const FamilyOf<SymmetrisedJoeClayton> family(
      FamilyTraits(302, "Symmetrised Joe-Clayton", "SJC", {kTail, kTail}));
  return family;
}

}  // namespace rtvine
