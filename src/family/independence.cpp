// C(u, v) = u v.

#include "family/kernels.h"

namespace rtvine {
namespace {

struct ProductFormula {
  template <class U, class V, class Out>
  void evaluate(const U& u, const V& v, Out& out) const {
    out.set_log_density([] { return Plain<typename U::N>(0.0); });
    out.set_h1([&] { return from_both(v.p(), v.q()); });
    out.set_h2([&] { return from_both(u.p(), u.q()); });
  }
  template <class T>
  T invert(const Unit<T>& /*u*/, const Unit<T>& level) const {
    return from_both(level.p(), level.q());
  }
  template <class U>
  auto cdf(const U& u, const U& v) const {
    return u.p() * v.p();
  }
  template <class U>
  auto kendall_excess(const U& t) const {
    return -(t.p() * t.log_p());
  }
};

struct Independence {
  static constexpr std::size_t kParameters = 0;
  static ProductFormula formula() { return {}; }
  static double tau(const Family& /*family*/, const Parameters& /*par*/) {
    return 0;
  }
  static TailDependence tails(const Parameters& /*par*/) { return {}; }
  static std::vector<Parameters> starts(double /*tau*/) { return {{}}; }
};

}  // namespace

const Family& independence_family() {
  static const FamilyOf<Independence> family(
      FamilyTraits(0, "Independence", "I", {}).in_vinecopula_too());
  return family;
}

}  // namespace rtvine
