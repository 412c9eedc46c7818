// Elementary functions of one vector, to about 2 units in the last place. The
// including file defines Vector, root() and the instruction set.

using Bits = std::uint64_t __attribute__((vector_size(sizeof(Vector))));

#define RTVINE_INLINE __attribute__((always_inline)) inline

constexpr double kInfinity = __builtin_inf();
constexpr double kLog2High = 0.6931471803691238;  // ends in 21 zero bits
constexpr double kLog2Low = 1.9082149292705877e-10;
constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63U;

RTVINE_INLINE Vector all(double value) { return value - Vector{}; }
RTVINE_INLINE Bits bits(Vector x) { return reinterpret_cast<Bits>(x); }
RTVINE_INLINE Vector real(Bits x) { return reinterpret_cast<Vector>(x); }
RTVINE_INLINE Vector magnitude(Vector x) { return real(bits(x) & ~kSignBit); }
// Both keep a NaN in x.
RTVINE_INLINE Vector raised(Vector x, Vector least) {
  return least > x ? least : x;
}
RTVINE_INLINE Vector capped(Vector x, Vector most) {
  return most < x ? most : x;
}

// e^x = scale (1 + rest), with scale a power of 2, or 0 below e^-708.
struct Power {
  Vector scale;
  Vector rest;
  RTVINE_INLINE Vector value() const { return scale * rest + scale; }
  RTVINE_INLINE Vector minus_one() const { return scale * rest + (scale - 1); }
};

// For x <= 709. Adding 1.5 * 2^52 rounds to a whole number in the low bits.
RTVINE_INLINE Power power_of_e(Vector x) {
  constexpr double kRounder = 6755399441055744.0 + 1023;
  x = raised(x, all(-709));
  const Vector shifted = x * 1.4426950408889634 + kRounder;
  const Vector n = shifted - kRounder;
  const Vector r = (x - n * kLog2High) - n * kLog2Low;
  // The minimax polynomial of (e^r - 1 - r) / r^2, by even and odd terms.
  const Vector r2 = r * r;
  Vector even = 2.7620088445409746e-07 * r2 + 2.4801521295954376e-05;
  Vector odd = 2.510038549551032e-08 * r2 + 2.7557268459997064e-06;
  even = even * r2 + 0.0013888888917213717;
  odd = odd * r2 + 0.00019841269863053618;
  even = even * r2 + 0.04166666666662413;
  odd = odd * r2 + 0.008333333333330062;
  even = even * r2 + 0.5000000000000001;
  odd = odd * r2 + 0.16666666666666669;
  return {real(bits(shifted) << 52U), (odd * r + even) * r2 + r};
}

RTVINE_INLINE Vector exp_of(Vector x) {
  return x > 709 ? all(kInfinity) : power_of_e(x).value();
}

RTVINE_INLINE Vector expm1_of(Vector x) {
  return x > 709 ? all(kInfinity) : power_of_e(x).minus_one();
}

// x = 2^n (1 + f) with 1 + f between 1 / sqrt(2) and sqrt(2), and
// log(1 + f) = 2 atanh(s) with s = f / (2 + f). For finite x > 0.
RTVINE_INLINE Vector log_near_one_of(Vector x, Vector x_minus_one) {
  constexpr std::uint64_t kRootHalf = 0x3fe6a09e667f3bcdULL;
  constexpr std::uint64_t kOne = 0x3ff0000000000000ULL;
  constexpr std::uint64_t kTwoTo52 = 0x4330000000000000ULL;
  constexpr std::uint64_t kFraction = 0x000fffffffffffffULL;
  const Bits moved = bits(x) + (kOne - kRootHalf);
  const Vector n =
      real((moved >> 52U) | kTwoTo52) - (4503599627370496.0 + 1023);
  const Vector f =
      n == 0 ? x_minus_one : real((moved & kFraction) + kRootHalf) - 1;
  const Vector s = f / (2 + f);
  const Vector z = s * s;
  const Vector z2 = z * z;
  Vector even = 0.14616585424888623 * z2 + 0.18182889455674947;
  Vector odd = 0.15331710618210773 * z2 + 0.22222211130259878;
  even = even * z2 + 0.2857142862600327;
  odd = odd * z2 + 0.39999999999899444;
  even = even * z2 + 0.666666666666667;
  return n * kLog2 + s * ((odd * z + even) * z + 2);
}

// Adds the results for 0, infinity, negative numbers and NaN.
RTVINE_INLINE Vector any_log_of(Vector x, Vector x_minus_one) {
  const Vector ordinary = x < kInfinity ? log_near_one_of(x, x_minus_one) : x;
  const Vector special = x == 0 ? all(-kInfinity) : all(__builtin_nan(""));
  return x > 0 ? ordinary : special;
}

RTVINE_INLINE Vector log_of(Vector x) { return any_log_of(x, x - 1); }
RTVINE_INLINE Vector log1p_of(Vector x) { return any_log_of(1 + x, x); }

struct Sloped {
  Vector value;
  Vector slope;
};

RTVINE_INLINE Sloped softplus_sloped(Vector x) {
  const Vector small = power_of_e(-magnitude(x)).value();
  return {raised(x, Vector{}) + log_near_one_of(1 + small, small),
          (x < 0 ? small : all(1)) / (1 + small)};
}
RTVINE_INLINE Vector softplus_of(Vector x) { return softplus_sloped(x).value; }

RTVINE_INLINE Sloped log1mexp_sloped(Vector x) {
  const Power power = power_of_e(x);
  const Vector gap = -power.minus_one();
  const Vector lost = -power.value();
  return {gap > 0 ? log_near_one_of(gap, lost) : x - kInfinity, lost / gap};
}
RTVINE_INLINE Vector log1mexp_of(Vector x) { return log1mexp_sloped(x).value; }

RTVINE_INLINE Vector tail_probability_of(Vector tail) {
  return raised(tail < 0 ? 1 + tail : tail, all(kSmallestTail));
}

RTVINE_INLINE Vector tail_from_log_of(Vector x) {
  const Power power = power_of_e(x);
  return x < -kLog2 ? raised(power.value(), all(kTailFloor))
                    : capped(power.minus_one(), all(-kTailFloor));
}

RTVINE_INLINE Vector with_sign_of(Vector x, Vector sign) {
  return sign < 0 ? -x : x;
}
RTVINE_INLINE Vector sum_of(Vector a, Vector b) { return a + b; }
RTVINE_INLINE Vector difference_of(Vector a, Vector b) { return a - b; }
RTVINE_INLINE Vector product_of(Vector a, Vector b) { return a * b; }
RTVINE_INLINE Vector ratio_of(Vector a, Vector b) { return a / b; }
RTVINE_INLINE Vector inverse_ratio_of(Vector a, Vector b) { return b / a; }
