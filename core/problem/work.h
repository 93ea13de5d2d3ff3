#pragma once

#include <array>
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

/// What work is for. The first six are the stages of the refined procedure. The published one iterates from its
/// points, and selects among them on all terms.
enum class Phase : std::uint8_t { Ends, Outline, Search, Move, Fit, Fill, Iterate, Select };
inline constexpr std::array kPhaseKeys{"ends", "outline", "search", "move", "fit", "fill", "iterate", "select"};
inline const char* keyOf(Phase phase) { return kPhaseKeys[static_cast<std::size_t>(phase)]; }

struct FevByPhase {
  std::array<std::int64_t, kPhaseKeys.size()> counts = {};

  std::int64_t& operator[](Phase phase) { return counts[static_cast<std::size_t>(phase)]; }
  std::int64_t operator[](Phase phase) const { return counts[static_cast<std::size_t>(phase)]; }
};

/// Limits on cost; 0 means none.
struct Budget {
  std::int64_t fev = 0;
  double seconds = 0;
  bool operator==(const Budget&) const = default;
};

}  // namespace smop
