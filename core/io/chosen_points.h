#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/io/text_table.h"
#include "core/run/run_result.h"

namespace smop {

/// A point of an assessed front, or the pooled model.
struct ChosenPoint {
  std::string name;
  const RunResult* run = nullptr;
  const MethodResult* method = nullptr;
  Index point = 0;
  std::optional<TradeOff> focus = std::nullopt;  ///< Of the gap that it was picked by.
};

/// Like the paper's Table 1: a row for each group of each point.
TextTable pointsTable(const std::vector<ChosenPoint>& points);

}  // namespace smop
