#pragma once

#include <vector>

#include "core/data/dataset.h"
#include "core/table/column.h"
#include "core/table/table.h"

// Sentences about data that is usable, but may not be what the user thinks.
namespace smop {

/// Throws InputError if a quantity cannot be learnt from its training rows.
void checkTargets(const Dataset& data, const std::string& file);

/// How many values of the rows in use were filled, and with what.
Strings describeFilling(const ColumnRefs& columns, const std::vector<Index>& rows);

/// NA may be North America or Namibia.
Strings describeWordsReadAsMissing(const Table& table, Index position, const Column& column);

Strings describeOneSidedGroups(const Dataset& data);

}  // namespace smop
