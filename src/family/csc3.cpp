// CscIII (Pirmoradian 2013), with the generator csc(pi t / 2)^theta - 1.

#include "family/trigonometric.h"

namespace rtvine {
namespace {

// -psi' = 2 / (pi theta (1 + s) cot), where cot^2 = (1 + s)^(2 / theta) - 1.
template <class A>
class CscPowerGenerator {
 public:
  explicit CscPowerGenerator(const A& theta)
      : theta_(theta + kLeastPower),
        root_(1 / theta_),
        log_half_theta_(log(0.5 * theta_)),
        log_scale_(log(theta_) + kLogHalfPi) {}

  const Smooth<A>& log_scale() const { return log_scale_; }

  template <class U>
  auto at(const U& t) const {
    const auto cot = log_cot(t);
    const auto log_power = theta_ * (0.5 * softplus(2 * cot));
    auto log_phi = log_expm1(log_power);
    patch(log_phi, value(cot) < -40, [&] { return 2 * cot + log_half_theta_; });
    return GeneratorAt{log_phi, -(log_power + cot)};
  }
  template <class X>
  auto inverse(const X& log_s) const {
    const Softplus<X> log_base(log_s);
    const auto log_csc = root_ * log_base.level;
    auto log_cos2 = log1mexp(-2 * log_csc);
    patch(log_cos2, value(log_s) - value(log_half_theta_) < -80,
          [&] { return log_s - log_half_theta_; });
    return InverseAt{
        -(log_base.level + log_csc + 0.5 * log_cos2),
        log_base.slope + root_ * exp(log_s - log_base.level - log_cos2)};
  }
  template <class X>
  auto log_psi(const X& log_s) const {
    return invert_log_cot(0.5 * log_expm1(2 * root_ * softplus(log_s)));
  }

 private:
  A theta_;
  Smooth<A> root_;
  Smooth<A> log_half_theta_;
  Smooth<A> log_scale_;
};

struct CscThree {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return Archimedean(CscPowerGenerator<A>(theta));
  }
  static double tau(const Family& family, const Parameters& par) {
    return tau_from_kendall_excess(family, par);
  }
  static TailDependence tails(const Parameters& par) {
    return {lower_tail_of_power(par[0]), upper_tail_of_power(2)};
  }
  static std::vector<Parameters> starts(double tau) {
    return {{at_least(1.5 / (1 - tau) - 2.2, 0.3)}};
  }
};

}  // namespace

const Family& csc3_family() {
  static const FamilyOf<CscThree> family(
      FamilyTraits(308, "CscIII", "CscIII", {above_zero(28)}).with_rotations());
  return family;
}

}  // namespace rtvine
