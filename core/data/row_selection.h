#pragma once

#include "core/data/condition.h"
#include "core/data/import_options.h"
#include "core/table/data_file.h"

namespace smop {

/// One part of a --where rule.
struct RowTest {
  std::string column;
  Condition condition;
};

std::vector<RowTest> rowTestsOf(const std::string& rule, const DataFile& file);

/// Removes the rows that fail a test, with a notice. `columns` has one for each test.
void keepRowsMeeting(DataFile& file, const std::vector<RowTest>& tests, const std::vector<Column>& columns);

/// The file as if it held only the rows that the options' rule names, so that no other row sways how it is read.
DataFile withSelectedRows(DataFile file, const ImportOptions& options, const Monitor& monitor);

}  // namespace smop
