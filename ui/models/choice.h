#pragma once

#include <QString>

#include "core/loss/trade_off.h"
#include "ui/charts/plot_state.h"

namespace smop {

/// Stands for a limit whose text is no limit. It leaves no point, so that none is taken to meet it.
inline constexpr std::pair kUnreadableLimit{kInfinity, -kInfinity};

/// What the user has asked of one run's front. The point follows from this, so the two cannot disagree.
struct Choice {
  enum class Rule : std::uint8_t {
    Automatic,  ///< The knee; or the best in the one objective that has no limit; or a pooled model that beats the
                ///< knee.
    Knee,
    ByHand,
    BestObjective,
    WithinGap,
    BestWorstGroup,
    Pooled,
  };

  Rule rule = Rule::Automatic;
  Index method = 0;
  Index point = 0;                             ///< For ByHand.
  Index objective = 0;                         ///< For BestObjective.
  std::optional<TradeOff> gap = std::nullopt;  ///< The one that is limited and shown; by default the run's own.
  QString gapLimit = {};                       ///< As typed: in percent, or in a predicted quantity's units.
  Limits limits = {};
  bool limitsRatio = false;  ///< The limit is the least parity ratio, and the gap is that of parity.

  bool operator==(const Choice&) const = default;
};

}  // namespace smop
