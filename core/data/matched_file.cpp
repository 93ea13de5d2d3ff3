#include "core/data/matched_file.h"

#include <algorithm>

#include "core/data/cell_reader.h"
#include "core/data/column_lookup.h"
#include "core/data/encoder.h"
#include "core/table/cell_values.h"

namespace smop {
namespace {

/// Other units would look like this, as would 12% where a workbook had 0.12.
void noteFarValues(const Column& column, const EncodedColumn& trained, Strings& notices) {
  constexpr double kFarOut = 5;
  const double reach = kFarOut * (trained.high - trained.low);
  const auto rows = std::ranges::count_if(*column.codes, [&](std::uint32_t code) {
    return column.entries[code] < trained.low - reach || column.entries[code] > trained.high + reach;
  });
  if (reach == 0 || rows == 0) return;
  notices.push_back("Warning: column " + inQuotes(column.name) + " lies far outside its training range, " +
                    roundedText(trained.low) + " to " + roundedText(trained.high) + ", in " + countText(rows, "row") +
                    ". Check its units and codes.");
}

Column numbersAsTrained(const CellReader& cells, const EncodedColumn& trained, Strings& notices) {
  CellReader::Numbers numbers = cells.numbers(trained.missingCodes, true);
  if (!numbers.ambiguity.empty()) throw InputError(numbers.ambiguity);
  if (!numbers.words.empty()) {
    const std::string fault = cells.placeOf(numbers.firstRowWithWord) + " is not a finite number.";
    // Then it is another column, rather than one with gaps.
    if (2 * numbers.rowsWithWords > numbers.column.size())
      throw InputError(fault + " Mend it, or name it as a code for missing (--missing-code).");
    notices.push_back(fault + " Such cells count as missing (" + countText(numbers.rowsWithWords, "row") + ").");
  }
  noteFarValues(numbers.column, trained, notices);
  return std::move(numbers.column);
}

Column categoriesAsTrained(const CellReader& cells, const EncodedColumn& trained) {
  const Strings& known = trained.categories;
  const bool isLiteral =
      std::ranges::any_of(known, [](const std::string& name) { return name != kMissingCategory && isMissing(name); });
  Column column = renamed(cells.text(isLiteral, trained.missingCodes), [&](const std::string& level) {
    const Index position = findInAnySpelling(known, level);
    return position < 0 ? level : known[position];
  });
  if (!column.isText()) column.levels = known;  // It is text, though all of it is missing.
  return column;
}

}  // namespace

MatchedFile::MatchedFile(const std::string& path, ReadOptions options, const Encoding& encoding,
                         const std::vector<EncodedColumn>& alsoNeeded, const Monitor& monitor,
                         const std::vector<RowTest>& tests) {
  std::vector<EncodedColumn> needed = encoding.columns;
  needed.insert(needed.end(), alsoNeeded.begin(), alsoNeeded.end());
  Strings names;
  for (const EncodedColumn& column : needed) names.push_back(column.name);
  options.format = encoding.libsvm ? FileFormat::Libsvm : FileFormat::Table;
  file = readDataFile(path, options, monitor, encoding.hasHeader ? names : Strings());
  if (encoding.libsvm != file.libsvm.has_value())
    refuse(path, "the model was trained on LIBSVM rows, and this is a workbook.");
  std::vector<Column> tested;
  if (file.libsvm) {
    matchLibsvm(*file.libsvm, encoding);
    for (const RowTest& test : tests) tested.push_back(libsvmColumn(*features, encoding.firstIndex, test.column, path));
  } else if (!tests.empty()) {
    tested = readAsTrained(std::span(needed).last(tests.size()), options, encoding, monitor);
  }
  keepRowsMeeting(file, tests, tested);
  if (!tests.empty()) notices.clear();  // Those of the rows that are kept follow.
  notices.insert(notices.begin(), file.notices.begin(), file.notices.end());
  if (file.libsvm) {
    if (!tests.empty()) matchLibsvm(*file.libsvm, encoding);
    return;
  }
  for (Column& column : readAsTrained(needed, options, encoding, monitor))
    (columns.size() < encoding.columns.size() ? columns : others).push_back(std::move(column));
  features = encodeColumns(encoding, featureColumns(), monitor, notices);
}

std::vector<Column> MatchedFile::readAsTrained(std::span<const EncodedColumn> needed, const ReadOptions& options,
                                               const Encoding& encoding, const Monitor& monitor) {
  const std::vector<CellReader> cells = CellReader::of(file.table, options, monitor);
  std::vector<Column> read(needed.size());
  std::vector<Strings> remarks(needed.size());
  monitor.execution.forEach(std::ssize(needed), [&](Index c) {
    const CellReader& own = cells[positionOf(needed[c], encoding)];
    read[c] = needed[c].categories.empty() ? numbersAsTrained(own, needed[c], remarks[c])
                                           : categoriesAsTrained(own, needed[c]);
  });
  for (Strings& some : remarks) std::ranges::move(some, std::back_inserter(notices));
  return read;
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
