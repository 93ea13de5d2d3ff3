#pragma once

#include <cstdint>
#include <vector>

#include "core/table/column.h"
#include "core/table/table.h"

namespace smop {

enum class Wanted : std::uint8_t {
  Detect,
  Numbers,           ///< A cell that is no number is a fault.
  NumbersOrMissing,  ///< A cell that is no number is missing.
  Categories,
  LiteralCategories,  ///< NA, as for Namibia, is a category like any other.
};

/// Reads each column as it is wanted. `wanted` has an entry for each.
std::vector<Column> typeColumns(const Table& table, const std::vector<Wanted>& wanted, DecimalMark decimal,
                                const Monitor& monitor);

}  // namespace smop
