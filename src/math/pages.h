// The first write to fresh memory can cost more than the values that fill it.
#pragma once

#include <cstddef>
#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace rtvine {

// A hint for a large array that is about to be written in full.
inline void prefer_large_pages([[maybe_unused]] double* values,
                               [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = std::size_t{2} << 20;
  const std::size_t bytes = count * sizeof(double);
  if (bytes < 2 * kPage) return;
  const std::size_t gap =
      kPage - reinterpret_cast<std::uintptr_t>(values) % kPage;
  madvise(reinterpret_cast<char*>(values) + gap, (bytes - gap) / kPage * kPage,
          MADV_HUGEPAGE);
#endif
}

}  // namespace rtvine
