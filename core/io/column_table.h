#pragma once

#include <vector>

#include "core/data/column_role.h"
#include "core/io/text_table.h"

namespace smop {

/// A row for each column of a file: its kind, use, missing values, and why.
TextTable columnTable(const std::vector<ColumnRole>& roles);

}  // namespace smop
