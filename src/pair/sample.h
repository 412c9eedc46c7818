// Paired observations with the transforms that all families share.
#pragma once

#include <cstddef>
#include <memory>

#include "math/tail.h"

namespace rtvine {

struct SampleBlocks;

// Copies its data. Transforms such as log(u) are computed on first use, so one
// sample serves one thread at a time, unless prepare_all() came first.
class PairSample {
 public:
  PairSample(std::size_t n, const Tail* u1, const Tail* u2,
             const double* weights = nullptr);

  std::size_t size() const;
  void prepare_all() const;
  const SampleBlocks& blocks() const { return *blocks_; }

 private:
  std::shared_ptr<const SampleBlocks> blocks_;
};

}  // namespace rtvine
