#include "margin/paths.h"

#include <utility>

#include "margin/recursion.h"
#include "math/parallel.h"

namespace rtvine {
namespace {

// Fewer paths than this are faster one by one than in a block.
constexpr std::size_t kFewPaths = 8;
// The innovations that are held at a time.
constexpr std::size_t kTile = 2048;

void read(double& to, const double* from, std::size_t /*count*/) { to = *from; }
void read(Block& to, const double* from, std::size_t count) {
  to.load(from, count);
}
const double* rows_of(const double& x) { return &x; }
const double* rows_of(const Block& x) { return x.row; }

// The i-th of n sorted values stands at i / (n + 1).
double empirical_quantile(const std::vector<double>& sorted, Tail tail) {
  const auto n = static_cast<double>(sorted.size());
  const double place = from_tail(tail) * (n + 1) - 1;
  if (!(place > 0)) return sorted.front();
  if (place >= n - 1) return sorted.back();
  const auto below = static_cast<std::size_t>(place);
  return sorted[below] + (place - static_cast<double>(below)) *
                             (sorted[below + 1] - sorted[below]);
}

void remember(std::vector<double>& latest_first, double value) {
  latest_first.pop_back();
  latest_first.insert(latest_first.begin(), value);
}

}  // namespace

MarginPaths::MarginPaths(MarginModel model, MarginState state,
                         std::vector<double> empirical, std::size_t draws)
    : model_(std::move(model)),
      state_(std::move(state)),
      innovation_(model_),
      empirical_(std::move(empirical)) {
  if (empirical_.empty()) innovation_.expect_quantiles(draws);
}

void MarginPaths::to_innovations(double* values, std::size_t count) const {
  if (empirical_.empty()) return innovation_.to_quantiles(values, count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = empirical_quantile(empirical_, values[i]);
  }
}

// For as many paths as a T holds, at most.
template <class T>
bool MarginPaths::run(double* values, std::size_t steps, std::size_t paths,
                      std::size_t step_stride, std::size_t path_stride,
                      double first) const {
  MarginRecursions<T> recursions(model_, state_);
  std::array<double, kTile> tile;
  bool finite = true;
  for (std::size_t done = 0; done < steps; done += kTile / paths) {
    if (done > 0) check_interrupt();
    const std::size_t count = std::min(kTile / paths, steps - done);
    double* const start = values + done * step_stride;
    for (std::size_t step = 0; step < count; ++step) {
      for (std::size_t path = 0; path < paths; ++path) {
        tile[step * paths + path] =
            start[step * step_stride + path * path_stride];
      }
    }
    to_innovations(tile.data(), count * paths);
    for (std::size_t step = 0; step < count; ++step) {
      T residual;
      read(residual, &tile[step * paths], paths);
      residual *= recursions.sigma();
      T x = recursions.mean.next() + residual;
      if (done + step == 0 && !std::isnan(first)) {
        x = T(first);
        residual = x - recursions.mean.next();
      }
      recursions.observe(x, residual);
      for (std::size_t path = 0; path < paths; ++path) {
        start[step * step_stride + path * path_stride] = rows_of(x)[path];
        finite &= std::isfinite(rows_of(x)[path]);
      }
    }
  }
  return finite;
}

bool MarginPaths::to_returns(double* values, std::size_t steps,
                             std::size_t paths, std::size_t step_stride,
                             std::size_t path_stride, double first) const {
  bool finite = true;
  for (std::size_t done = 0; done < paths;) {
    const std::size_t left = paths - done;
    const std::size_t count = left < kFewPaths ? 1 : std::min(left, kBlockRows);
    const auto runner =
        count == 1 ? &MarginPaths::run<double> : &MarginPaths::run<Block>;
    finite &= (this->*runner)(values + done * path_stride, steps, count,
                              step_stride, path_stride, first);
    done += count;
  }
  return finite;
}

void advance(const MarginModel& model, MarginState& state, const double* x,
             std::size_t count, double* mean, double* sigma) {
  MarginRecursions<double> recursions(model, state);
  for (std::size_t t = 0; t < count; ++t) {
    mean[t] = recursions.mean.next();
    sigma[t] = recursions.sigma();
    remember(state.x, x[t]);
    remember(state.residuals, x[t] - mean[t]);
    remember(state.variance, variance_of(model.spec, recursions.level.next()));
    recursions.observe(x[t], x[t] - mean[t]);
  }
}

}  // namespace rtvine
