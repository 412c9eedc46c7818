#include "math/kendall.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>

#include "math/tail.h"

namespace rtvine {
namespace {

// An integer that sorts as the double does.
std::uint64_t sort_key(double x) {
  constexpr std::uint64_t kSign = std::uint64_t{1} << 63U;
  x += 0.0;  // joins -0 with 0
  std::uint64_t bits = 0;
  std::memcpy(&bits, &x, sizeof bits);
  return (bits & kSign) != 0 ? ~bits : bits | kSign;
}

// A radix sort on the upper half of the keys, which has no branch to
// mispredict. The few runs that agree there are finished by comparison.
std::vector<std::uint32_t> sorted_rows(const std::vector<std::uint64_t>& keys) {
  const std::size_t n = keys.size();
  std::vector<std::uint64_t> items(n);
  std::vector<std::uint64_t> moved(n);
  std::array<std::array<std::uint32_t, 256>, 4> places{};
  const auto digit = [](std::uint64_t item, std::size_t pass) {
    return (item >> (32 + 8 * pass)) & 255U;
  };
  for (std::size_t row = 0; row < n; ++row) {
    items[row] = (keys[row] >> 32U << 32U) | row;
    for (std::size_t pass = 0; pass < 4; ++pass) {
      ++places[pass][digit(items[row], pass)];
    }
  }
  for (std::size_t pass = 0; pass < 4; ++pass) {
    std::uint32_t start = 0;
    for (std::uint32_t& place : places[pass]) {
      start += place;
      place = start - place;
    }
    for (const std::uint64_t item : items) {
      moved[places[pass][digit(item, pass)]++] = item;
    }
    items.swap(moved);
  }
  std::vector<std::uint32_t> order(items.begin(), items.end());
  for (std::size_t first = 0, last = 1; first < n; first = last++) {
    while (last < n && items[last] >> 32U == items[first] >> 32U) ++last;
    if (last - first == 1) continue;
    std::stable_sort(
        order.data() + first, order.data() + last,
        [&](std::uint32_t a, std::uint32_t b) { return keys[a] < keys[b]; });
  }
  return order;
}

// The weight of the rows seen so far that rank below a given one (Fenwick
// 1994).
class WeightTree {
 public:
  explicit WeightTree(std::size_t ranks) : sums_(ranks + 1) {}
  double below(std::size_t rank) const {
    double total = 0;
    for (; rank > 0; rank &= rank - 1) total += sums_[rank];
    return total;
  }
  void add(std::size_t rank, double weight) {
    for (++rank; rank < sums_.size(); rank += rank & (~rank + 1)) {
      sums_[rank] += weight;
    }
  }

 private:
  std::vector<double> sums_;
};

// The same for weights of 1, in a tree with 16 branches at each node: a node
// holds running counts, which one vector addition updates.
class CountTree {
 public:
  explicit CountTree(std::size_t ranks) {
    std::size_t size = 0;
    for (std::size_t width = ranks + 1;; width = (width + 15) / 16) {
      starts_[levels_++] = size;
      size += (width + 15) / 16 * 16;
      if (width <= 16) break;
    }
    counts_.resize(size);
  }
  double below(std::size_t rank) const {
    std::uint32_t total = 0;
    for (std::size_t level = 0; level < levels_; ++level, rank /= 16) {
      total += counts_[starts_[level] + rank];
    }
    return total;
  }
  void add(std::size_t rank, double /*weight*/) {
    using Quad = std::uint32_t __attribute__((vector_size(16)));
    static constexpr std::uint32_t kStep[32] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                                                0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1,
                                                1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    for (std::size_t level = 0; level < levels_; ++level, rank /= 16) {
      std::uint32_t* node = &counts_[starts_[level] + rank / 16 * 16];
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 16; k += 4) {
        Quad counts;
        Quad step;
        std::memcpy(&counts, node + k, sizeof counts);
        std::memcpy(&step, kStep + 15 - rank % 16 + k, sizeof step);
        counts += step;
        std::memcpy(node + k, &counts, sizeof counts);
      }
    }
  }

 private:
  std::array<std::size_t, 9> starts_{};
  std::size_t levels_ = 0;
  std::vector<std::uint32_t> counts_;
};

// The weight of the pairs that are not tied.
template <class Weight>
double untied_pairs(const Ranking& x, const Weight& weight) {
  double pairs = 0;
  double lower = 0;
  double tied = 0;
  std::uint32_t rank = 0;
  for (const std::uint32_t row : x.order) {
    if (x.rank[row] != rank) {
      rank = x.rank[row];
      lower += tied;
      tied = 0;
    }
    pairs += weight(row) * lower;
    tied += weight(row);
  }
  return pairs;
}

template <class Tree, class Weight>
double tau_b(const Ranking& x, const Ranking& y, const Weight& weight) {
  const std::size_t n = x.order.size();
  Tree tree(y.distinct);
  double seen = 0;
  double balance = 0;
  for (std::size_t first = 0, last = 0; first < n; first = last) {
    // Rows that are tied in x meet the earlier rows, but not each other.
    for (; last < n && x.rank[x.order[last]] == x.rank[x.order[first]];
         ++last) {
      const std::uint32_t rank = y.rank[x.order[last]];
      const double below = tree.below(rank);
      const double up_to = y.distinct == n ? below : tree.below(rank + 1);
      balance += weight(x.order[last]) * (below + up_to - seen);
    }
    for (std::size_t k = first; k < last; ++k) {
      tree.add(y.rank[x.order[k]], weight(x.order[k]));
      seen += weight(x.order[k]);
    }
  }
  const double pairs = untied_pairs(x, weight) * untied_pairs(y, weight);
  if (!(pairs > 0)) return std::numeric_limits<double>::quiet_NaN();
  return std::clamp(balance / std::sqrt(pairs), -1.0, 1.0);
}

}  // namespace

Ranking::Ranking(const double* x, std::size_t n) : rank(n) {
  std::vector<std::uint64_t> keys(n);
  std::transform(x, x + n, keys.begin(), sort_key);
  order = sorted_rows(keys);
  for (std::size_t k = 0; k < n; ++k) {
    if (k == 0 || keys[order[k]] != keys[order[k - 1]]) ++distinct;
    rank[order[k]] = distinct - 1;
  }
}

Ranking Ranking::of_tails(const double* tails, std::size_t n) {
  std::vector<double> values(n);
  std::transform(tails, tails + n, values.begin(), tail_order);
  return {values.data(), n};
}

double kendall_tau(const Ranking& x, const Ranking& y, const double* weights) {
  if (weights == nullptr) {
    return tau_b<CountTree>(x, y, [](std::uint32_t /*row*/) { return 1.0; });
  }
  return tau_b<WeightTree>(x, y,
                           [&](std::uint32_t row) { return weights[row]; });
}

double kendall_statistic(double tau, std::size_t n) {
  const auto rows = static_cast<double>(n);
  return std::abs(tau) *
         std::sqrt(9 * rows * (rows - 1) / (2 * (2 * rows + 5)));
}

}  // namespace rtvine
