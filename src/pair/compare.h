// Comparisons between pair copulas.
#pragma once

#include <vector>

#include "pair/fit.h"

namespace rtvine {

// The score method (Belgorodski 2010): each fit gains 1 for each rival that it
// beats in a two-sided test at `level`, and loses 1 for each that beats it. The
// tests charge for parameters as `correction` does.
std::vector<int> comparison_scores(const PairSample& sample,
                                   const std::vector<PairFit>& fits,
                                   ScoreTest test, Criterion correction,
                                   double level);

// The mean of log(c1 / c2) under c1.
double kullback_leibler(const PairCopula& first, const PairCopula& second);

}  // namespace rtvine
