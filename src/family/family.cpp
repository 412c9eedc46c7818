#include "family/family.h"

#include <numeric>
#include <stdexcept>
#include <string>

#include "math/quadrature.h"

namespace rtvine {

void Family::refuse_filter() const {
  throw std::invalid_argument(std::string("The ") + traits_.name +
                              " copula has no score-driven form.");
}

double tau_from_kendall_excess(const Family& family, const Parameters& par) {
  constexpr std::size_t kPoints = 256;
  static const TailRule rule = tanh_sinh_rule(kPoints);
  std::array<double, kPoints> excess{};
  family.kendall_excess(par, kPoints, rule.nodes.data(), excess.data());
  return 1 - 4 * std::inner_product(excess.begin(), excess.end(),
                                    rule.weights.begin(), 0.0);
}

namespace {

// The triangle below the diagonal, as v = u s for u and s in (0, 1).
struct Triangle {
  Triangle() {
    const TailRule rule = tanh_sinh_rule(kBlockRows);
    for (std::size_t i = 0; i < kBlockRows; ++i) {
      const double p = from_tail(rule.nodes[i]);
      for (std::size_t j = 0; j < kBlockRows; ++j) {
        const double below = p * from_tail(rule.nodes[j]);
        const double above =
            from_tail(-rule.nodes[i]) + p * from_tail(-rule.nodes[j]);
        u.push_back(rule.nodes[i]);
        v.push_back(below < 0.5 ? below : -above);
        weights.push_back(p * rule.weights[i] * rule.weights[j]);
      }
    }
  }

  std::vector<Tail> u;
  std::vector<Tail> v;
  std::vector<double> weights;
};

}  // namespace

double tau_from_conditionals(const Family& family, const Parameters& par) {
  static const Triangle triangle;
  const std::size_t n = triangle.weights.size();
  std::vector<Tail> h1(n);
  std::vector<Tail> h2(n);
  family.evaluate({par}, n, triangle.u.data(), triangle.v.data(),
                  {nullptr, h1.data(), h2.data()});
  double integral = 0;
  for (std::size_t i = 0; i < n; ++i) {
    integral += triangle.weights[i] * from_tail(h1[i]) * from_tail(h2[i]);
  }
  return 1 - 8 * integral;
}

}  // namespace rtvine
