// The coordinates in which a margin is optimised. In them every constraint is a
// box, 1 is a long step, and the likelihood is closer to a quadratic.
#pragma once

#include <vector>

#include "margin/model.h"
#include "math/newton.h"

namespace rtvine {

// The bounds, for a series of variance 1.
NewtonControl coordinate_box(const MarginSpec& spec);

std::vector<double> coefficients_at(const MarginSpec& spec,
                                    const std::vector<double>& point);

// The inverse of coefficients_at(), moved into the box.
std::vector<double> coordinates_of(const MarginModel& model);

// The chain rule, from derivatives in the coefficients to those at `point`.
void pull_back(const MarginSpec& spec, const std::vector<double>& point,
               const Quadratic& in_coefficients, Quadratic& in_coordinates);

}  // namespace rtvine
