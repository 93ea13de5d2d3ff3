#pragma once

#include <cstdint>

#include "core/base/types.h"

namespace smop {

/// What a front on data trades: the groups' losses against each other, or the pooled loss against a gap.
enum class TradeOff : std::uint8_t { Groups, Parity, Opportunity, Odds };

/// How a gap between counted rates is made smooth.
struct GapSmoothing {
  double width = 1;  ///< τ: a row counts as σ(margin / τ) positive.
  /// Taken off the smooth rates before they are compared: one for each group, and for odds each group again.
  Vector offsets = {};
};

}  // namespace smop
