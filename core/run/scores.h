#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/front/metrics.h"
#include "core/run/run_result.h"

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
};

/// A column of a metrics table. The window, the command line, CSV files and studies all use this list.
struct ScoreColumn {
  const char* key;
  const char* label;
  const char* help;
  Metric (*of)(const Score&);
  bool isCount = false;
};

const std::vector<ScoreColumn>& scoreColumns(Task task);

/// The score after `steps` iterations or rounds, without the front's metrics.
Score costScore(const MethodResult& method, Index steps);

/// The methods of one run against each other.
std::vector<Score> scoresOf(const RunResult& result, const Execution& execution);

/// For reading: four digits, or a dash.
std::string displayText(const ScoreColumn& column, const Metric& metric);

}  // namespace smop
