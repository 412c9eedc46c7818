// Derivatives of the density and of the h-functions on the scale of u.
#pragma once

#include <cstddef>

#include "pair/copula.h"

namespace rtvine {

enum class Quantity { density, log_density, h2 };

// Variables are numbered as in family/buffers.h, but kByU1 and kByU2 stand for
// u1 and u2 themselves.
void first_derivative(const PairCopula& copula, Quantity quantity,
                      std::size_t by, std::size_t n, const Tail* u1,
                      const Tail* u2, double* out,
                      const ParameterPaths& paths = {});

double second_derivative(const PairCopula& copula, Quantity quantity,
                         std::size_t by, std::size_t then_by, Tail u1, Tail u2);

}  // namespace rtvine
