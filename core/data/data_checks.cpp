#include "core/data/data_checks.h"

#include <algorithm>

#include <cmath>

#include "core/table/cell_values.h"
#include "core/table/file_error.h"

namespace smop {

void checkTargets(const Dataset& data, const std::string& file) {
  constexpr double kLargest = 1e75;  // Squares of squares must stay finite.
  double low = kInfinity;
  double high = -kInfinity;
  for (const auto& rows : data.training.groups) {
    for (const Index row : rows)
      std::tie(low, high) =
          std::pair(std::min(low, data.training.targets[row]), std::max(high, data.training.targets[row]));
  }
  const std::string subject = "the label " + inQuotes(data.encoding.labelName);
  if (low == high) refuse(file, subject + " is " + exactText(low) + " in every row, so there is nothing to predict.");
  if (std::max(-low, high) > kLargest)
    refuse(file, subject + " has values too large to square. Give it in other units.");
}

Strings describeFilling(const ColumnRefs& columns, const std::vector<Index>& rows) {
  Strings parts;
  std::vector<bool> filled(rows.size(), false);
  for (const Column& column : columns) {
    if (!column.hasGaps()) continue;
    Index missing = 0;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (!std::isnan(column[rows[k]])) continue;
      ++missing;
      filled[k] = true;
    }
    if (missing == 0) continue;
    parts.push_back(countText(missing) + " in " + inQuotes(column.name) +
                    (!column.isText() ? " with the training median" : " with a category of their own"));
  }
  if (parts.empty()) return {};
  if (parts.size() > 10) {
    parts.resize(10);
    parts.emplace_back("and more");
  }
  return {"Filled missing values in " + countText(std::count(filled.begin(), filled.end(), true), "row") + ": " +
          join(parts, "; ") + "."};
}

Strings describeWordsReadAsMissing(const Table& table, Index position, const Column& column) {
  for (Index row = 0; row < column.size() && column.isText(); ++row) {
    if (!std::isnan(column[row])) continue;
    const std::string_view cell = table.cell(row, position);
    if (cell.size() > 1 && isMissing(cell) && !isErrorValue(cell))
      return {"In " + inQuotes(column.name) + ", " + inQuotes(cell) +
              " was read as missing; --categorical keeps it as a value."};
  }
  return {};
}

Strings describeOneSidedGroups(const Dataset& data) {
  Strings notices;
  for (std::size_t g = 0; g < data.groupNames.size() && !data.encoding.isRegression; ++g) {
    const std::vector<Index>& rows = data.training.groups[g];
    const auto isLikeFirst = [&](Index row) { return data.training.labels[row] == data.training.labels[rows.front()]; };
    if (std::ranges::all_of(rows, isLikeFirst)) {
      notices.push_back("Warning: the group " + inQuotes(data.groupNames[g]) +
                        " has one class only, so its loss can be driven to 0 by the intercept, and it has no " +
                        (data.training.labels[rows.front()] > 0 ? "false" : "true") +
                        " positive rate for a gap to compare.");
    }
  }
  return notices;
}

}  // namespace smop
