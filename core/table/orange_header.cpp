#include "core/table/orange_header.h"

#include <algorithm>

namespace smop {
namespace {

bool isOneOf(std::string_view cell, std::string_view words) { return std::ranges::count(split(words, ' '), cell) > 0; }

}  // namespace

std::optional<OrangeHeader> findOrangeHeader(const Grid& grid) {
  if (grid.rowCount() < 3 || grid.width(1) != grid.width(0) || grid.width(0) < 2) return std::nullopt;
  bool hasFlags = true;
  for (Index column = 0; column < grid.width(2); ++column)
    hasFlags =
        hasFlags && (grid.cell(2, column).empty() || isOneOf(grid.cell(2, column), "m meta i ignore w weight c class"));
  if (!hasFlags && grid.line(2) == grid.line(1) + 1) return std::nullopt;
  OrangeHeader header{hasFlags ? 3 : 2, {}};
  bool namesAType = false;
  for (Index column = 0; column < grid.width(0); ++column) {
    const std::string_view type = grid.cell(1, column);
    const std::string_view flag = header.rows == 3 ? grid.cell(2, column) : "";
    const bool isNamed = isOneOf(type, "c continuous numeric d discrete categorical s string text t time");
    const bool listsValues = type.find(' ') != std::string_view::npos;
    const bool isIgnored = isOneOf(flag, "m meta i ignore w weight");
    const bool isTarget = isOneOf(flag, "c class");
    if (!isNamed && !listsValues && !type.empty()) return std::nullopt;
    namesAType = namesAType || isNamed;
    header.declarations.push_back(
        {listsValues || isOneOf(type, "d discrete categorical"), isOneOf(type, "t time"), isTarget, isIgnored});
  }
  // A table of single letters could look the same, but none has a blank flag.
  const auto hasNoFlag = [](const Declaration& column) { return !column.isTarget && !column.isIgnored; };
  return namesAType && std::ranges::any_of(header.declarations, hasNoFlag) ? std::optional(header) : std::nullopt;
}

}  // namespace smop
