// The choice among families, declared in fit.h.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "math/kendall.h"
#include "math/parallel.h"
#include "pair/fit.h"

namespace rtvine {
namespace {

// Candidates run in heats, likely winners first. The best of the earlier heats
// sets the mark, so that the result does not depend on the order within one.
constexpr int kHeats = 5;

int heat_of(const FamilyCode& entry, double tau) {
  const FamilyTraits& traits = *entry.traits;
  if (traits.rotates && entry.mirrored() != (tau < 0)) return kHeats - 1;
  if (traits.parameters.empty() || traits.elliptical) {
    return traits.parameters.size() < 2 ? 0 : 1;
  }
  return traits.parameters.size() < 2 ? 2 : 3;
}

bool looks_independent(const PairSample& sample, double level) {
  if (level >= 1) return false;
  const double statistic = kendall_statistic(sample.tau(), sample.size());
  return std::erfc(std::abs(statistic) / std::sqrt(2.0)) > level;
}

// A family of positive dependence gains next to nothing on data whose
// dependence is clearly negative, and the reverse. It is left out only when
// another has gained much of what the Gaussian copula would.
bool outclasses_wrong_signs(const PairFit& best, double tau, std::size_t n) {
  const double statistic = kendall_statistic(tau, n);
  return std::abs(statistic) > 4 &&
         best.log_likelihood > statistic * statistic / 4;
}

// Below this many rows times candidates, starting a thread costs more than it
// saves.
constexpr std::size_t kLeastThreadedWork = 12000;

}  // namespace

PairFit select_pair(const PairSample& sample, const SelectControl& control,
                    int threads) {
  if (control.families.empty()) {
    throw std::invalid_argument("`familyset` must hold at least one family.");
  }
  if (looks_independent(sample, control.independence_level)) return {};
  const std::size_t n = sample.size();
  const double tau = guess_tau(sample, control);
  const double penalty = parameter_penalty(control.criterion, n);
  std::array<std::vector<const FamilyCode*>, kHeats> heats;
  for (const int code : control.families) {
    const FamilyCode& entry = find_family(code);
    heats.at(static_cast<std::size_t>(heat_of(entry, tau))).push_back(&entry);
  }

  std::optional<PairFit> best;
  double mark = -kUnbounded;  // the best log-likelihood less its penalty
  for (std::vector<const FamilyCode*>& heat : heats) {
    if (&heat == &heats.back() && control.preselect && best &&
        outclasses_wrong_signs(*best, tau, n)) {
      break;
    }
    std::sort(heat.begin(), heat.end());
    const auto charge = [&](std::size_t k) {
      return penalty * static_cast<double>(heat[k]->traits->parameters.size());
    };
    const bool threaded =
        threads > 1 && heat.size() > 1 && n * heat.size() >= kLeastThreadedWork;
    if (threaded) sample.prepare_all();
    std::vector<std::optional<PairFit>> fits(heat.size());
    parallel_for(heat.size(), threaded ? threads : 1, [&](std::size_t k) {
      fits[k] = race_pair(sample, heat[k]->code, control, tau,
                          control.preselect ? mark + charge(k) : -kUnbounded);
    });
    for (std::size_t k = 0; k < heat.size(); ++k) {
      if (!fits[k] || !std::isfinite(fits[k]->log_likelihood)) continue;
      // On a tie, as with a nested family, the earlier and simpler one stays.
      if (fits[k]->log_likelihood - charge(k) > mark + 1e-7) {
        mark = fits[k]->log_likelihood - charge(k);
        best = fits[k];
      }
    }
  }
  if (!best) {
    throw std::runtime_error("No family has a finite likelihood on this pair.");
  }
  return *best;
}

}  // namespace rtvine
