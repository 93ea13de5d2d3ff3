#pragma once

#include <vector>

#include "core/data/column_role.h"
#include "core/data/import_options.h"
#include "core/table/data_file.h"

namespace smop {

/// A table's columns with their roles. A LIBSVM file has none: its features are numbers, and all are used.
struct TypedColumns {
  std::vector<Column> columns;
  std::vector<ColumnRole> roles;
  Index labelPosition = 0;

  /// Of either kind of file. Throws InputError if the column is not there, or cannot be read yet.
  Column named(const DataFile& file, const std::string& name) const;
  Column labels(const DataFile& file, const ImportOptions& options) const;
};

/// The one place that decides what each column is and how it is used. The options need no group or classes yet.
TypedColumns typedColumns(const DataFile& file, const ImportOptions& options, const Monitor& monitor);

}  // namespace smop
