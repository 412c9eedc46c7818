// The floor of a formula's cost: the exponentials and logarithms that it takes.
#pragma once

#include <functional>

namespace rtvine {

struct ElementaryCosts {
  double exp = 0;
  double log = 0;
};

// How many values `work` passes through each function in lanes. It must run on
// this thread alone.
ElementaryCosts count_elementary(const std::function<void()>& work);

// Nanoseconds for one value, in the lanes in use.
ElementaryCosts time_elementary();

}  // namespace rtvine
