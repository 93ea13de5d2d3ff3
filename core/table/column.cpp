#include "core/table/column.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "core/base/types.h"
#include "core/table/cell_values.h"

namespace smop {
namespace {

std::string levelOf(std::string_view cell) {
  // A double would merge long codes that differ in their last digits.
  const auto number = cell.size() < 15 ? parseNumber(cell) : std::nullopt;
  if (number) return exactText(*number);
  const std::string lower = cell.size() <= 5 ? lowerCase(cell) : "";
  return lower == "true" || lower == "false" ? lower : std::string(cell);
}

}  // namespace

const char* nameOf(ColumnKind kind) {
  constexpr std::array kNames{"number",    "category",          "identifier", "date or time",
                              "free text", "one repeated word", "empty"};
  return kNames[static_cast<std::size_t>(kind)];
}

Column textColumn(std::string name, const std::vector<std::string_view>& cells, bool isLiteral) {
  const auto isPresent = [isLiteral](std::string_view cell) {
    return isLiteral ? !cell.empty() && cell != "?" : !isMissing(cell);
  };
  Column column{std::move(name), ColumnKind::Category};
  std::unordered_map<std::string_view, double> codes;
  for (const std::string_view cell : cells) codes.try_emplace(cell, kUndefined);
  for (const auto& [cell, code] : codes) {
    if (isPresent(cell)) column.levels.push_back(levelOf(cell));
  }
  std::ranges::sort(column.levels);
  column.levels.erase(std::unique(column.levels.begin(), column.levels.end()), column.levels.end());
  for (auto& [cell, code] : codes) {
    if (isPresent(cell))
      code = static_cast<double>(std::ranges::lower_bound(column.levels, levelOf(cell)) - column.levels.begin());
  }
  column.values.reserve(cells.size());
  for (const std::string_view cell : cells) column.values.push_back(codes[cell]);
  return column;
}

double valueOf(const Column& column, const std::string& text) {
  if (!column.isText()) return parseNumber(trimmed(text)).value_or(kUndefined);
  const std::string level = levelOf(trimmed(text));
  auto found = std::ranges::find(column.levels, level);
  if (found == column.levels.end()) found = std::ranges::find(column.levels, lowerCase(level), lowerCase);
  return found == column.levels.end() ? kUndefined : static_cast<double>(found - column.levels.begin());
}

std::vector<std::pair<double, std::ptrdiff_t>> tally(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::ranges::sort(values);
  std::vector<std::pair<double, std::ptrdiff_t>> counts;
  for (const double value : values) {
    if (counts.empty() || counts.back().first != value) counts.emplace_back(value, 0);
    ++counts.back().second;
  }
  return counts;
}

std::string listValues(const Column& column) {
  Strings shown;
  for (const auto& [value, count] : tally(column.values)) {
    if (shown.size() == 10) return join(shown, ", ") + ", …";
    shown.push_back(inQuotes(column.textOf(value)));
  }
  return join(shown, ", ");
}

}  // namespace smop
