#include "margin/coordinates.h"

#include "math/functions.h"

namespace rtvine {
namespace {

using Vector = std::vector<double>;

constexpr double kLargestCorrelation = 0.9999;
// The coordinate of the t's shape is this over the degrees of freedom.
constexpr double kShapeScale = 4;

// A stable polynomial 1 - sign (c1 B + c2 B^2 + ...), whose coordinates are its
// partial autocorrelations (Barndorff-Nielsen and Schou 1973).
struct Polynomial {
  std::size_t first;
  std::size_t count;
  double sign;
  bool holds(std::size_t k) const { return k >= first && k < first + count; }
};

std::array<Polynomial, 3> polynomials(const MarginSpec& spec) {
  return {{{MarginSpec::ar_at(), spec.ars, 1},
           {spec.ma_at(), spec.mas, -1},
           {spec.beta_at(), spec.logarithmic() ? spec.betas : 0, 1}}};
}

// The Durbin-Levinson recursion, in place.
template <class X>
void from_partial(X* c, std::size_t count, double sign) {
  for (std::size_t k = 1; k < count; ++k) {
    const std::vector<X> shorter(c, c + k);
    for (std::size_t j = 0; j < k; ++j) {
      c[j] = shorter[j] - sign * c[k] * shorter[k - 1 - j];
    }
  }
}

void to_partial(double* c, std::size_t count, double sign) {
  for (std::size_t k = count; k-- > 1;) {
    c[k] = std::clamp(c[k], -kLargestCorrelation, kLargestCorrelation);
    const Vector longer(c, c + k);
    for (std::size_t j = 0; j < k; ++j) {
      c[j] = (longer[j] + sign * c[k] * longer[k - 1 - j]) / (1 - c[k] * c[k]);
    }
  }
}

// GJR's coordinates are alpha and alpha + gamma, the weights of gains and of
// losses.
template <class X>
void to_coefficients(const MarginSpec& spec, std::vector<X>& c) {
  for (const Polynomial& part : polynomials(spec)) {
    from_partial(c.data() + part.first, part.count, part.sign);
  }
  if (!spec.logarithmic()) {
    c[spec.omega_at()] = square(c[spec.omega_at()]);
    for (std::size_t i = 0; i < spec.gammas(); ++i) {
      c[spec.gamma_at() + i] = c[spec.gamma_at() + i] - c[spec.alpha_at() + i];
    }
  }
  if (spec.skewed) c[spec.skew_at()] = exp(c[spec.skew_at()]);
  if (spec.kernel == Kernel::student) c.back() = kShapeScale / c.back();
  if (spec.kernel == Kernel::ged) c.back() = exp(c.back());
}

}  // namespace

NewtonControl coordinate_box(const MarginSpec& spec) {
  NewtonControl box;
  box.lower.assign(spec.size(), -1e6);
  box.upper.assign(spec.size(), 1e6);
  const auto bound = [&](std::size_t first, std::size_t count, double lower,
                         double upper) {
    std::fill_n(box.lower.data() + first, count, lower);
    std::fill_n(box.upper.data() + first, count, upper);
  };
  if (spec.logarithmic()) {
    bound(spec.alpha_at(), 2 * spec.alphas, -5, 5);
    // A lone negative alpha makes the filter amplify its own errors.
    if (spec.alphas == 1) box.lower[spec.alpha_at()] = 0;
  } else {
    box.lower[spec.omega_at()] = 1e-5;
    bound(spec.alpha_at(), spec.alphas + spec.gammas(), 0, 2);
    bound(spec.beta_at(), spec.betas, 0, 1);
  }
  for (const Polynomial& part : polynomials(spec)) {
    bound(part.first, part.count, -kLargestCorrelation, kLargestCorrelation);
  }
  if (spec.skewed) bound(spec.skew_at(), 1, -log(10), log(10));
  if (spec.kernel == Kernel::student) {
    bound(spec.shape_at(), 1, kShapeScale / 200, kShapeScale / 2.05);
  }
  if (spec.kernel == Kernel::ged) bound(spec.shape_at(), 1, log(0.5), log(20));
  return box;
}

Vector coefficients_at(const MarginSpec& spec, const Vector& point) {
  Vector coefficients = point;
  to_coefficients(spec, coefficients);
  return coefficients;
}

Vector coordinates_of(const MarginModel& model) {
  const MarginSpec& spec = model.spec;
  Vector point = model.coefficients;
  for (const Polynomial& part : polynomials(spec)) {
    to_partial(point.data() + part.first, part.count, part.sign);
  }
  if (!spec.logarithmic()) {
    point[spec.omega_at()] = sqrt(model.omega());
    for (std::size_t i = 0; i < spec.gammas(); ++i) {
      point[spec.gamma_at() + i] += model.alpha(i);
    }
  }
  if (spec.skewed) point[spec.skew_at()] = log(model.skew());
  if (spec.kernel == Kernel::student) point.back() = kShapeScale / point.back();
  if (spec.kernel == Kernel::ged) point.back() = log(point.back());
  const NewtonControl box = coordinate_box(spec);
  for (std::size_t k = 0; k < point.size(); ++k) {
    point[k] = std::clamp(point[k], box.lower[k], box.upper[k]);
  }
  return point;
}

void pull_back(const MarginSpec& spec, const Vector& point,
               const Quadratic& in_coefficients, Quadratic& in_coordinates) {
  using Pair = Smooth<Variable<double, 0, 2>, Variable<double, 1, 2>>;
  const std::size_t n = point.size();
  const auto all = polynomials(spec);
  Vector jacobian(n * n);  // a row for each coordinate
  Quadratic& out = in_coordinates;
  out = {in_coefficients.value, Vector(n), Vector(n * n)};
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const auto shared = [&](const Polynomial& part) {
        return part.holds(i) && part.holds(j);
      };
      if (i != j && std::none_of(all.begin(), all.end(), shared)) continue;
      std::vector<Pair> c(point.begin(), point.end());
      c[i] = c[i] + variable<0, 2>(0.0);
      c[j] = c[j] + variable<1, 2>(0.0);
      to_coefficients(spec, c);
      for (std::size_t k = 0; k < n; ++k) {
        jacobian[i * n + k] = derivative<0>(c[k]);
        out.hessian[i * n + j] +=
            in_coefficients.gradient[k] * derivative<0, 1>(c[k]);
      }
    }
  }
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < n; ++k) {
      out.gradient[i] += jacobian[i * n + k] * in_coefficients.gradient[k];
      double bent = 0;
      for (std::size_t l = 0; l < n; ++l) {
        bent += jacobian[i * n + l] * in_coefficients.hessian[l * n + k];
      }
      for (std::size_t j = 0; j <= i; ++j) {
        out.hessian[i * n + j] += bent * jacobian[j * n + k];
      }
    }
    for (std::size_t j = 0; j < i; ++j) {
      out.hessian[j * n + i] = out.hessian[i * n + j];
    }
  }
}

}  // namespace rtvine
