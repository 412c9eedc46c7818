// The exact gradient and Hessian of a margin's log-likelihood.
//
// A row's log-density and its news are jets in its residual and level. The
// first derivatives of these two series in the coefficients run forward through
// the recursions. Their second derivatives are never formed: the adjoints, the
// total derivatives of the log-likelihood in each residual and level, run
// backward and weigh the curvature of each step (Griewank and Walther 2008).
#pragma once

#include <cstddef>
#include <vector>

#include "margin/filter.h"
#include "math/newton.h"

namespace rtvine {

class MarginLikelihood {
 public:
  MarginLikelihood(const MarginSpec& spec, const double* x, std::size_t n);

  // `rounding` is the width over which corners are rounded.
  void evaluate(const MarginModel& model, double rounding, Quadratic& out);

  // After evaluate(): the derivatives of each row's log-density and of its
  // standardised residual, in matrices with a column for each coefficient.
  void row_derivatives(double* scores, double* innovations) const;

  MarginFilter& filter() { return filter_; }

 private:
  enum : unsigned { kResidual, kLevel, kSkew, kShape };
  using Local =
      Smooth<Variable<Block, kResidual, 2>, Variable<Block, kLevel, 2>>;
  template <class T>
  using OfLaw = Smooth<Variable<T, kSkew, 2>, Variable<T, kShape, 2>>;
  using Row = Smooth<Local, OfLaw<Block>>;

  void expand_rows(const MarginModel& model, double rounding);
  void differentiate_residuals();
  void differentiate_levels();
  void run_adjoints();
  void add_rows(const MarginModel& model, std::size_t first, Quadratic& out);
  void add_start(Quadratic& out) const;

  MarginSpec spec_;
  MarginFilter filter_;
  std::size_t n_;
  // One for each block of rows.
  std::vector<Row> rows_;
  std::vector<News<Local>> news_;
  Column news_size_;
  Column news_sign_;
  // One for each lag: how a row's residual or level moves that of a later row.
  std::vector<Column> residual_on_residual_;
  std::vector<Column> residual_on_level_;
  std::vector<Column> level_on_level_;
  // One for each coefficient that the series depends on.
  std::vector<Column> residual_slopes_;
  std::vector<Column> level_slopes_;
  std::vector<double> mean_square_slopes_;
  // The adjoints are 0 in the start-up rows, which follow no recursion.
  Column residual_adjoint_;
  Column level_adjoint_;
  double start_adjoint_ = 0;
  Taylor start_level_;         // as a function of the mean squared residual
  double square_adjoint_ = 0;  // of each squared residual, through the start
  // The weights of the residual and level slopes in one row of the Hessian.
  std::vector<Block> on_residual_;
  std::vector<Block> on_level_;
};

}  // namespace rtvine
