// A probability stored by its nearer end, so that both tails keep all digits.
#pragma once

#include <cmath>

namespace rtvine {

// u where u <= 1/2, and u - 1 above. The complement 1 - u is the negation, and
// the derivative of a Tail is the derivative of u. Never 0.
using Tail = double;

// Data of exactly 0 or 1 carry no scale; they are read as this far inside.
constexpr double kEdgeTail = 1e-12;

// Formulas read a smaller tail as this one.
constexpr double kSmallestTail = 1e-100;

// Results are never nearer to 0 or 1 than this.
constexpr double kTailFloor = 1e-300;

// These two do arithmetic where a branch on the side would be a coin toss.
inline Tail to_tail(double u) {
  if (u <= 0) return kEdgeTail;
  if (u >= 1) return -kEdgeTail;
  return u - (0.5 - std::copysign(0.5, 0.5 - u));
}

inline double from_tail(Tail tail) {
  return tail + (0.5 - std::copysign(0.5, tail));
}

// A number that sorts as u does, with all the digits of either tail.
inline double tail_order(Tail tail) {
  return tail > 0 ? tail : tail > -0.5 ? -1 / tail : 0.5;
}

}  // namespace rtvine
