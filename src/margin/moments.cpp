// Forecasts of a margin's mean and variance, without simulation.
#include "margin/paths.h"
#include "margin/recursion.h"
#include "math/parallel.h"

namespace rtvine {
namespace {

constexpr std::size_t kEgarchBlocks = 32;

// The squared effects of a residual on the series, until they vanish.
std::vector<double> squared_responses(const MarginModel& model,
                                      std::size_t steps) {
  Recursion<double, 2> response = mean_recursion<double>(model, 0);
  response.push(1.0, 1.0);
  std::vector<double> squares{1};
  for (std::size_t quiet = 0;
       squares.size() < steps && quiet < model.spec.lags();) {
    const double effect = response.next();
    squares.push_back(effect * effect);
    quiet = abs(effect) < 1e-12 ? quiet + 1 : 0;
    response.push(effect, 0.0);
  }
  return squares;
}

}  // namespace

std::vector<double> MarginPaths::expected_variances(std::size_t steps) const {
  MarginRecursions<double> recursions(model_, state_);
  const double loss_share = innovation_.loss_share();
  std::vector<double> variances(steps);
  for (double& variance : variances) {
    variance = recursions.level.next();
    recursions.level.push(variance, loss_share * variance, variance);
  }
  return variances;
}

// The level is its path without news plus a response to each innovation. These
// are independent, so the means of their exponentials multiply.
std::vector<double> MarginPaths::expected_egarch_variances(
    std::size_t steps) const {
  constexpr double kPoints = kEgarchBlocks * kBlockRows;
  std::vector<News<Block>> news;
  for (std::size_t block = 0; block < kEgarchBlocks; ++block) {
    Block z;
    for (std::size_t i = 0; i < kBlockRows; ++i) {
      const auto point = static_cast<double>(block * kBlockRows + i);
      z.row[i] = to_tail((point + 0.5) / kPoints);
    }
    to_innovations(z.row, kBlockRows);
    news.push_back(news_of(model_.spec, z, Block(0)));
  }
  Recursion<double, 3> calm = MarginRecursions<double>(model_, state_).level;
  Recursion<double, 3> to_size = level_recursion<double>(model_, 0);
  Recursion<double, 3> to_sign = to_size;
  to_size.push(1.0, 0.0, 0.0);
  to_sign.push(0.0, 1.0, 0.0);
  double log_factor = 0;
  std::vector<double> variances(steps);
  for (double& variance : variances) {
    check_interrupt();
    variance = exp(calm.next() + log_factor);
    double total = 0;
    for (const News<Block>& one : news) {
      total += sum(exp(to_size.next() * one.size + to_sign.next() * one.sign));
    }
    log_factor += log(total / kPoints);
    for (Recursion<double, 3>* level : {&calm, &to_size, &to_sign}) {
      const double at = level->next();
      level->push(0.0, 0.0, at);
    }
  }
  return variances;
}

MarginMoments MarginPaths::moments(std::size_t steps) const {
  const std::vector<double> variances = model_.spec.logarithmic()
                                            ? expected_egarch_variances(steps)
                                            : expected_variances(steps);
  const std::vector<double> responses = squared_responses(model_, steps);
  Recursion<double, 2> mean = MarginRecursions<double>(model_, state_).mean;
  MarginMoments moments;
  for (std::size_t step = 0; step < steps; ++step) {
    check_interrupt();
    moments.mean.push_back(mean.next());
    mean.push(moments.mean.back(), 0.0);
    moments.sigma.push_back(sqrt(variances[step]));
    double total = 0;
    for (std::size_t lag = 0; lag <= step && lag < responses.size(); ++lag) {
      total += responses[lag] * variances[step - lag];
    }
    moments.error.push_back(sqrt(total));
  }
  return moments;
}

}  // namespace rtvine
