#include <Rcpp/Lightest>
#include <algorithm>
#include <string>
#include <vector>

#include "margin/fit.h"
#include "margin/likelihood.h"
#include "margin/paths.h"
#include "math/parallel.h"

namespace {

using Rcpp::List;
using Rcpp::Named;
using Rcpp::NumericVector;
using rtvine::MarginModel;
using rtvine::MarginSpec;
using Vector = std::vector<double>;

// The paths that one thread takes at a time.
constexpr std::size_t kPathsInTask = 256;

// An element of a list that may have been edited.
SEXP field(SEXP list, const char* name, int type) {
  if (TYPEOF(list) == VECSXP && List(list).containsElementNamed(name)) {
    SEXP found = List(list)[name];
    const bool numbers = type == REALSXP && TYPEOF(found) == INTSXP;
    if (TYPEOF(found) == type || numbers) return found;
  }
  Rcpp::stop("The margin is damaged: its `%s` is missing or of another type.",
             name);
}

Vector numbers(SEXP list, const char* name) {
  return Rcpp::as<Vector>(field(list, name, REALSXP));
}

std::size_t choice(SEXP list, const char* name,
                   const std::vector<std::string>& choices) {
  const auto text = Rcpp::as<std::string>(field(list, name, STRSXP));
  const auto found = std::find(choices.begin(), choices.end(), text);
  if (found == choices.end()) {
    Rcpp::stop("The margin is damaged: \"%s\" is no `%s`.", text, name);
  }
  return static_cast<std::size_t>(found - choices.begin());
}

std::size_t order(SEXP spec, const char* name, std::size_t which) {
  const Vector orders = numbers(spec, name);
  if (orders.size() != 2 ||
      !(orders[which] >= 0 && orders[which] <= rtvine::kMaxMarginLags)) {
    Rcpp::stop("The margin is damaged: its `%s` is out of range.", name);
  }
  return static_cast<std::size_t>(orders[which]);
}

MarginSpec as_spec(SEXP list) {
  MarginSpec spec;
  spec.variance = static_cast<rtvine::Variance>(
      choice(list, "variance", {"constant", "garch", "gjr", "egarch"}));
  spec.ars = order(list, "arma", 0);
  spec.mas = order(list, "arma", 1);
  spec.alphas = order(list, "order", 0);
  spec.betas = order(list, "order", 1);
  const std::size_t dist =
      choice(list, "dist", {"norm", "snorm", "std", "sstd", "ged", "sged"});
  spec.kernel = static_cast<rtvine::Kernel>(dist / 2);
  spec.skewed = dist % 2 == 1;
  return spec;
}

MarginModel as_model(SEXP fit) {
  MarginModel model{as_spec(field(fit, "spec", VECSXP)),
                    numbers(fit, "coefficients")};
  validate(model);
  return model;
}

rtvine::MarginState as_state(SEXP fit, const MarginSpec& spec) {
  SEXP list = field(fit, "state", VECSXP);
  rtvine::MarginState state{numbers(list, "x"), numbers(list, "residuals"),
                            numbers(list, "variance")};
  validate(spec, state);
  return state;
}

List state_list(const rtvine::MarginState& state) {
  return List::create(Named("x") = state.x,
                      Named("residuals") = state.residuals,
                      Named("variance") = state.variance);
}

rtvine::MarginPaths as_paths(SEXP fit, std::size_t draws = 0) {
  const MarginModel model = as_model(fit);
  Vector empirical;
  if (choice(field(fit, "spec", VECSXP), "pit", {"parametric", "rank"}) == 1) {
    empirical = numbers(fit, "empirical");
    if (empirical.empty() ||
        !std::is_sorted(empirical.begin(), empirical.end())) {
      Rcpp::stop("The margin is damaged: `empirical` must be sorted numbers.");
    }
  }
  return {model, as_state(fit, model.spec), std::move(empirical), draws};
}

std::size_t sample_size(const MarginSpec& spec, R_xlen_t rows) {
  const auto n = static_cast<std::size_t>(rows);
  if (n <= spec.lags()) Rcpp::stop("The series is shorter than its lags.");
  return n;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
void cpp_check_margin_model(SEXP model) { as_model(model); }

// [[Rcpp::export(rng = false)]]
void cpp_check_margin(SEXP fit) { as_paths(fit); }

// Fits specs[[k]] to x[, columns[k]], from starts[[k]] unless that is NULL.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_margins(Rcpp::NumericMatrix x, Rcpp::IntegerVector columns,
                           Rcpp::List specs, Rcpp::List starts, int cores) {
  std::vector<MarginModel> jobs;
  std::vector<const double*> series;
  std::size_t n = 0;
  for (R_xlen_t k = 0; k < columns.size(); ++k) {
    jobs.push_back({as_spec(specs.at(k)), {}});
    if (!Rf_isNull(starts.at(k))) {
      jobs.back().coefficients = Rcpp::as<Vector>(starts.at(k));
      validate(jobs.back());
    }
    n = sample_size(jobs.back().spec, x.nrow());
    series.push_back(&x.at(0, columns[k] - 1));
  }
  std::vector<rtvine::MarginFit> fits(jobs.size());
  rtvine::parallel_for(jobs.size(), cores, [&](std::size_t k) {
    fits[k] = fit_margin(jobs[k].spec, series[k], n, jobs[k].coefficients);
  });
  List results(columns.size());
  for (R_xlen_t k = 0; k < columns.size(); ++k) {
    const rtvine::MarginFit& fit = fits[static_cast<std::size_t>(k)];
    results[k] = List::create(
        Named("coefficients") = fit.coefficients,
        Named("at.bound") = fit.at_bound, Named("logLik") = fit.log_likelihood,
        Named("converged") = fit.converged, Named("collapsed") = fit.collapsed,
        Named("evaluations") = fit.evaluations);
  }
  return results;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_margin_filter(SEXP fit, Rcpp::NumericVector x) {
  const MarginModel model = as_model(fit);
  const std::size_t n = sample_size(model.spec, x.size());
  rtvine::MarginFilter filter(x.begin(), n);
  const double log_likelihood = filter.log_likelihood(model);
  Vector sigma(n);
  for (std::size_t t = 0; t < n; ++t) {
    sigma[t] = sigma_of(model.spec, filter.levels[t]);
  }
  const double* residuals = filter.residuals.data();
  return List::create(
      Named("residuals") = NumericVector(residuals, residuals + n),
      Named("sigma") = sigma, Named("logLik") = log_likelihood,
      Named("state") = state_list(filter.state(model.spec)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_margin_derivatives(SEXP fit, Rcpp::NumericVector x,
                                  double rounding) {
  const MarginModel model = as_model(fit);
  const std::size_t n = sample_size(model.spec, x.size());
  const auto size = static_cast<int>(model.spec.size());
  Rcpp::NumericMatrix scores(static_cast<int>(n), size);
  Rcpp::NumericMatrix innovations(static_cast<int>(n), size);
  rtvine::MarginLikelihood likelihood(model.spec, x.begin(), n);
  rtvine::Quadratic at;
  likelihood.evaluate(model, rounding, at);
  likelihood.row_derivatives(scores.begin(), innovations.begin());
  return List::create(
      Named("gradient") = at.gradient,
      Named("hessian") = Rcpp::NumericMatrix(size, size, at.hessian.begin()),
      Named("scores") = scores, Named("innovations") = innovations);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_innovation_log_density(SEXP fit,
                                               std::vector<double> z) {
  rtvine::Innovation(as_model(fit)).to_log_densities(z.data(), z.size());
  return z;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_innovation_tails(SEXP fit, std::vector<double> z) {
  rtvine::Innovation(as_model(fit)).to_tails(z.data(), z.size());
  return z;
}

// [[Rcpp::export(rng = false)]]
double cpp_loss_share(SEXP fit) {
  return rtvine::Innovation(as_model(fit)).loss_share();
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_margin_quantiles(SEXP fit, std::vector<double> tails) {
  as_paths(fit).to_innovations(tails.data(), tails.size());
  return tails;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_margin_moments(SEXP fit, int steps) {
  const rtvine::MarginMoments moments =
      as_paths(fit).moments(static_cast<std::size_t>(steps));
  return List::create(Named("mean") = moments.mean,
                      Named("sigma") = moments.sigma,
                      Named("se") = moments.error);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_margin_advance(SEXP fit, std::vector<double> x) {
  const MarginModel model = as_model(fit);
  rtvine::MarginState state = as_state(fit, model.spec);
  Vector mean(x.size());
  Vector sigma(x.size());
  advance(model, state, x.data(), x.size(), mean.data(), sigma.data());
  return List::create(Named("mean") = mean, Named("sigma") = sigma,
                      Named("state") = state_list(state));
}

// In place, so `tails` must be an array that nothing else refers to.
// [[Rcpp::export(rng = false)]]
void cpp_tails_to_returns(Rcpp::NumericVector tails, Rcpp::List margins,
                          std::vector<double> given, int cores) {
  const auto dim = Rcpp::as<std::vector<std::size_t>>(tails.attr("dim"));
  const auto d = static_cast<std::size_t>(margins.size());
  if (dim.size() != 3 || dim[1] != d) {
    Rcpp::stop("The draws must be an array with a column for each margin.");
  }
  const std::size_t steps = dim[0];
  const std::size_t paths = dim[2];
  std::vector<rtvine::MarginPaths> models;
  std::vector<std::string> names;
  for (SEXP fit : margins) {
    models.push_back(as_paths(fit, steps * paths));
    names.push_back(Rcpp::as<std::string>(field(fit, "name", STRSXP)));
  }
  given.resize(d, NAN);
  double* const values = tails.begin();
  const std::size_t tasks = (paths + kPathsInTask - 1) / kPathsInTask;
  rtvine::parallel_for(tasks, cores, [&](std::size_t task) {
    const std::size_t first = task * kPathsInTask;
    for (std::size_t j = 0; j < d; ++j) {
      if (models[j].to_returns(values + (first * d + j) * steps, steps,
                               std::min(kPathsInTask, paths - first), 1,
                               d * steps, given[j])) {
        continue;
      }
      throw std::overflow_error(
          "The simulated variance of \"" + names[j] +
          "\" overflows. Take fewer steps, or a stationary margin.");
    }
  });
}
