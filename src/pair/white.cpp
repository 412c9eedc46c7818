// White's information matrix test, declared in gof.h.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "pair/gof.h"

namespace rtvine {
namespace {

using Column = std::vector<double>;

double total(const Column& x) {
  return std::accumulate(x.begin(), x.end(), 0.0);
}

double inner(const Column& x, const Column& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

void subtract_multiple(Column& x, double factor, const Column& y) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] -= factor * y[i];
}

// Row by row: the scores, and the lower triangle of the Hessian plus their
// outer product.
struct Moments {
  Moments(const PairSample& sample, const PairCopula& copula) {
    const std::size_t count = copula.parameter_count();
    scores.assign(count, Column(sample.size()));
    gaps.assign(count * (count + 1) / 2, Column(sample.size()));
    Scores out;
    for (std::size_t i = 0, k = 0; i < count; ++i) {
      out.first[i] = scores[i].data();
      for (std::size_t j = 0; j <= i; ++j) out.second[i][j] = gaps[k++].data();
    }
    copula.scores(sample, out);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        for (std::size_t row = 0; row < sample.size(); ++row) {
          out.second[i][j][row] += scores[i][row] * scores[j][row];
        }
      }
    }
  }

  std::vector<Column> scores;
  std::vector<Column> gaps;
};

// The derivative of the summed gap in the only parameter, by a difference that
// stays inside the range of estimation.
double gap_slope(const PairSample& sample, const PairCopula& copula) {
  const FitBounds box = fit_bounds(copula.code(), {});
  const double par = copula.parameters()[0];
  const double step = 1e-5 * std::max(1.0, std::abs(par));
  const double low = std::max(par - step, std::min(par, box.lower[0]));
  const double high = std::min(par + step, std::max(par, box.upper[0]));
  const auto gap_at = [&](double at) {
    return total(Moments(sample, {copula.code(), {at, 0, 0}}).gaps[0]);
  };
  return (gap_at(high) - gap_at(low)) / (high - low);
}

// 1' X (X'X)^-1 X' 1 by Gram-Schmidt, without the columns that add nothing.
double explained_by(std::vector<Column> columns) {
  std::vector<const Column*> basis;
  double explained = 0;
  for (Column& column : columns) {
    const double before = inner(column, column);
    for (const Column* earlier : basis) {
      subtract_multiple(column,
                        inner(column, *earlier) / inner(*earlier, *earlier),
                        *earlier);
    }
    const double after = inner(column, column);
    if (!(after > 1e-16 * before)) continue;
    explained += std::pow(total(column), 2) / after;
    basis.push_back(&column);
  }
  return explained;
}

}  // namespace

// With one parameter, V allows for its estimation. With more, that term needs
// the inverse of a Hessian which is often nearly singular, and is left out.
double white_statistic(const PairSample& sample, const PairCopula& copula) {
  Moments moments(sample, copula);
  if (moments.scores.size() != 1) return explained_by(std::move(moments.gaps));
  Column& gap = moments.gaps[0];
  const Column& score = moments.scores[0];
  const double sum = total(gap);
  const double hessian = sum - inner(score, score);
  subtract_multiple(gap, gap_slope(sample, copula) / hessian, score);
  return sum * sum / inner(gap, gap);
}

}  // namespace rtvine
