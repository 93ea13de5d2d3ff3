#include "core/data/matched_file.h"

#include <algorithm>

#include "core/data/cell_reader.h"
#include "core/data/encoder.h"
#include "core/table/cell_values.h"

namespace smop {
namespace {

Column readAsTrained(const CellReader& cells, const EncodedColumn& trained) {
  const Strings& known = trained.categories;
  if (known.empty()) {
    CellReader::Numbers numbers = cells.numbers(trained.missingCodes);
    if (!numbers.ambiguity.empty()) throw InputError(numbers.ambiguity);
    if (numbers.words.empty()) return std::move(numbers.column);
    throw InputError(cells.placeOf(numbers.firstRowWithWord) +
                     " is not a finite number. Mend it, or name it as a code for missing (--missing-code).");
  }
  const bool isLiteral =
      std::ranges::any_of(known, [](const std::string& name) { return name != kMissingCategory && isMissing(name); });
  return renamed(cells.text(isLiteral, trained.missingCodes), [&](const std::string& level) {
    const Index position = findInAnyCase(known, level);
    return position < 0 ? level : known[position];
  });
}

}  // namespace

MatchedFile::MatchedFile(const std::string& path, ReadOptions options, const Encoding& encoding,
                         const std::vector<EncodedColumn>& alsoNeeded, const Monitor& monitor) {
  std::vector<EncodedColumn> needed = encoding.columns;
  needed.insert(needed.end(), alsoNeeded.begin(), alsoNeeded.end());
  Strings names;
  for (const EncodedColumn& column : needed) names.push_back(column.name);
  options.format = encoding.libsvm ? FileFormat::Libsvm : FileFormat::Table;
  file = readDataFile(path, options, monitor, encoding.hasHeader ? names : Strings());
  notices = file.notices;
  if (encoding.libsvm != file.libsvm.has_value())
    refuse(path, "the model was trained on LIBSVM rows, and this is a workbook.");
  if (file.libsvm) {
    matchLibsvm(*file.libsvm, encoding);
    return;
  }
  const std::vector<CellReader> cells = CellReader::of(file.table, options, monitor);
  std::vector<Column> read(needed.size());
  monitor.execution.forEach(
      std::ssize(needed), [&](Index c) { read[c] = readAsTrained(cells[positionOf(needed[c], encoding)], needed[c]); });
  for (Column& column : read)
    (columns.size() < encoding.columns.size() ? columns : others).push_back(std::move(column));
  features = encodeColumns(encoding, featureColumns(), monitor, notices);
}

void MatchedFile::matchLibsvm(const LibsvmData& data, const Encoding& encoding) {
  if (data.firstIndex < encoding.firstIndex)
    refuse(file.path, "its feature indices start at 0, and those of the training file at 1.");
  auto rows = std::make_shared<SparseRows>();
  rows->columnCount = encoding.featureCount;
  const Index shift = data.firstIndex - encoding.firstIndex;
  for (Index row = 0; row < data.features->rowCount(); ++row) {
    data.features->forEachInRow(row, [&](Index j, double value) {
      if (j + shift < rows->columnCount) rows->add(j + shift, value);
    });
    rows->endRow();
  }
  if (rows->values.size() < data.features->values.size())
    notices.emplace_back("Features that the training file lacks were ignored.");
  features = std::move(rows);
}

Index MatchedFile::positionOf(const EncodedColumn& column, const Encoding& encoding) const {
  const Table& table = file.table;
  if (table.hasHeader && encoding.hasHeader) return table.findColumn(column.name);
  if (table.columnCount() == encoding.fileColumns) return column.position;
  if (table.columnCount() == encoding.fileColumns - 1 && column.position != encoding.labelPosition) {
    return column.position - (column.position > encoding.labelPosition ? 1 : 0);
  }
  refuse(file.path, "it has " + countText(table.columnCount(), "column") + " and the training file had " +
                        countText(encoding.fileColumns) + ". Without headers in both, the columns must be the same.");
}

}  // namespace smop
