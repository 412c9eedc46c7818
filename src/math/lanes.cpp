#include "math/lanes.h"

#include <stdexcept>

namespace rtvine {
namespace {

std::vector<LaneKernels> supported_kernels() {
  std::vector<LaneKernels> sets;
#ifdef RTVINE_WIDE_LANES
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    sets.push_back(avx512_kernels());
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    sets.push_back(avx2_kernels());
  }
#endif
  sets.push_back(baseline_kernels());
  return sets;
}

}  // namespace

LaneKernels lanes = supported_kernels().front();

std::vector<std::string> lane_sets() {
  std::vector<std::string> names;
  for (const LaneKernels& set : supported_kernels()) {
    names.emplace_back(set.name);
  }
  return names;
}

void use_lanes(const std::string& name) {
  for (const LaneKernels& set : supported_kernels()) {
    if (name == set.name) {
      lanes = set;
      return;
    }
  }
  throw std::invalid_argument("This processor has no lanes named " + name);
}

}  // namespace rtvine
