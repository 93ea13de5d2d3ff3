#pragma once

#include "core/data/dataset_builder.h"
#include "core/data/row_selection.h"
#include "tests/support/fixtures.h"

namespace smop::test {

inline constexpr const char* kCleanTable =
    "age,income,city,sex,paid\n30,1200.5,Köln,M,no\n41,2100.25,Paris,F,yes\n25,900,Köln,M,no\n58,1500.75,Paris,M,"
    "yes\n36,800.5,Köln,F,no\n";

/// Through a file called data.csv.
inline Dataset datasetFrom(const std::string& bytes, const ImportOptions& options) {
  const Folder folder;
  const DataFile file = withSelectedRows(readDataFile(folder.write("data.csv", bytes), options.read, {}), options, {});
  return buildDataset(file, typedColumns(file, options, {}), options, 1, {});
}

}  // namespace smop::test
