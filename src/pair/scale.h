// The scales on which parameters are estimated.
#pragma once

#include "family/traits.h"

namespace rtvine {

// These are for a parameter without the sign of its rotation.
double to_scale(Scale scale, double parameter);

// The parameter at a point of the scale, with its two derivatives there.
struct Unscaled {
  double parameter;
  double slope;
  double bend;
};
Unscaled from_scale(Scale scale, double z);

}  // namespace rtvine
