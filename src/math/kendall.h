// Kendall's tau-b in O(n log n).
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace rtvine {

// A series sorted once, to be paired with many others. Values must not be NaN.
struct Ranking {
  Ranking() = default;
  Ranking(const double* x, std::size_t n);
  // Ranks the probabilities that Tail values stand for.
  static Ranking of_tails(const double* tails, std::size_t n);

  std::vector<std::uint32_t> order;  // rows by increasing value
  std::vector<std::uint32_t> rank;   // 0, 1, ...; equal values share one
  std::uint32_t distinct = 0;
};

// NaN when a series is constant. With weights, a pair of rows counts by the
// product of its two weights.
double kendall_tau(const Ranking& x, const Ranking& y,
                   const double* weights = nullptr);

// The normal statistic of the test of independence (Genest and Favre 2007).
double kendall_statistic(double tau, std::size_t n);

}  // namespace rtvine
