#include "forecast/scores.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "math/kendall.h"
#include "math/parallel.h"

namespace rtvine {
namespace {

// The draws of one step, series by series.
using Columns = std::vector<std::vector<double>>;

double total(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

// E|X - y| - E|X - X'| / 2 from the order statistics (Laio and Tamea 2007):
// 2 / m^2 sum_i (x[i] - y) (m 1{y < x[i]} - i + 1/2), i = 1, ..., m.
double crps(const std::vector<double>& x, double y) {
  const Ranking ranking(x.data(), x.size());
  const auto m = static_cast<double>(x.size());
  double sum = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double at = x[ranking.order[i]];
    sum += (at - y) * ((y < at ? m : 0) - static_cast<double>(i) - 0.5);
  }
  return 2 * sum / (m * m);
}

// Draws that equal the observation count by half.
double share_below(const std::vector<double>& x, double y) {
  std::size_t halves = 0;
  for (const double value : x) halves += (value < y) + (value <= y);
  return static_cast<double>(halves) / static_cast<double>(2 * x.size());
}

// The sum of |x[first + i] - x[second + i]| over i < count.
double paired_distances(const Columns& x, std::size_t first, std::size_t second,
                        std::size_t count) {
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) {
    double squares = 0;
    for (const std::vector<double>& column : x) {
      const double gap = column[first + i] - column[second + i];
      squares += gap * gap;
    }
    sum += std::sqrt(squares);
  }
  return sum;
}

// E|X - X'| over the sample, a draw paired with itself included. The draws
// stand in a ring, and shift k pairs each with the one k places on: shifts 1 to
// m / 2 give every pair, and any fewer a balanced choice among them.
double mean_distance(const Columns& x, double max_pairs, int threads) {
  const std::size_t m = x[0].size();
  if (m == 1) return 0;
  const auto size = static_cast<double>(m);
  const bool all = max_pairs >= size * (size - 1) / 2;
  const std::size_t shifts =
      all ? m / 2 : static_cast<std::size_t>(std::max(1.0, max_pairs / size));
  // Halfway round an even ring, the pairs that wrap repeat the others.
  const bool halfway = 2 * shifts == m;
  std::vector<double> sums(shifts);
  parallel_for(shifts, threads, [&](std::size_t task) {
    const std::size_t shift = task + 1;
    sums[task] = paired_distances(x, 0, shift, m - shift);
    if (2 * shift != m) sums[task] += paired_distances(x, m - shift, 0, shift);
  });
  const double pairs =
      size * (static_cast<double>(shifts) - (halfway ? 0.5 : 0));
  return total(sums) / pairs * (size - 1) / size;
}

// E|X - y| - E|X - X'| / 2 (Gneiting and Raftery 2007).
double energy(const Columns& x, const double* y, double max_pairs,
              int threads) {
  const std::size_t m = x[0].size();
  double sum = 0;
  for (std::size_t i = 0; i < m; ++i) {
    double squares = 0;
    for (std::size_t j = 0; j < x.size(); ++j) {
      squares += (x[j][i] - y[j]) * (x[j][i] - y[j]);
    }
    sum += std::sqrt(squares);
  }
  return sum / static_cast<double>(m) -
         mean_distance(x, max_pairs, threads) / 2;
}

// The terms (|y[j] - y[k]|^p - E|X[j] - X[k]|^p)^2 of series j with each k < j
// (Scheuerer and Hamill 2015).
double variogram_terms(const Columns& x, const double* y, std::size_t j,
                       double order) {
  const auto power = [order](double gap) {
    gap = std::abs(gap);
    return order == 0.5 ? std::sqrt(gap) : std::pow(gap, order);
  };
  const std::size_t m = x[j].size();
  double terms = 0;
  for (std::size_t k = 0; k < j; ++k) {
    check_interrupt();
    double sum = 0;
    for (std::size_t i = 0; i < m; ++i) sum += power(x[j][i] - x[k][i]);
    const double error = power(y[j] - y[k]) - sum / static_cast<double>(m);
    terms += error * error;
  }
  return terms;
}

}  // namespace

StepScores score_step(const Draws& draws, std::size_t step,
                      const double* observed, double order, double max_pairs,
                      int threads) {
  const std::size_t d = draws.series;
  Columns x(d, std::vector<double>(draws.paths));
  for (std::size_t i = 0; i < draws.paths; ++i) {
    for (std::size_t j = 0; j < d; ++j) {
      x[j][i] = draws(step, j, i);
      if (!std::isfinite(x[j][i])) {
        throw std::domain_error("The draws of the forecast must be finite.");
      }
    }
  }
  StepScores out{std::vector<double>(d), std::vector<double>(d), 0, 0};
  std::vector<double> terms(d);
  parallel_for(d, threads, [&](std::size_t j) {
    out.crps[j] = crps(x[j], observed[j]);
    out.pit[j] = share_below(x[j], observed[j]);
    terms[j] = variogram_terms(x, observed, j, order);
  });
  out.variogram = 2 * total(terms);  // each pair counts in both orders
  out.energy = d == 1 ? out.crps[0] : energy(x, observed, max_pairs, threads);
  return out;
}

}  // namespace rtvine
