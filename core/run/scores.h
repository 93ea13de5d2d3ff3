#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/metrics/metrics.h"
#include "core/run/spending.h"

namespace smop {

/// One line of a metrics table.
struct Score {
  std::string name;
  FrontMetrics front = {};
  Metric steps = {};
  Metric omega = {};
  Work work = {};
  bool isImported = false;
  std::optional<StopReason> stop = std::nullopt;
  bool isProvisional = false;  ///< It has an estimated front, which is not scored.
  std::string reference = {};  ///< What Δ, hypervolume and IGD were measured against.
  Strings remarks = {};
  Spending spending = {};
  std::string sameAs = {};  ///< As in MethodResult.
  int run = 0;              ///< The same for the methods of one run.

  bool isCopy() const { return !sameAs.empty(); }
  bool hasEnded() const { return stop || isImported; }
};

enum class Better : std::uint8_t { Neither, Lower, Higher };

/// A column of a metrics table. The window, the command line, CSV files and studies all use this list.
struct ScoreColumn {
  const char* key;
  const char* label;
  const char* help;
  Metric (*of)(const Score&);
  Better better = Better::Neither;
  bool isCount = false;
  bool isCost = false;
  /// A difference matters when the smaller value is at most this share of the larger. Less changes sides with the seed.
  double clearShare = 0.9;
};

const std::vector<ScoreColumn>& scoreColumns(Task task);
const ScoreColumn& scoreColumn(Task task, std::string_view key);

/// The score after `steps` iterations or rounds, without the front's metrics.
Score costScore(const MethodResult& method, Index steps, const ProblemInfo& problem);

/// The methods of one run against each other.
std::vector<Score> scoresOf(const RunResult& result, const Execution& execution);

/// Whether a method that stopped so did all that was asked of it.
bool isOrdinaryEnd(StopReason reason);

/// "known" for a known front, or else "pooled".
const char* referenceName(const Matrix& knownFront);

/// " ± 0.01" for an estimate, or else nothing.
std::string errorText(const Metric& metric);

/// A column for reading, in one notation: whole counts, or four digits. A dash where it is undefined.
Strings columnTexts(const ScoreColumn& column, const std::vector<Score>& scores);

/// Whether `a` is better than `b` by enough to matter, beyond the errors of estimates. The verdict and the tables'
/// marks both go by this.
bool isClearlyBetter(const ScoreColumn& column, const Score& a, const Score& b);

/// The scores that clearly beat some other, and that none clearly beats.
std::vector<bool> bestAmong(const ScoreColumn& column, const std::vector<Score>& scores);

}  // namespace smop
