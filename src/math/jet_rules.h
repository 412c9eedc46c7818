// Which derivatives a jet holds, and the rules of differentiation as tables,
// worked out at compile time so that no derivative known to be 0 costs
// anything.
#pragma once

#include <cstddef>
#include <cstdint>

#include "math/lanes.h"

namespace rtvine {

// Part (i, j) with j <= i is the derivative in variables i and j, counted from
// 1; an index of 0 takes no derivative. So (0, 0) is the value.
constexpr unsigned kJetVariables = 5;
constexpr std::size_t kMaxParts = (kJetVariables + 1) * (kJetVariables + 2) / 2;
using PartSet = std::uint32_t;
constexpr PartSet kValuePart = 1;

constexpr PartSet part_bit(unsigned i, unsigned j) {
  return PartSet{1} << (i * (i + 1) / 2 + j);
}
constexpr std::size_t part_count(PartSet parts) {
  return static_cast<std::size_t>(__builtin_popcount(parts));
}
// Where a jet stores the part; -1 if it is 0.
constexpr std::int16_t part_index(PartSet parts, unsigned i, unsigned j) {
  if ((parts & part_bit(i, j)) == 0) return -1;
  return static_cast<std::int16_t>(part_count(parts & (part_bit(i, j) - 1)));
}

// The parts of a product; with a == b, those of any smooth function.
constexpr PartSet product_parts(PartSet a, PartSet b, int order) {
  PartSet parts = a | b;
  for (unsigned i = 1; order > 1 && i <= kJetVariables; ++i) {
    for (unsigned j = 1; j <= kJetVariables; ++j) {
      if ((a & part_bit(i, 0)) != 0 && (b & part_bit(j, 0)) != 0) {
        parts |= i < j ? part_bit(j, i) : part_bit(i, j);
      }
    }
  }
  return parts;
}

template <class Step, std::size_t Capacity>
struct Rule {
  Step steps[Capacity]{};
  std::size_t count = 0;
};

// The parts of `result`, which may leave out some of a and b.
constexpr Rule<SumStep, kMaxParts> sum_rule(PartSet a, PartSet b,
                                            PartSet result) {
  Rule<SumStep, kMaxParts> rule;
  for (unsigned i = 0; i <= kJetVariables; ++i) {
    for (unsigned j = 0; j <= i; ++j) {
      if ((result & part_bit(i, j)) == 0) continue;
      rule.steps[rule.count++] = {part_index(a, i, j), part_index(b, i, j)};
    }
  }
  return rule;
}

// Leibniz: (ab)_ij = a b_ij + a_ij b + a_i b_j + a_j b_i.
constexpr Rule<ProductStep, 4 * kMaxParts> product_rule(PartSet a, PartSet b,
                                                        PartSet result) {
  Rule<ProductStep, 4 * kMaxParts> rule;
  for (unsigned i = 0; i <= kJetVariables; ++i) {
    for (unsigned j = 0; j <= i; ++j) {
      if ((result & part_bit(i, j)) == 0) continue;
      const ProductStep terms[4] = {
          {0, part_index(b, i, j), false},
          {part_index(a, i, j), 0, false},
          {part_index(a, i, 0), part_index(b, j, 0), false},
          {part_index(a, j, 0), part_index(b, i, 0), false}};
      for (int k = 0; k < (i == 0 ? 1 : j == 0 ? 2 : 4); ++k) {
        if (terms[k].left < 0 || terms[k].right < 0) continue;
        rule.steps[rule.count++] = terms[k];
      }
      rule.steps[rule.count - 1].closes_part = true;
    }
  }
  return rule;
}

// f(x)_ij = f' x_ij + f'' x_i x_j, for all parts but the value.
constexpr Rule<ChainStep, kMaxParts> chain_rule(PartSet x, PartSet result) {
  Rule<ChainStep, kMaxParts> rule;
  for (unsigned i = 1; i <= kJetVariables; ++i) {
    for (unsigned j = 0; j <= i; ++j) {
      if ((result & part_bit(i, j)) == 0) continue;
      ChainStep step = {part_index(x, i, j), -1, -1};
      if (j > 0) step = {step.own, part_index(x, i, 0), part_index(x, j, 0)};
      rule.steps[rule.count++] = step;
    }
  }
  return rule;
}

template <PartSet A, PartSet B, PartSet Result>
constexpr auto kSumRule = sum_rule(A, B, Result);
template <PartSet A, PartSet B, PartSet Result>
constexpr auto kProductRule = product_rule(A, B, Result);
template <PartSet X, PartSet Result>
constexpr auto kChainRule = chain_rule(X, Result);

// The rules at work on the parts of jets: out = a + sign * b, and so on.
void run_sum(double* out, const double* a, const double* b, double sign,
             const SumStep* steps, std::size_t count);
void run_product(double* out, const double* a, const double* b,
                 const ProductStep* steps, std::size_t count);
void run_chain(double* out, const double* x, double first, double second,
               const ChainStep* steps, std::size_t count);
void run_affine(double* out, const double* x, double scale, double shift,
                std::size_t count);
// Copies the `left` parts of `in` to `out` in the given rows.
void run_blend(double* out, const double* in, bool rows, const SumStep* steps,
               std::size_t count);

struct Mask;
inline void run_sum(Block* out, const Block* a, const Block* b, double sign,
                    const SumStep* steps, std::size_t count) {
  lanes.jet_sum(out, a, b, sign, steps, count);
}
inline void run_product(Block* out, const Block* a, const Block* b,
                        const ProductStep* steps, std::size_t count) {
  lanes.jet_product(out, a, b, steps, count);
}
inline void run_chain(Block* out, const Block* x, const Block& first,
                      const Block& second, const ChainStep* steps,
                      std::size_t count) {
  lanes.jet_chain(out, x, first, second, steps, count);
}
inline void run_affine(Block* out, const Block* x, double scale, double shift,
                       std::size_t count) {
  lanes.affine(out, x, scale, shift, count);
}
void run_blend(Block* out, const Block* in, Mask rows, const SumStep* steps,
               std::size_t count);

}  // namespace rtvine
