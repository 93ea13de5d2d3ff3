#pragma once

#include <memory>
#include <vector>

#include "core/data/encoding.h"
#include "core/table/column.h"
#include "core/table/read_options.h"
#include "core/table/sparse_rows.h"

namespace smop {

/// Stands for a missing category. No real one is spelled so, as it reads as missing.
inline constexpr const char* kMissingCategory = "?";

/// Learns a column's categories, or the median that fills its gaps, on the given rows.
EncodedColumn learnColumn(const Column& column, Index position, const std::vector<Index>& rows,
                          const std::vector<double>& weights);

/// The table's features. `columns` has one entry for each of the encoding's. A category that the encoding lacks sets
/// none of its column's indicators, and is counted in `notices`.
std::shared_ptr<const SparseRows> encodeColumns(const Encoding& encoding, const ColumnRefs& columns,
                                                const Monitor& monitor, Strings& notices);

}  // namespace smop
