// Tawn's (1988) extreme-value copula with one free weight psi: on u for type 1,
// on v for type 2. With x = -log u and y = -log v,
//
//   -log C = (1 - psi) x + M,   M = ((psi x)^theta + y^theta)^(1 / theta)

#include "family/kernels.h"
#include "math/quadrature.h"

namespace rtvine {
namespace {

double tawn_tau(double theta, double psi);

template <class A, class B>
class TawnFormula {
 public:
  TawnFormula(const A& theta, const B& psi)
      : theta_(theta),
        root_(1 / theta),
        excess_(1 - root_),
        psi_(psi),
        rest_(1 - psi),
        log_psi_(log(psi + 1e-100)) {}

  // dM/dx = psi a and dM/dy = b, where log a = -(1 - 1 / theta) n and
  // log b = -(1 - 1 / theta) m.
  template <class U, class V, class Out>
  void evaluate(const U& u, const V& v, Out& out) const {
    const auto d = theta_ * (log_psi_ + u.loglog() - v.loglog());
    const auto m = softplus(d);
    const auto log_b = -(excess_ * m);
    const auto log_size = v.loglog() + root_ * m;
    const auto size = exp(log_size);
    out.set_log_density([&] {
      const auto log_a = excess_ * d + log_b;
      return log_b - psi_ * u.log_p() - v.log_p() - size +
             log_blend(log_a, 1 + (theta_ - 1) / size);
    });
    out.set_h1([&] {
      const auto n = softplus(-d);
      const auto log_a = -(excess_ * n);
      auto log_slope = log1p(psi_ * expm1(log_a));
      patch(log_slope, value(log_slope) < -1,
            [&] { return log_blend(log_a, 1.0); });
      return from_log(size * expm1(-(root_ * n)) + log_slope);
    });
    out.set_h2([&] {
      return from_log(rest_ * u.log_p() + size * expm1(-(root_ * m)) + log_b);
    });
  }

  template <class U>
  Block cdf(const U& u, const U& v) const {
    const Block log_size =
        log_add_exp(theta_ * (log_psi_ + u.loglog()), theta_ * v.loglog()) *
        root_;
    return exp(rest_ * u.log_p() - exp(log_size));
  }

  // Ghoudi, Khoudraji and Rivest (1998).
  template <class U>
  Block kendall_excess(const U& t) const {
    return (tawn_tau(first_row(theta_), first_row(psi_)) - 1) * t.p() *
           t.log_p();
  }

 private:
  // log(1 - psi + psi a factor)
  template <class X, class F>
  X log_blend(const X& log_a, const F& factor) const {
    const X total = rest_ + psi_ * (exp(log_a) * factor);
    X result = log(total);
    patch(result, value(total) < 1e-100, [&] { return log_a + log(factor); });
    return result;
  }

  A theta_;
  Smooth<A> root_;
  Smooth<A> excess_;
  B psi_;
  B rest_;
  Smooth<B> log_psi_;
};

// The integral of 1 - L_x L_y / L^2 over x + y = 1, for L = -log C, on each
// side of the bend at psi x = y.
double tawn_tau(double theta, double psi) {
  if (psi == 0 || theta == 1) return 0;
  static const TailRule rule = tanh_sinh_rule(2 * kBlockRows);
  const double bend = 1 / (1 + psi);
  const auto integrand = [&](const Block& x, const Block& y) {
    const Block d = theta * log(psi * x / y);
    const Block m = softplus(d);
    const Block b = exp((1 / theta - 1) * m);
    const Block a = exp((1 - 1 / theta) * (d - m));
    const Block total = (1 - psi) * x + y * exp(m / theta);
    return 1 - affine(a, psi, 1 - psi) * b / square(total);
  };
  double tau = 0;
  for_each_block(rule.nodes.size(), [&](std::size_t first, std::size_t count) {
    const Rows rows = {first, count};
    const Block nodes = rows.load<Block>(rule.nodes.data());
    const Block p = tail_probability(nodes);
    const Block q = tail_probability(-nodes);
    tau += dot(rows.load<Block>(rule.weights.data()),
               bend * integrand(bend * p, affine(q, bend, psi * bend)) +
                   psi * bend *
                       integrand(affine(q, psi * bend, bend), psi * bend * p));
  });
  return tau;
}

struct Tawn {
  static constexpr std::size_t kParameters = 2;
  template <class A, class B>
  static auto formula(const A& theta, const B& psi) {
    return TawnFormula<A, B>(theta, psi);
  }
  static double tau(const Family& /*family*/, const Parameters& par) {
    return tawn_tau(par[0], par[1]);
  }
  static TailDependence tails(const Parameters& par) {
    return {0, 1 + par[1] - std::pow(1 + std::pow(par[1], par[0]), 1 / par[0])};
  }
  // Tau is at most psi, and about psi g / (1 - g + psi g) for Gumbel's tau g.
  static std::vector<Parameters> starts(double tau) {
    const auto with_weight = [tau](double psi) {
      return Parameters{1 + 0.9 * tau / (psi * (1 - tau)), psi};
    };
    if (tau > 0.25) return {with_weight(0.75 + 0.25 * tau)};
    return {with_weight(0.6), with_weight(0.05 + tau)};
  }
};

FamilyTraits tawn_traits(int code, const char* name, const char* short_name) {
  ParameterSpec psi = {0, 1, "[]", 1e-4, 1, Scale::log};
  psi.signed_by_rotation = false;
  psi.least_rows = 10;
  return FamilyTraits(code, name, short_name, {at_least_one(20), psi})
      .in_vinecopula_too()
      .with_rotations();
}

}  // namespace

const Family& tawn1_family() {
  static const FamilyOf<Tawn> family(
      tawn_traits(104, "Tawn type 1", "Tawn").transposed_by(204, false));
  return family;
}

const Family& tawn2_family() {
  static const FamilyOf<Tawn> family(
      tawn_traits(204, "Tawn type 2", "Tawn2").transposed_by(104, true));
  return family;
}

}  // namespace rtvine
