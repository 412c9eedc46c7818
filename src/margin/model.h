// An ARMA mean, a conditional variance and a law for the innovations.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace rtvine {

enum class Variance { constant, garch, gjr, egarch };

constexpr std::size_t kMaxMarginLags = 10;

// The symmetric law behind the innovations.
enum class Kernel { normal, student, ged };

// The coefficients come in the order mu, ar, ma, omega, alpha, gamma, beta,
// skew, shape. The functions named *_at give the index of the first of a kind.
struct MarginSpec {
  Variance variance = Variance::constant;
  std::size_t ars = 0;
  std::size_t mas = 0;
  std::size_t alphas = 0;
  std::size_t betas = 0;
  Kernel kernel = Kernel::normal;
  bool skewed = false;

  bool logarithmic() const { return variance == Variance::egarch; }
  bool shaped() const { return kernel != Kernel::normal; }
  std::size_t gammas() const {
    return variance == Variance::gjr || logarithmic() ? alphas : 0;
  }

  static constexpr std::size_t mu_at() { return 0; }
  static constexpr std::size_t ar_at() { return 1; }
  std::size_t ma_at() const { return ar_at() + ars; }
  std::size_t omega_at() const { return ma_at() + mas; }
  std::size_t alpha_at() const { return omega_at() + 1; }
  std::size_t gamma_at() const { return alpha_at() + alphas; }
  std::size_t beta_at() const { return gamma_at() + gammas(); }
  std::size_t skew_at() const { return beta_at() + betas; }
  std::size_t shape_at() const { return skew_at() + (skewed ? 1 : 0); }
  std::size_t size() const { return shape_at() + (shaped() ? 1 : 0); }

  std::size_t mean_lags() const { return std::max(ars, mas); }
  std::size_t variance_lags() const { return std::max(alphas, betas); }
  std::size_t lags() const {
    return std::max({std::size_t{1}, mean_lags(), variance_lags()});
  }
};

// Index i stands for lag i + 1. A term that the model lacks is 0.
struct MarginModel {
  MarginSpec spec;
  std::vector<double> coefficients;

  double mu() const { return coefficients[MarginSpec::mu_at()]; }
  double omega() const { return coefficients[spec.omega_at()]; }
  double ar(std::size_t i) const {
    return term(MarginSpec::ar_at(), spec.ars, i);
  }
  double ma(std::size_t i) const { return term(spec.ma_at(), spec.mas, i); }
  double alpha(std::size_t i) const {
    return term(spec.alpha_at(), spec.alphas, i);
  }
  double gamma(std::size_t i) const {
    return term(spec.gamma_at(), spec.gammas(), i);
  }
  double beta(std::size_t i) const {
    return term(spec.beta_at(), spec.betas, i);
  }
  double skew() const { return spec.skewed ? coefficients[spec.skew_at()] : 1; }
  double shape() const {
    return spec.shaped() ? coefficients[spec.shape_at()] : 2;
  }

 private:
  double term(std::size_t first, std::size_t count, std::size_t i) const {
    return i < count ? coefficients[first + i] : 0;
  }
};

// What the recursions remember: spec.lags() values of each, the latest first.
struct MarginState {
  std::vector<double> x;
  std::vector<double> residuals;
  std::vector<double> variance;
};

// Both throw std::invalid_argument with the cause.
void validate(const MarginModel& model);
void validate(const MarginSpec& spec, const MarginState& state);

}  // namespace rtvine
