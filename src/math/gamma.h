// Gamma functions with their derivatives, safe on any thread.
#pragma once

#include "math/functions.h"

namespace rtvine {

// log Gamma(x), digamma and trigamma, for x > 0.
Taylor log_gamma(double x);

// The log of the t density at 0 over the normal density at 0, as a function of
// eta = 1 / df >= 0.
Taylor student_log_constant(double eta);

}  // namespace rtvine
