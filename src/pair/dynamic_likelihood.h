// The log-likelihood of a time-varying pair copula, with its derivatives.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "math/newton.h"
#include "pair/dynamic_copula.h"

namespace rtvine {

// Paired observations in the order of time. It points into the caller's arrays.
struct PairSeries {
  PairSeries(std::size_t rows, const Tail* first, const Tail* second,
             const double* row_weights = nullptr)
      : n(rows),
        u1(first),
        u2(second),
        weights(row_weights),
        sample(rows, first, second, row_weights) {}

  double weight(std::size_t t) const {
    return weights == nullptr ? 1 : weights[t];
  }

  std::size_t n;
  const Tail* u1;
  const Tail* u2;
  const double* weights;
  PairSample sample;
};

// The coefficients are omega, beta and alpha of each recursion, and then the
// degrees of freedom of a t copula.
class DynamicLikelihood {
 public:
  // `start` gives the family and the parameters of the first time.
  DynamicLikelihood(const PairSeries& series, const PairCopula& start,
                    Driver driver);

  std::size_t recursions() const { return recursions_; }
  std::size_t size() const { return 3 * recursions_ + (has_df_ ? 1 : 0); }
  PairCopula copula(const std::vector<double>& coefficients) const;
  Dynamics dynamics(const std::vector<double>& coefficients) const;
  std::vector<double> coefficients(const PairCopula& copula,
                                   const Dynamics& dynamics) const;
  // The coefficients at which nothing moves.
  std::vector<double> static_coefficients() const;

  // Filters and returns the log-likelihood; forcing() and score() then hold.
  double value(const std::vector<double>& coefficients);
  const std::vector<double>& forcing() const { return moving_.forcing; }
  double score(std::size_t recursion, std::size_t t) const {
    return first_[recursion][t];
  }

  // The gradient is exact. So is the Hessian of Patton's recursion; that of the
  // score-driven one leaves out the curvature of the score, whose part has mean
  // zero.
  void evaluate(const std::vector<double>& coefficients, Quadratic& out);
  // The whole Hessian, by differences of the gradient where that part counts.
  std::vector<double> hessian(const std::vector<double>& coefficients);

 private:
  void set_forcing_by_df(const std::vector<double>& coefficients);

  const PairSeries& series_;
  PairCopula start_;
  Driver driver_;
  std::size_t recursions_;
  bool has_df_;
  MovingParameters moving_;
  // Of the log-density in the two parameters: second_ holds 00, 10 and 11.
  std::vector<double> log_density_;
  std::array<std::vector<double>, 2> first_;
  std::array<std::vector<double>, 3> second_;
  std::array<std::vector<double>, 2> forcing_by_df_;  // once and twice
};

}  // namespace rtvine
