#pragma once

#include <memory>
#include <vector>

#include <span>
#include "core/data/encoding.h"
#include "core/data/row_selection.h"
#include "core/table/data_file.h"

namespace smop {

/// A second file, read as the training file was. Nothing is guessed here, so a stored model keeps its encoding.
class MatchedFile {
 public:
  /// `alsoNeeded` are further columns of the training file, such as the label. Only rows that pass the `tests` are
  /// kept; their columns are the last of those.
  MatchedFile(const std::string& path, ReadOptions options, const Encoding& encoding,
              const std::vector<EncodedColumn>& alsoNeeded, const Monitor& monitor,
              const std::vector<RowTest>& tests = {});

  ColumnRefs featureColumns() const { return {columns.begin(), columns.end()}; }

  DataFile file;
  std::shared_ptr<const SparseRows> features;
  std::vector<Column> columns;  ///< Of a table: the encoding's.
  std::vector<Column> others;   ///< Those also needed.
  Strings notices;

 private:
  std::vector<Column> readAsTrained(std::span<const EncodedColumn> needed, const ReadOptions& options,
                                    const Encoding& encoding, const Monitor& monitor);
  void matchLibsvm(const LibsvmData& data, const Encoding& encoding);
  Index positionOf(const EncodedColumn& column, const Encoding& encoding) const;
};

}  // namespace smop
