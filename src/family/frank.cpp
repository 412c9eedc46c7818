// Frank's copula, through E(x) = log((e^x - 1) / x), which is smooth at
// theta = 0. The odds of h1 are e^a / e^b with
//
//   a = log v + E(-theta v) - theta u
//   b = log(1 - v) + E(-theta (1 - v)) - theta v

#include "family/generators.h"
#include "math/quadrature.h"

namespace rtvine {
namespace {

template <class A>
class FrankFormula {
 public:
  explicit FrankFormula(const A& theta)
      : rate_(-theta), log_norm_(log_exprel(rate_)) {}

  template <class U, class V, class Out>
  void evaluate(const U& u, const V& v, Out& out) const {
    const auto x = rate_ * u.p();
    const auto y = rate_ * v.p();
    const auto b = log_weight(v.flipped()) + y;
    const auto logit = log_weight(v) + x - b;
    out.set_log_density(
        [&] { return log_norm_ + x + y - 2 * (b + softplus(logit)); });
    out.set_h1([&] { return from_logit(logit); });
    out.set_h2([&] {
      return from_logit(log_weight(u) - log_weight(u.flipped()) + y - x);
    });
  }

  // e^(theta v) - 1 = r (1 - e^-theta) / (1 + r e^-theta) for theta > 0, where
  // r = e^(theta u) times the odds; 1 - v follows by radial symmetry.
  template <class T>
  T invert(const Unit<T>& u, const Unit<T>& level) const {
    const A theta = at_least(abs(rate_), 1e-30);
    const A log_norm = log1mexp(-theta);
    const A log_r = level.logit() + theta * select(rate_ > 0, u.q(), u.p());
    const auto solve = [&](const A& at) {
      return softplus(at + log_norm - softplus(at - theta)) / theta;
    };
    return from_both(solve(log_r), solve(theta - log_r));
  }

  // C = -log(1 + r) / theta, and 1 + r = (e^a + e^b) / e^E(-theta).
  template <class U>
  Block cdf(const U& u, const U& v) const {
    const Block scaled = exp(log_weight(u) + log_weight(v) - log_norm_);
    const Block r = rate_ * scaled;
    Block result = scaled;
    patch(result, abs(r) > 1e-17, [&] { return log1p(r) / rate_; });
    patch(result, abs(r) > 0.5, [&] {
      return (log_add_exp(log_weight(v) + rate_ * u.p(),
                          log_weight(v.flipped()) + rate_ * v.p()) -
              log_norm_) /
             rate_;
    });
    return result;
  }

  // -phi / phi' = phi t e^E(theta t). With z = 1 - e^-phi, which is
  // (1 - t) e^(E(-theta (1 - t)) - theta t - E(-theta)), phi is z where tiny.
  template <class U>
  Block kendall_excess(const U& t) const {
    const Block log_z = log_weight(t.flipped()) + rate_ * t.p() - log_norm_;
    Block log_phi = log(log_norm_ - log_weight(t));
    patch(log_phi, log_z < -1, [&] { return log(-log1mexp(log_z)); });
    patch(log_phi, log_z < -40, [&] { return Block(log_z); });
    return t.p() * exp(log_phi + log_exprel(-rate_ * t.p()));
  }

 private:
  template <class U>
  auto log_weight(const U& t) const {
    return t.log_p() + log_exprel(rate_ * t.p());
  }

  A rate_;
  Smooth<A> log_norm_;
};

struct Frank {
  static constexpr std::size_t kParameters = 1;
  template <class A>
  static auto formula(const A& theta) {
    return FrankFormula<A>(theta);
  }
  // 1 - 4 (1 - D(theta)) / theta with Debye's function D (Genest 1987).
  static double tau(const Family& /*family*/, const Parameters& par) {
    const double size = abs(par[0]);
    if (size < 0.1) {
      return par[0] *
             horner(size * size,
                    std::array{1. / 9, -1. / 900, 1. / 52920, -1. / 2721600});
    }
    const double reach = at_most(size, 40);
    const Block t = reach * gauss_rule().nodes;
    const double debye = reach * dot(gauss_rule().weights, t / expm1(t)) / size;
    return with_sign(1 - 4 * (1 - debye) / size, par[0]);
  }
  static TailDependence tails(const Parameters& /*par*/) { return {}; }
  static std::vector<Parameters> starts(double tau) {
    return {{rough_frank_parameter(tau)}};
  }
};

}  // namespace

const Family& frank_family() {
  constexpr ParameterSpec kTheta = {-kUnbounded, kUnbounded, "()",
                                    -35,         35,         Scale::asinh};
  static const FamilyOf<Frank> family(
      FamilyTraits(5, "Frank", "F", {kTheta}).in_vinecopula_too());
  return family;
}

}  // namespace rtvine
