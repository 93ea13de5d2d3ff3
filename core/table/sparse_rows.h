#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/memory.h"

namespace smop {

/// Compressed rows. Within a row the columns ascend, and zeros need not be stored.
struct SparseRows {
  std::ptrdiff_t columnCount = 0;
  std::vector<std::ptrdiff_t> starts = {0};
  std::vector<std::uint32_t> columns;
  std::vector<double> values;

  std::ptrdiff_t rowCount() const { return std::ssize(starts) - 1; }

  void add(std::ptrdiff_t column, double value) {
    if (value == 0) return;
    columns.push_back(static_cast<std::uint32_t>(column));
    values.push_back(value);
  }

  /// For filling from several threads.
  void resizeEntries(std::ptrdiff_t count, const Execution& execution) {
    resizeLarge(columns, count, execution);
    resizeLarge(values, count, execution);
  }

  void endRow() { starts.push_back(std::ssize(values)); }

  template <typename Visit>
  void forEachInRow(std::ptrdiff_t row, Visit visit) const {
    for (auto at = starts[row]; at < starts[row + 1]; ++at) visit(static_cast<std::ptrdiff_t>(columns[at]), values[at]);
  }
};

}  // namespace smop
