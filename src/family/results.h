// What a formula returns. A conditional probability is a Tail when it is a
// plain number and its logit when it is a jet; either way, negation gives the
// complement.
#pragma once

#include "math/student.h"

namespace rtvine {

struct Wanted {
  bool log_density = false;
  bool h1 = false;
  bool h2 = false;
};

// A formula hands over a callable for each result, and only wanted ones run.
template <class N, bool Conditionals = true>
struct Results {
  explicit Results(Wanted which) : wanted(which) {}

  template <class Compute>
  void set_log_density(const Compute& compute) {
    if (wanted.log_density) compute_into(log_density, compute);
  }
  template <class Compute>
  void set_h1([[maybe_unused]] const Compute& compute) {
    if constexpr (Conditionals) {
      if (wanted.h1) compute_into(h1, compute);
    }
  }
  template <class Compute>
  void set_h2([[maybe_unused]] const Compute& compute) {
    if constexpr (Conditionals) {
      if (wanted.h2) compute_into(h2, compute);
    }
  }

  Wanted wanted;
  // The braces clear a double, and cost nothing for blocks and jets.
  N log_density{};
  N h1{};
  N h2{};
};

template <class X>
auto from_log(const X& log_p) {
  if constexpr (kIsJet<X>) {
    const X below_one = at_most(log_p, -kSmallestTail);
    return below_one - log1mexp(below_one);
  } else {
    return tail_from_log(log_p);
  }
}

template <class X>
X from_logit(const X& logit) {
  if constexpr (kIsJet<X>) {
    return logit;
  } else {
    const X odds = exp(-abs(logit));
    return with_sign(at_least(odds / (1 + odds), kTailFloor), -logit);
  }
}

// From a probability and its complement.
template <class X>
auto from_both(const X& p, const X& q) {
  if constexpr (kIsJet<X>) {
    return log(at_least(p, kSmallestTail)) - log(at_least(q, kSmallestTail));
  } else {
    return select(p < 0.5, at_least(p, kTailFloor), -at_least(q, kTailFloor));
  }
}

template <class Eta, class X>
auto from_deviate(const Student<Eta>& student, const X& w) {
  if constexpr (kIsJet<X>) {
    const auto log_tail = log(student.mills(w)) - 0.5 * square(w);
    return with_sign(log1mexp(log_tail) - log_tail, value(w));
  } else {
    return student.deviate_tail(w);
  }
}

template <class X>
auto to_probability(const X& conditional) {
  if constexpr (kIsJet<X>) {
    return logistic(conditional);
  } else {
    return tail_probability(conditional);
  }
}

}  // namespace rtvine
