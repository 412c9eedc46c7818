#include "pair/dynamic_copula.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>

#include "math/student.h"

namespace rtvine {
namespace {

// Gaussian, t, Clayton, Gumbel, Joe and the symmetrised Joe-Clayton copula.
constexpr std::array<int, 6> kPattonFamilies{1, 2, 3, 4, 6, 302};

}  // namespace

std::size_t recursion_count(int code, Driver driver) {
  if (driver == Driver::none) return 0;
  const FamilyTraits& traits = *find_family(code).traits;
  const std::size_t moving = traits.elliptical ? 1 : traits.parameters.size();
  if (driver == Driver::score) return moving == 1 ? 1 : 0;
  const bool applies = std::count(kPattonFamilies.begin(),
                                  kPattonFamilies.end(), traits.code) > 0;
  return applies ? moving : 0;
}

std::size_t parameter_count(const PairCopula& copula,
                            const Dynamics& dynamics) {
  return copula.parameter_count() +
         2 * recursion_count(copula.code(), dynamics.driver);
}

double MovingMean::add(double term) {
  terms_[seen_++ % kPattonWindow] = term;
  return std::accumulate(terms_.begin(), terms_.end(), 0.0) /
         static_cast<double>(std::min(seen_, kPattonWindow));
}

DynamicCopula::DynamicCopula(const PairCopula& copula, const Dynamics& dynamics)
    : copula_(copula), dynamics_(dynamics) {
  if (!dynamics.moves()) return;
  recursions_ = recursion_count(copula.code(), dynamics.driver);
  if (recursions_ == 0) {
    throw std::invalid_argument("Family " + std::to_string(copula.code()) +
                                " cannot vary over time with this driver.");
  }
  for (std::size_t r = 0; r < recursions_; ++r) {
    links_[r] = Link(copula.entry(), r);
  }
}

FilterState DynamicCopula::start() const {
  FilterState state;
  for (std::size_t r = 0; r < recursions_; ++r) {
    state.level[r] = links_[r].state(copula_.parameters()[r]);
  }
  return state;
}

Parameters DynamicCopula::parameters(const FilterState& state) const {
  Parameters par = copula_.parameters();
  for (std::size_t r = 0; r < recursions_; ++r) {
    par[r] = links_[r].parameter(state.level[r]);
  }
  return par;
}

ParameterPaths DynamicCopula::resize(std::size_t n,
                                     MovingParameters& out) const {
  ParameterPaths paths{};
  out.forcing.resize(n);
  for (std::size_t r = 0; r < recursions_; ++r) {
    out.level[r].resize(n);
    out.parameter[r].resize(n);
    paths[r] = out.parameter[r].data();
  }
  return paths;
}

void DynamicCopula::record(const FilterState& state, std::size_t i,
                           MovingParameters& out) const {
  for (std::size_t r = 0; r < recursions_; ++r) {
    out.level[r][i] = state.level[r];
    out.parameter[r][i] = links_[r].parameter(state.level[r]);
  }
}

void DynamicCopula::step(FilterState& state, std::size_t i,
                         const MovingParameters& out) const {
  const auto& last = recurs_on_parameter() ? out.parameter : out.level;
  for (std::size_t r = 0; r < recursions_; ++r) {
    const Recursion& c = dynamics_.recursions[r];
    state.level[r] = links_[r].clamp(c.omega + c.alpha * out.forcing[i] +
                                     c.beta * last[r][i]);
  }
}

void DynamicCopula::patton_terms(std::size_t n, const Tail* u1, const Tail* u2,
                                 double* out) const {
  if (is_elliptical()) {
    const bool normal = copula_.parameter_count() == 1;
    const Student<> student(normal ? 0 : 1 / copula_.parameters()[1]);
    const auto quantile = [&](const auto& tail) {
      return normal ? normal_quantile(tail) : student.quantile(tail);
    };
    for_each_block(n, [&](std::size_t first, std::size_t count) {
      Block a, b;
      a.load(u1 + first, count);
      b.load(u2 + first, count);
      (quantile(a) * quantile(b)).store(out + first, count);
    });
    return;
  }
  // A quarter turn reflects one argument; the distance is the same for either.
  const double turn = copula_.entry().rotation % 180 == 0 ? 1 : -1;
  for (std::size_t i = 0; i < n; ++i) {
    out[i] = std::abs(from_tail(u1[i]) - from_tail(turn * u2[i]));
  }
}

ParameterPaths DynamicCopula::filter(std::size_t n, const Tail* u1,
                                     const Tail* u2, FilterState& state,
                                     MovingParameters& out,
                                     const PairSample* sample) const {
  if (recursions_ == 0 || n == 0) return {};
  const ParameterPaths paths = resize(n, out);
  if (dynamics_.driver == Driver::patton) {
    patton_terms(n, u1, u2, out.forcing.data());
    for (std::size_t t = 0; t < n; ++t) {
      out.forcing[t] = state.window.add(out.forcing[t]);
    }
    for (std::size_t t = 0; t < n; ++t) {
      record(state, t, out);
      step(state, t, out);
    }
    return paths;
  }
  record(state, 0, out);
  const auto next = [&](std::size_t t, const Expansion<1>& log_density) {
    out.forcing[t] = log_density.first[0] * links_[0].slope(paths[0][t]);
    step(state, t, out);
    if (t + 1 == n) return paths[0][t];
    record(state, t + 1, out);
    return paths[0][t + 1];
  };
  PairCopula(copula_.code(), parameters(state))
      .filter(sample != nullptr ? *sample : PairSample(n, u1, u2), next);
  return paths;
}

ParameterPaths DynamicCopula::current(const std::vector<FilterState>& states,
                                      MovingParameters& out) const {
  if (recursions_ == 0) return {};
  const ParameterPaths paths = resize(states.size(), out);
  for (std::size_t i = 0; i < states.size(); ++i) record(states[i], i, out);
  return paths;
}

void DynamicCopula::advance(const Tail* u1, const Tail* u2,
                            std::vector<FilterState>& states,
                            MovingParameters& out) const {
  if (recursions_ == 0) return;
  const std::size_t n = states.size();
  const bool patton = dynamics_.driver == Driver::patton;
  if (patton) {
    patton_terms(n, u1, u2, out.forcing.data());
  } else {
    Gradients score;
    score.log_density[0] = out.forcing.data();
    copula_.gradients(n, u1, u2, score, resize(n, out));
  }
  for (std::size_t i = 0; i < n; ++i) {
    out.forcing[i] =
        patton ? states[i].window.add(out.forcing[i])
               : out.forcing[i] * links_[0].slope(out.parameter[0][i]);
    step(states[i], i, out);
  }
}

}  // namespace rtvine
