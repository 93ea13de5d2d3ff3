#pragma once

#include "core/loss/gap_objectives.h"

namespace smop {

/// Of the rates that a gap compares, the one that rests on the fewest rows.
struct ThinnestRate {
  Index group = 0;
  Index rows = 0;
};

ThinnestRate thinnestRate(const Dataset& data, TradeOff tradeOff);

/// A smooth gap can close while the real one stays open. This finds the offsets, and the widest τ, under which the real
/// one closes at the fair end of the front, or comes nearest to that.
GapSmoothing calibrateGap(const Dataset& data, TradeOff tradeOff, GapObjectives& objectives,
                          const Execution& execution);

}  // namespace smop
