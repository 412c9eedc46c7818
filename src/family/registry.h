// The one list of families.
#pragma once

#include <vector>

#include "family/traits.h"

namespace rtvine {

class Family;

// A family in one rotation, under its public code.
struct FamilyCode {
  int code;
  int rotation;  // 0, 90, 180 or 270 degrees
  const Family* family;
  const FamilyTraits* traits;
};

// Every family in every rotation, by increasing code.
const std::vector<FamilyCode>& family_codes();

// Throws std::invalid_argument for an unknown code.
const FamilyCode& find_family(int code);

}  // namespace rtvine
