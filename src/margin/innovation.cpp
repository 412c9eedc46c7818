#include "margin/innovation.h"

#include "math/parallel.h"
#include "math/quadrature.h"
#include "math/student.h"

namespace rtvine {
namespace {

// The square of a greater distance overflows.
constexpr double kFarthest = 1e150;

template <class Function>
void transform(double* values, std::size_t count, const Function& function) {
  for_each_block(count, [&](std::size_t first, std::size_t rows) {
    if (first % 16384 == 16384 - kBlockRows) check_interrupt();
    Block block;
    block.load(values + first, rows);
    function(block, rows).store(values + first, rows);
  });
}

Block either(Mask rows, double where_true, double where_false) {
  Block block(where_false);
  blend(block, Block(where_true), rows);
  return block;
}

}  // namespace

Innovation::Innovation(Kernel kernel, double skew, double shape)
    : kernel_(kernel),
      skew_(skew),
      shape_(shape),
      law_(skewed_law(kernel, skew, shape)),
      eta_(kernel == Kernel::student ? 1 / shape : 0),
      plain_(kernel == Kernel::student ? sqrt(shape) : 1),
      left_mass_(1 / (1 + skew * skew)),
      right_mass_(1 / (1 + 1 / (skew * skew))) {
  if (kernel == Kernel::ged) ged_.emplace(shape);
}

void Innovation::expect_quantiles(std::size_t count) {
  if (ged_ && count >= 2000) ged_->tabulate();
}

void Innovation::to_log_densities(double* z, std::size_t count) const {
  const SkewedLaw<Block> law = in_every_row<Block>(law_);
  transform(z, count, [&](const Block& at, std::size_t /*rows*/) {
    return log_density(kernel_, law, at, 0);
  });
}

void Innovation::to_tails(double* z, std::size_t count) const {
  const Student<> student(eta_);
  transform(z, count, [&](const Block& at, std::size_t rows) {
    const Block y = affine(at, law_.scale, law_.shift);
    const Mask left = y < 0;
    Block beyond = at_most(
        y * either(left, -law_.left * plain_, law_.right * plain_), kFarthest);
    if (ged_) {
      for (std::size_t i = 0; i < rows; ++i) {
        beyond.row[i] = ged_->tail(beyond.row[i]);
      }
    } else {
      beyond = abs(student.cdf(beyond));
    }
    beyond *= either(left, 2 * left_mass_, 2 * right_mass_);
    beyond = at_least(beyond, kTailFloor);
    blend(beyond, at_most(beyond - 1, -kTailFloor), beyond > 0.5);
    return beyond * either(left, 1, -1);
  });
}

void Innovation::to_quantiles(Tail* tails, std::size_t count) const {
  const Student<> student(eta_);
  transform(tails, count, [&](const Block& tail, std::size_t rows) {
    const Mask upper = tail < 0;
    Block below = tail;
    blend(below, 1 + tail, upper);
    Block above = 1 - tail;
    blend(above, -tail, upper);
    const Mask left = below < left_mass_;
    Block distance = above / (2 * right_mass_);
    blend(distance, below / (2 * left_mass_), left);
    distance = at_most(distance, 0.5);
    if (ged_) {
      ged_->distances(distance.row, rows);
    } else {
      distance = abs(student.quantile(distance));
    }
    const Block y = distance * either(left, -1 / (law_.left * plain_),
                                      1 / (law_.right * plain_));
    return affine(y, 1 / law_.scale, -law_.shift / law_.scale);
  });
}

// Up to the mode in closed form, and from there to 0 by quadrature.
double Innovation::loss_share() const {
  const double size = symmetric_law(kernel_, shape_).mean_size;
  const double to_mode =
      left_mass_ *
      (1 / square(skew_) + 2 * law_.shift * size / skew_ + square(law_.shift)) /
      square(law_.scale);
  const double mode = -law_.shift / law_.scale;
  const Block z = mode * gauss_rule().nodes;
  Block density = z;
  to_log_densities(density.row, kBlockRows);
  return to_mode - mode * dot(gauss_rule().weights, z * z * exp(density));
}

}  // namespace rtvine
