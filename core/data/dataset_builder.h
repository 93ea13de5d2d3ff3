#pragma once

#include <cstdint>
#include <vector>

#include "core/data/dataset.h"
#include "core/table/data_file.h"

namespace smop {

/// A table's columns with the user's overrides of their types. Empty for LIBSVM.
std::vector<Column> typedColumns(const DataFile& file, const ImportOptions& options, const Monitor& monitor);

/// Labels, groups, splits, encodes and scales the file's rows. `columns` are its typed columns.
Dataset buildDataset(const DataFile& file, const std::vector<Column>& columns, const ImportOptions& options,
                     std::uint64_t seed, const Monitor& monitor);

/// One feature of LIBSVM rows, by its index in the file.
Column libsvmColumn(const SparseRows& features, Index firstIndex, const std::string& index, const std::string& file);

/// Of a table, in any case.
bool hasColumn(const DataFile& file, const std::string& name);

}  // namespace smop
