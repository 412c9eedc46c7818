#include "margin/fit.h"

#include <numeric>

#include "margin/coordinates.h"
#include "margin/likelihood.h"

namespace rtvine {
namespace {

using Vector = std::vector<double>;

// Corners are rounded first widely, which hides the small local maxima between
// them, and then ever less.
constexpr std::array kRoundings = {3e-2, 1e-3, 3e-5, 1e-6};
// Another start is followed if its log-likelihood is this near the best.
constexpr double kRivalGap = 40;
// In units of the variance of the series.
constexpr double kCollapsedVariance = 1e-8;

// Turns a series into (x - centre) / scale, near 0 and 1 whatever its outliers.
struct Units {
  double centre;
  double scale;
};

double median(Vector values) {
  const auto middle =
      values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

Units units_of(const MarginSpec& spec, Vector x) {
  const double centre = median(x);
  for (double& at : x) at = abs(at - centre);
  // Only heavy tails let a model ignore an outlier.
  const double typical = spec.shaped() ? median(x) : 0;
  double squares = 0;
  for (const double at : x) {
    squares += square(typical > 0 ? at_most(at, 20 * typical) : at);
  }
  return {centre, sqrt(squares / static_cast<double>(x.size()))};
}

// The model of centre + scale x.
MarginModel rescaled(MarginModel model, double centre, double scale) {
  const MarginSpec& spec = model.spec;
  double ar = 0;
  double beta = 0;
  for (std::size_t i = 0; i < spec.lags(); ++i) {
    ar += model.ar(i);
    beta += model.beta(i);
  }
  model.coefficients[spec.mu_at()] = scale * model.mu() + centre * (1 - ar);
  model.coefficients[spec.omega_at()] =
      spec.logarithmic() ? model.omega() + 2 * log(scale) * (1 - beta)
                         : model.omega() * scale * scale;
  return model;
}

// Gives the variance this much news and memory, mostly at the first lag, and
// the long-run level `variance`.
void set_variance(MarginModel& model, double news, double memory,
                  double variance) {
  const MarginSpec& spec = model.spec;
  Vector& c = model.coefficients;
  if (spec.alphas == 0) news = 0;
  if (spec.betas == 0) memory = 0;
  std::fill(c.data() + spec.alpha_at(), c.data() + spec.skew_at(), 0.0);
  if (spec.alphas > 0) c[spec.alpha_at()] = (spec.logarithmic() ? 2 : 1) * news;
  if (spec.betas > 0)
    c[spec.beta_at()] = memory + (spec.logarithmic() ? news : 0);
  c[spec.omega_at()] = spec.logarithmic() ? (1 - model.beta(0)) * log(variance)
                                          : (1 - news - memory) * variance;
}

class Search {
 public:
  Search(const MarginSpec& spec, const Vector& x)
      : spec_(spec),
        likelihood_(spec, x.data(), x.size()),
        control_(coordinate_box(spec)),
        cornered_(spec.logarithmic() || spec.kernel == Kernel::ged),
        rounding_(cornered_ ? kRoundings[0] : 0) {
    control_.tolerance = 1e-8;
    control_.radius = 0.3;
    control_.max_evaluations = 300;
  }

  MarginFit run(const std::vector<MarginModel>& given) {
    const MarginModel first = first_guess();
    for (const MarginModel& start : given) climb(start);
    if (given.empty() || !converged()) climb(first);
    try_other_variances(first);
    try_later_memory();
    try_common_factors();
    for (std::size_t i = 1; cornered_ && i < kRoundings.size(); ++i) {
      rounding_ = kRoundings[i];
      best_ = maximise_from(best_.x);
    }
    return finish();
  }

 private:
  bool converged() const { return best_.status == NewtonStatus::converged; }
  MarginModel best_model() const {
    return {spec_, coefficients_at(spec_, best_.x)};
  }

  MarginModel first_guess() {
    const Column& x = likelihood_.filter().x;
    double squares = 0;
    double products = 0;
    for (std::size_t t = 1; t < x.size(); ++t) {
      squares += (x[t] * x[t] + x[t - 1] * x[t - 1]) / 2;
      products += x[t] * x[t - 1];
    }
    const double ar =
        spec_.ars > 0 ? std::clamp(products / squares, -0.999, 0.999) : 0;
    MarginModel model{spec_, Vector(spec_.size())};
    if (spec_.ars > 0) model.coefficients[spec_.ar_at()] = ar;
    if (spec_.skewed) model.coefficients[spec_.skew_at()] = 1;
    if (spec_.kernel == Kernel::student) model.coefficients.back() = 7;
    if (spec_.kernel == Kernel::ged) model.coefficients.back() = 1.4;
    set_variance(model, 0.09, 0.89, 1 - ar * ar);
    return model;
  }

  NewtonResult maximise_from(const Vector& start) {
    Quadratic in_coefficients;
    const auto objective = [&](const Vector& point, Quadratic& out) {
      likelihood_.evaluate({spec_, coefficients_at(spec_, point)}, rounding_,
                           in_coefficients);
      pull_back(spec_, point, in_coefficients, out);
    };
    NewtonResult result = maximise(objective, start, control_);
    evaluations_ += result.evaluations;
    if (!is_flat(result)) result.status = NewtonStatus::not_converged;
    return result;
  }

  // On a rough surface the steps can shrink to nothing far from a maximum.
  bool is_flat(const NewtonResult& result) const {
    const std::size_t n = result.x.size();
    for (std::size_t k = 0; k < n; ++k) {
      const double slope = result.at.gradient[k];
      const double bound = slope < 0 ? control_.lower[k] : control_.upper[k];
      const double curvature = abs(result.at.hessian[k * n + k]);
      if (result.x[k] != bound && square(slope) > 1e-4 * (curvature + 1)) {
        return false;
      }
    }
    return true;
  }

  // The highest point wins. Under EGARCH any maximum beats a climb without an
  // end, which leads to filters that amplify their own errors (Wintenberger
  // 2013).
  void climb(const MarginModel& start) {
    NewtonResult result = maximise_from(coordinates_of(start));
    const bool ends = result.status == NewtonStatus::converged;
    double lead = 1e-6;
    if (ends != converged()) {
      lead = (ends ? -1 : 1) * (spec_.logarithmic() ? HUGE_VAL : 1e-4);
    }
    if (best_.x.empty() || !std::isfinite(best_.at.value) ||
        result.at.value > best_.at.value + lead) {
      best_ = std::move(result);
    }
  }

  void climb_if_near(const MarginModel& start) {
    const double reached =
        likelihood_.filter().log_likelihood(start, rounding_);
    if (!converged() || reached > best_.at.value - kRivalGap) climb(start);
  }

  // Weak clusters of volatility can be read as long and faint, as short and
  // strong, or as absent.
  void try_other_variances(const MarginModel& first) {
    if (spec_.variance == Variance::constant) return;
    constexpr double kStarts[][2] = {{0.015, 0.98}, {0.2, 0.5}, {0, 0}};
    MarginModel start = converged() ? best_model() : first;
    MarginFilter& filter = likelihood_.filter();
    filter.run(start);
    const double* levels = filter.levels.data();
    const double variance = variance_of(
        spec_, std::accumulate(levels, levels + filter.x.size(), 0.0) /
                   static_cast<double>(filter.x.size()));
    for (const auto& [news, memory] : kStarts) {
      set_variance(start, news, memory, variance);
      climb_if_near(start);
    }
  }

  // Two betas can share the memory in several ways. For EGARCH they can also
  // give a slow and a fast component, whose news then nearly cancel.
  void try_later_memory() {
    if (spec_.betas < 2) return;
    const Vector best = best_model().coefficients;
    MarginModel start{spec_, best};
    double* const beta = &start.coefficients[spec_.beta_at()];
    const double memory = std::accumulate(beta, beta + spec_.betas, 0.0);
    std::fill_n(beta, spec_.betas, 0.0);
    beta[1] = memory;
    climb(start);
    if (!spec_.logarithmic() || spec_.alphas < 2) return;
    constexpr double kFast = 0.8;
    start.coefficients = best;
    Vector& c = start.coefficients;
    std::fill(c.data() + spec_.beta_at(), c.data() + spec_.skew_at(), 0.0);
    c[spec_.omega_at()] *= 1 - kFast;
    c[spec_.beta_at()] = memory + kFast;
    c[spec_.beta_at() + 1] = -memory * kFast;
    for (const std::size_t first : {spec_.alpha_at(), spec_.gamma_at()}) {
      double* const news = &c[first];
      const double total = std::accumulate(news, news + spec_.alphas, 0.0);
      std::fill_n(news, spec_.alphas, 0.0);
      news[0] = total;
      news[1] = -kFast * total;
    }
    climb(start);
  }

  // AR and MA roots that nearly cancel give a maximum on each side of 0.
  void try_common_factors() {
    if (spec_.ars == 0 || spec_.mas == 0) return;
    for (const double root : {0.8, -0.8, 0.98}) {
      MarginModel start = best_model();
      Vector& c = start.coefficients;
      std::fill_n(c.begin(), spec_.omega_at(), 0.0);
      c[spec_.ar_at()] = root;
      c[spec_.ma_at()] = -root;
      climb_if_near(start);
    }
  }

  // The last Newton step gains less than the sum can resolve, yet doubles the
  // digits of the estimate; so it is taken on the quadratic model alone.
  void polish() {
    const std::size_t n = best_.x.size();
    NewtonControl near = control_;
    near.tolerance = 1e-30;
    near.max_evaluations = 2;
    for (std::size_t k = 0; k < n; ++k) {
      near.lower[k] = std::max(near.lower[k], best_.x[k] - 1e-4);
      near.upper[k] = std::min(near.upper[k], best_.x[k] + 1e-4);
    }
    const auto model = [&](const Vector& point, Quadratic& out) {
      out = {0, best_.at.gradient, best_.at.hessian};
      for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < n; ++j) {
          out.gradient[i] += out.hessian[i * n + j] * (point[j] - best_.x[j]);
        }
        out.value += (point[i] - best_.x[i]) *
                     (best_.at.gradient[i] + out.gradient[i]) / 2;
      }
    };
    best_.x = maximise(model, best_.x, near).x;
  }

  MarginFit finish() {
    if (converged()) polish();
    const MarginModel model = best_model();
    MarginFilter& filter = likelihood_.filter();
    MarginFit fit;
    fit.coefficients = model.coefficients;
    for (std::size_t k = 0; k < best_.x.size(); ++k) {
      fit.at_bound.push_back(best_.x[k] <= control_.lower[k] ||
                             best_.x[k] >= control_.upper[k]);
    }
    fit.log_likelihood = filter.log_likelihood(model);
    fit.converged = converged() && std::isfinite(fit.log_likelihood);
    const double* levels = filter.levels.data();
    fit.collapsed = *std::min_element(levels, levels + filter.x.size()) <
                    level_of(spec_, kCollapsedVariance);
    fit.evaluations = evaluations_;
    return fit;
  }

  MarginSpec spec_;
  MarginLikelihood likelihood_;
  NewtonControl control_;
  bool cornered_;
  double rounding_;
  NewtonResult best_;
  int evaluations_ = 0;
};

}  // namespace

MarginFit fit_margin(const MarginSpec& spec, const double* x, std::size_t n,
                     const Vector& start) {
  Vector standard(x, x + n);
  const auto [centre, scale] = units_of(spec, standard);
  for (double& at : standard) at = (at - centre) / scale;
  std::vector<MarginModel> given;
  if (!start.empty()) {
    given.push_back(rescaled({spec, start}, -centre / scale, 1 / scale));
  }
  MarginFit fit = Search(spec, standard).run(given);
  fit.coefficients =
      rescaled({spec, fit.coefficients}, centre, scale).coefficients;
  fit.log_likelihood -= static_cast<double>(n) * log(scale);
  return fit;
}

}  // namespace rtvine
