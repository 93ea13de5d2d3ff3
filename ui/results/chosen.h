#pragma once

#include "ui/models/choice.h"
#include "ui/models/shown_run.h"

namespace smop {

/// What a choice comes to on a finished run.
struct Chosen {
  Choice::Rule rule = Choice::Rule::Knee;  ///< Never Automatic.
  Index method = 0;
  Index objective = 0;
  TradeOff gap = TradeOff::Groups;
  std::vector<Index> left = {};                  ///< The points that the limits leave.
  std::optional<PointRef> point = std::nullopt;  ///< None where no point meets the rule. Nothing can be exported then.
  std::string how = {};                          ///< "knee", "parity gap ≤ 1%"; empty by hand.
  QString obstacle = {};                         ///< Why there is no point.
  Strings notes = {};
  std::optional<TradeOff> betterTradeOff = std::nullopt;  ///< One whose front may meet the limit.
  bool limitsRatio = false;
  std::string onHeldOut = {};  ///< Whether the limit held there.

  Measure limitedMeasure(const ProblemInfo& problem) const {
    return limitsRatio ? parityRatio() : gapOf(gap, problem.isRegression());
  }
};

Chosen resolve(const ShownRun& run, const Choice& choice);

/// "SMOP-S point 12 (knee)".
std::string nameOf(const RunResult& result, const Chosen& chosen);
/// "Least mass", "Most profit".
QString bestObjectiveText(const ProblemInfo& problem, Index objective);

}  // namespace smop
