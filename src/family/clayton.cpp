// Clayton's copula, with the generator t^-theta - 1.

#include "family/generators.h"

namespace rtvine {
namespace {

template <class A>
class ClaytonFormula : public Archimedean<ClaytonGenerator<A>> {
 public:
  explicit ClaytonFormula(const A& theta)
      : Archimedean<ClaytonGenerator<A>>(ClaytonGenerator<A>(theta)),
        theta_(theta + kLeastPower) {}

  // v^-theta - 1 = u^-theta (level^(-theta / (1 + theta)) - 1)
  template <class T>
  T invert(const Unit<T>& u, const Unit<T>& level) const {
    const auto log_phi =
        log_expm1(-theta_ / (1 + theta_) * level.log_p()) - theta_ * u.log_p();
    return from_log(-softplus(log_phi) / theta_);
  }

 private:
  A theta_;
};

struct Clayton {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return ClaytonFormula<A>(theta);
  }
  static double tau(const Family& /*family*/, const Parameters& par) {
    return par[0] / (par[0] + 2);
  }
  static TailDependence tails(const Parameters& par) {
    return {lower_tail_of_power(par[0]), 0};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{1.6 * tau / (1 - tau)}};
  }
};

}  // namespace

const Family& clayton_family() {
  static const FamilyOf<Clayton> family(
      FamilyTraits(3, "Clayton", "C", {above_zero(28)})
          .in_vinecopula_too()
          .with_rotations());
  return family;
}

}  // namespace rtvine
