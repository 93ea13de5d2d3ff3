#pragma once

#include <cstdint>
#include <numeric>

#include "core/base/types.h"

namespace smop {

/// Cost in terms evaluated. FEV, the paper's count of function evaluations, includes the terms whose gradient is taken.
struct Work {
  std::int64_t fev = 0;
  std::int64_t gradients = 0;
  std::int64_t hessians = 0;  ///< A Hessian-vector product counts like a Hessian.
  double seconds = 0;
};

inline std::int64_t totalTerms(const Sizes& sizes) { return std::accumulate(sizes.begin(), sizes.end(), Index{0}); }

/// Limits on cost; 0 means none.
struct Budget {
  std::int64_t fev = 0;
  double seconds = 0;
  bool operator==(const Budget&) const = default;
};

}  // namespace smop
