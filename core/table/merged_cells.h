#pragma once

#include "core/table/grid.h"

namespace smop {

/// Lines as the sheet numbers them, and columns from 0. The ends belong to it.
struct CellRange {
  std::ptrdiff_t top = 0;
  std::ptrdiff_t bottom = 0;
  std::ptrdiff_t left = 0;
  std::ptrdiff_t right = 0;
};

/// A sheet stores a merged cell in its corner alone. This gives its value to the rest of its range, but not to a row or
/// column that only makes other cells taller or wider. A title that is alone in its row stays one cell.
Grid withMergedCellsFilled(const Grid& grid, std::vector<CellRange> ranges);

}  // namespace smop
