#include <Rcpp/Lightest>
#include <algorithm>
#include <string>
#include <vector>

#include "forecast/scores.h"
#include "forecast/summary.h"

namespace {

rtvine::Draws as_draws(SEXP array) {
  SEXP dim = Rf_getAttrib(array, R_DimSymbol);
  if (TYPEOF(array) != REALSXP || Rf_length(dim) != 3 ||
      Rf_xlength(array) == 0) {
    Rcpp::stop("The draws must be a numeric array [step, series, path].");
  }
  const auto extent = [dim](int i) {
    return static_cast<std::size_t>(INTEGER(dim)[i]);
  };
  return {REAL_RO(array), extent(0), extent(1), extent(2)};
}

rtvine::Accumulation as_accumulation(const std::string& name) {
  if (name == "sum") return rtvine::Accumulation::kSum;
  if (name == "compound") return rtvine::Accumulation::kCompound;
  return rtvine::Accumulation::kNone;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_summarise_draws(SEXP draws, const std::vector<double>& levels,
                               const std::string& accumulation, double scale,
                               int cores) {
  for (const double level : levels) {
    if (!(level >= 0 && level <= 1)) Rcpp::stop("Levels must lie in [0, 1].");
  }
  const rtvine::DrawSummary summary = rtvine::summarise_draws(
      as_draws(draws), levels, as_accumulation(accumulation), scale, cores);
  return Rcpp::List::create(Rcpp::Named("mean") = summary.mean,
                            Rcpp::Named("sd") = summary.sd,
                            Rcpp::Named("quantiles") = summary.quantiles);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_score_draws(SEXP draws, const Rcpp::NumericMatrix& observed,
                           double order, double max_pairs, int cores) {
  const rtvine::Draws view = as_draws(draws);
  const int steps = observed.nrow();
  const int d = observed.ncol();
  if (static_cast<std::size_t>(steps) > view.steps ||
      static_cast<std::size_t>(d) != view.series) {
    Rcpp::stop("The observations do not match the draws.");
  }
  Rcpp::NumericMatrix crps(steps, d);
  Rcpp::NumericMatrix pit(steps, d);
  Rcpp::NumericVector energy(steps);
  Rcpp::NumericVector variogram(steps);
  std::vector<double> row(view.series);
  for (int step = 0; step < steps; ++step) {
    for (int j = 0; j < d; ++j) row[j] = observed(step, j);
    const rtvine::StepScores scores =
        rtvine::score_step(view, step, row.data(), order, max_pairs, cores);
    for (int j = 0; j < d; ++j) {
      crps(step, j) = scores.crps[j];
      pit(step, j) = scores.pit[j];
    }
    energy[step] = scores.energy;
    variogram[step] = scores.variogram;
  }
  return Rcpp::List::create(
      Rcpp::Named("crps") = crps, Rcpp::Named("pit") = pit,
      Rcpp::Named("energy") = energy, Rcpp::Named("variogram") = variogram);
}
