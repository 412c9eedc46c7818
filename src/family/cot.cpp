// Cot (Pirmoradian 2013), with the generator cot(pi t / 2)^theta.

#include "family/trigonometric.h"

namespace rtvine {
namespace {

struct Cot {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return Archimedean(OuterPower(CotGenerator(), theta));
  }
  static double tau(const Family& /*family*/, const Parameters& par) {
    return 1 - 8 / (kPi * kPi * par[0]);
  }
  static TailDependence tails(const Parameters& par) {
    return {lower_tail_of_power(par[0]), upper_tail_of_power(par[0])};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{8 / (kPi * kPi * (1 - tau))}};
  }
};

}  // namespace

const Family& cot_family() {
  static const FamilyOf<Cot> family(
      FamilyTraits(304, "Cot", "Cot", {at_least_one(17)}).with_rotations());
  return family;
}

}  // namespace rtvine
