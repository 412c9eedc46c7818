// The distribution of the innovations: mean 0 and variance 1.
#pragma once

#include <cstddef>
#include <optional>

#include "margin/density.h"
#include "margin/ged.h"

namespace rtvine {

// Each function works in place. Threads may share one object.
class Innovation {
 public:
  Innovation(Kernel kernel, double skew, double shape);
  explicit Innovation(const MarginModel& model)
      : Innovation(model.spec.kernel, model.skew(), model.shape()) {}

  // Builds the tables that pay off over this many quantiles.
  void expect_quantiles(std::size_t count);

  void to_log_densities(double* z, std::size_t count) const;
  void to_tails(double* z, std::size_t count) const;
  void to_quantiles(Tail* tails, std::size_t count) const;

  // E[z^2; z < 0], the share of the variance that comes from losses.
  double loss_share() const;

 private:
  Kernel kernel_;
  double skew_;
  double shape_;
  SkewedLaw<double> law_;
  double eta_;         // 1 / df, and 0 for the normal
  double plain_;       // turns the u of density.h into the kernel's usual scale
  double left_mass_;   // below the mode
  double right_mass_;  // above the mode
  std::optional<GeneralisedError> ged_;
};

}  // namespace rtvine
