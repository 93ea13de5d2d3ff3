#include "core/table/merged_cells.h"

#include <algorithm>

#include "core/base/types.h"

namespace smop {
namespace {

std::vector<bool> columnsWithValues(const Grid& grid) {
  std::vector<bool> hasValue;
  for (Index row = 0; row < grid.rowCount(); ++row) {
    hasValue.resize(std::max(std::ssize(hasValue), grid.width(row)));
    for (Index column = 0; column < grid.width(row); ++column) {
      if (grid.entry(row, column) != 0) hasValue[column] = true;
    }
  }
  return hasValue;
}

struct MergedCell {
  CellRange range;
  std::string_view text;
};

void fillRow(std::vector<std::string_view>& cells, const MergedCell& merged, const std::vector<bool>& hasValue) {
  const Index end = std::min(merged.range.right + 1, std::ssize(hasValue));
  cells.resize(std::max(std::ssize(cells), end));
  for (Index column = merged.range.left; column < end; ++column) {
    if (hasValue[column]) cells[column] = merged.text;
  }
}

}  // namespace

Grid withMergedCellsFilled(const Grid& grid, std::vector<CellRange> ranges) {
  constexpr Index kBytesPerStep = 16;
  std::ranges::sort(ranges, {}, &CellRange::top);
  const std::vector<bool> hasValue = columnsWithValues(grid);
  Grid filled(grid.file());
  std::vector<MergedCell> open;
  Index stepsLeft = limits::kBytesExemptFromRatio / 4;
  auto next = ranges.begin();
  for (Index row = 0; row < grid.rowCount(); ++row) {
    const Index line = grid.line(row);
    std::vector<std::string_view> cells;
    for (Index column = 0; column < grid.width(row); ++column) cells.push_back(grid.cell(row, column));
    std::erase_if(open, [line](const MergedCell& merged) { return merged.range.bottom < line; });
    const bool isTitle = open.empty() && std::ssize(cells) - std::ranges::count(cells, "") == 1;
    for (; next != ranges.end() && next->top <= line; ++next) {
      if (next->top == line && !(isTitle && next->right > next->left))
        open.push_back({*next, grid.cell(row, next->left)});
    }
    stepsLeft += kBytesPerStep * grid.width(row);
    for (const MergedCell& merged : open) {
      fillRow(cells, merged, hasValue);
      const Index width =
          std::clamp<Index>(std::ssize(cells) - merged.range.left, 1, merged.range.right - merged.range.left + 1);
      stepsLeft -= width * (1 + std::ssize(merged.text) / kBytesPerStep);
      if (stepsLeft < 0) refuse(grid.file(), line, "the sheet is nearly all merged cells. Save the table alone.");
    }
    stepsLeft -= std::ssize(cells);
    for (const std::string_view cell : cells) filled.addCell(cell, line);
    filled.endRow(line);
  }
  return filled;
}

}  // namespace smop
