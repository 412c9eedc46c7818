// Csc (Pirmoradian 2013), with the generator (csc(pi t / 2) - 1)^theta.

#include "family/trigonometric.h"

namespace rtvine {
namespace {

struct Csc {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return Archimedean(OuterPower(RootCscGenerator(), 2 * theta));
  }
  static double tau(const Family& /*family*/, const Parameters& par) {
    return 1 + 16 * (kLog2 - 1) / (kPi * kPi * par[0]);
  }
  static TailDependence tails(const Parameters& par) {
    return {lower_tail_of_power(par[0]), upper_tail_of_power(2 * par[0])};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{0.5 / (1 - tau)}};
  }
};

}  // namespace

const Family& csc_family() {
  constexpr ParameterSpec kTheta = {0.5,           kUnbounded, "[)",
                                    0.5 + kInside, 17,         Scale::log};
  static const FamilyOf<Csc> family(
      FamilyTraits(306, "Csc", "Csc", {kTheta}).with_rotations());
  return family;
}

}  // namespace rtvine
