#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/data/encoding.h"
#include "core/table/data_file.h"

namespace smop {

/// Learns a column's categories, or the median that fills its gaps, on the given rows.
EncodedColumn learnColumn(const Column& column, Index position, const std::vector<Index>& rows,
                          const std::string& file);

/// The table's features. `columns` has one entry for each of the encoding's. A category that the encoding lacks sets
/// none of its column's indicators, and is counted in `notices`.
std::shared_ptr<const SparseRows> encodeColumns(const Encoding& encoding, const std::vector<const Column*>& columns,
                                                Index rows, const Monitor& monitor, Strings& notices);

/// A second file, read as the training file was.
class MatchedFile {
 public:
  /// `alsoNeeded` are further columns of the training file, such as the label: name, position, and some category
  /// if it is text.
  MatchedFile(const std::string& path, ReadOptions options, const Encoding& encoding,
              const std::vector<EncodedColumn>& alsoNeeded, const Monitor& monitor);

  DataFile file;
  std::shared_ptr<const SparseRows> features;
  std::vector<Column> columns;  ///< Of a table: the encoding's, then those also needed.
  Strings notices;

 private:
  void matchLibsvm(const LibsvmData& data, const Encoding& encoding);
  Index positionOf(const EncodedColumn& column, const Encoding& encoding) const;
};

}  // namespace smop
