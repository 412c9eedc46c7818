// The log-density of an innovation, for every number type. A symmetric law of
// variance 1 is stretched by `skew` on the right and 1 / skew on the left
// (Fernandez and Steel 1998), and the result y is standardised again.
#pragma once

#include "margin/model.h"
#include "math/gamma.h"

namespace rtvine {

// A symmetric law of variance 1 has the density exp(log_peak) k(stretch x),
// where k(u) is exp(-u^2 / 2) for the normal, (1 + u^2)^-power for the t, and
// exp(-(u^2)^power) for the GED.
template <class X>
struct SymmetricLaw {
  X stretch;
  X power;
  X log_peak;
  X mean_size;  // E|x|
};

template <class X>
SymmetricLaw<X> symmetric_law(Kernel kernel, const X& shape) {
  const double log_normal_peak = -0.5 * log(2 * kPi);
  const X inverse = 1 / shape;
  if (kernel == Kernel::student) {
    const X log_ratio = chain(inverse, student_log_constant(value(inverse)));
    const X root = sqrt((shape - 2) * inverse);
    return {1 / sqrt(shape - 2), 0.5 * (shape + 1),
            log_normal_peak + log_ratio - log(root),
            sqrt(2 / kPi) * exp(log_ratio) * root / (1 - inverse)};
  }
  if (kernel == Kernel::ged) {
    const auto log_moment = [&](double k) -> X {
      return chain(k * inverse, log_gamma(k * value(inverse)));
    };
    const X log_mass = log_moment(1);
    const X log_stretch = 0.5 * (log_moment(3) - log_mass);
    return {exp(log_stretch), 0.5 * shape,
            log(0.5 * shape) + log_stretch - log_mass,
            exp(log_moment(2) - log_mass - log_stretch)};
  }
  return {1.0, 1.0, log_normal_peak, sqrt(2 / kPi)};
}

// With y = scale z + shift, the density of z is exp(log_peak) k(u), where
// u = left y below the mode and right y above it.
template <class X>
struct SkewedLaw {
  X scale;
  X shift;
  X left;
  X right;
  X power;
  X log_peak;
};

template <class X>
SkewedLaw<X> skewed_law(Kernel kernel, const X& skew, const X& shape) {
  const SymmetricLaw<X> law = symmetric_law(kernel, shape);
  const X inverse = 1 / skew;
  const X gap = skew - inverse;
  const X scale = sqrt(1 + (1 - square(law.mean_size)) * square(gap));
  return {scale,
          law.mean_size * gap,
          law.stretch * skew,
          law.stretch * inverse,
          law.power,
          law.log_peak + log(2 * scale / (skew + inverse))};
}

// The same constants in every row of a block.
template <class Rows, class X>
SkewedLaw<Rows> in_every_row(const SkewedLaw<X>& law) {
  const auto spread = [](const X& x) {
    Rows rows;
    for (std::size_t k = 0; k < part_count(kPartsOf<X>); ++k) {
      lanes.fill(parts(rows)[k], parts(x)[k]);
    }
    return rows;
  };
  return {spread(law.scale), spread(law.shift), spread(law.left),
          spread(law.right), spread(law.power), spread(law.log_peak)};
}

// `rounding` is the width over which the GED's corner at the mode is rounded.
template <class X, class Z>
Smooth<X, Z> log_density(Kernel kernel, const SkewedLaw<X>& law, const Z& z,
                         double rounding) {
  const auto y = law.scale * z + law.shift;
  const auto u2 = square(y * select(value(y) < 0, law.left, law.right));
  if (kernel == Kernel::student) return law.log_peak - law.power * log1p(u2);
  if (kernel == Kernel::ged) {
    return law.log_peak - exp(law.power * log(u2 + rounding * rounding));
  }
  return law.log_peak - 0.5 * u2;
}

}  // namespace rtvine
