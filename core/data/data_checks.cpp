#include "core/data/data_checks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "core/table/file_error.h"

namespace smop {

namespace {

/// Whether the target is practically a straight function of the column.
bool givesTargetAway(const Column& column, const Examples& examples) {
  constexpr double kLeastCorrelation = 0.9995;
  if (column.isText()) return false;
  std::vector<double> pairs;
  for (const auto& rows : examples.groups) {
    for (const Index row : rows) {
      if (!std::isnan(column.values[row])) pairs.insert(pairs.end(), {column.values[row], examples.targets[row]});
    }
  }
  Eigen::Map<Matrix> both(pairs.data(), 2, std::ssize(pairs) / 2);
  if (both.cols() < 10) return false;
  both.colwise() -= Vector(both.rowwise().mean());
  return std::abs(both.row(0).dot(both.row(1))) > kLeastCorrelation * both.row(0).norm() * both.row(1).norm();
}

}  // namespace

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

bool givesLabelAway(const Column& column, const Examples& examples) {
  if (!examples.targets.empty()) return givesTargetAway(column, examples);
  using Counts = std::array<Index, 2>;  // Negative and positive rows.
  std::map<double, Counts> byValue;
  Counts total{};
  const Index stride = 1 + examples.count() / 5000;
  for (const auto& rows : examples.groups) {
    for (Index k = 0; k < std::ssize(rows); k += stride) {
      const double value = column.values[rows[k]];
      const std::size_t side = examples.labels[rows[k]] > 0 ? 1 : 0;
      ++byValue[std::isnan(value) ? -kInfinity : value][side];
      ++total[side];
    }
  }
  Index mistakes = 0;
  if (column.isText()) {
    if (4 * std::ssize(byValue) > total[0] + total[1]) return false;
    for (const auto& [value, counts] : byValue) mistakes += std::min(counts[0], counts[1]);
  } else {
    mistakes = std::min(total[0], total[1]);
    Counts below{};
    for (const auto& [value, counts] : byValue) {
      below = {below[0] + counts[0], below[1] + counts[1]};
      mistakes = std::min({mistakes, below[0] + total[1] - below[1], below[1] + total[0] - below[0]});
    }
  }
  return total[0] + total[1] >= 10 && 50 * mistakes < std::min(total[0], total[1]);
}

Strings describeFilling(const std::vector<const Column*>& columns, const std::vector<Index>& rows) {
  Strings parts;
  std::vector<bool> filled(rows.size(), false);
  for (const Column* column : columns) {
    Index missing = 0;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (!std::isnan(column->values[rows[k]])) continue;
      ++missing;
      filled[k] = true;
    }
    if (missing == 0) continue;
    parts.push_back(
        countText(missing) + " in " + inQuotes(column->name) +
        (column->kind == ColumnKind::Number ? " with the training median" : " with a category of their own"));
  }
  if (parts.empty()) return {};
  if (parts.size() > 10) {
    parts.resize(10);
    parts.emplace_back("and more");
  }
  return {"Filled missing values in " + countText(std::count(filled.begin(), filled.end(), true), "row") + ": " +
          join(parts, "; ") + "."};
}

Strings describeOneSidedGroups(const Dataset& data) {
  Strings notices;
  for (std::size_t g = 0; g < data.groupNames.size() && !data.encoding.isRegression; ++g) {
    const std::vector<Index>& rows = data.training.groups[g];
    const auto isLikeFirst = [&](Index row) { return data.training.labels[row] == data.training.labels[rows.front()]; };
    if (std::ranges::all_of(rows, isLikeFirst)) {
      notices.push_back("Warning: the group " + inQuotes(data.groupNames[g]) +
                        " has one class only, so its loss can be driven to 0 by the intercept.");
    }
  }
  return notices;
}

}  // namespace smop
