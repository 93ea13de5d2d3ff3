#pragma once

#include "core/table/data_file.h"

// A COLUMN is a name in any case, or a number from 1. In a LIBSVM file it is a feature's index.
namespace smop {

bool hasColumn(const DataFile& file, const std::string& name);

/// From 0. Throws InputError if there is no such column.
Index columnPosition(const DataFile& file, const std::string& name);

/// One flag may list several columns with commas, unless a column has that very name.
std::vector<Index> columnPositions(const DataFile& file, const Strings& lists);

/// One feature of LIBSVM rows, by its index in the file.
Column libsvmColumn(const SparseRows& features, Index firstIndex, const std::string& index, const std::string& file);

}  // namespace smop
