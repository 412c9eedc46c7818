// Eigen, as a system header: GCC would print pages of warnings about its code.
#pragma once
#pragma GCC system_header

#include <Eigen/Cholesky>
#include <Eigen/Core>
