#include "core/data/encoder.h"

#include <algorithm>
#include <cmath>

#include "core/base/statistics.h"
#include "core/data/column_typing.h"
#include "core/table/cell_values.h"

namespace smop {
namespace {

/// Stands for a missing category. No real one is spelled so, as it reads as missing.
constexpr const char* kMissingCategory = "?";

Wanted wantedFor(const EncodedColumn& column) {
  if (column.categories.empty()) return Wanted::Numbers;
  const bool isLiteral = std::ranges::any_of(
      column.categories, [](const std::string& name) { return name != kMissingCategory && isMissing(name); });
  return isLiteral ? Wanted::LiteralCategories : Wanted::Categories;
}

Index categoryPosition(const EncodedColumn& encoded, const std::string& level) {
  const Strings& known = encoded.categories;
  auto found = std::ranges::find(known, level);
  if (found == known.end()) found = std::ranges::find(known, lowerCase(level), lowerCase);
  return found == known.end() ? -1 : found - known.begin();
}

}  // namespace

EncodedColumn learnColumn(const Column& column, Index position, const std::vector<Index>& rows,
                          const std::string& file) {
  EncodedColumn encoded{column.name, position};
  std::vector<double> values;
  values.reserve(rows.size());
  for (const Index row : rows) values.push_back(column.values[row]);
  if (column.kind == ColumnKind::Number) {
    const double median = quantile(std::move(values), 0.5);
    encoded.fill = std::isnan(median) ? 0 : median;
    return encoded;
  }
  for (const auto& [value, count] : tally(values)) encoded.categories.push_back(column.textOf(value));
  if (std::ranges::any_of(values, [](double value) { return std::isnan(value); }))
    encoded.categories.emplace_back(kMissingCategory);
  if (encoded.width() > limits::kCategories) {
    refuse(file, "column " + inQuotes(column.name) + " has " + countText(encoded.width()) +
                     " categories, above the limit of " + countText(limits::kCategories) + ". Leave it out (--drop).");
  }
  return encoded;
}

std::shared_ptr<const SparseRows> encodeColumns(const Encoding& encoding, const std::vector<const Column*>& columns,
                                                Index rows, const Monitor& monitor, Strings& notices) {
  // For each column: the indicator of each of its levels, and last that of a missing value.
  std::vector<std::vector<Index>> indicators(columns.size());
  for (std::size_t c = 0; c < columns.size(); ++c) {
    monitor.execution.throwIfStopped();
    for (const std::string& level : columns[c]->levels)
      indicators[c].push_back(categoryPosition(encoding.columns[c], level));
    indicators[c].push_back(categoryPosition(encoding.columns[c], kMissingCategory));
  }
  std::vector<Index> unseen(columns.size(), 0);
  auto features = std::make_shared<SparseRows>();
  features->columnCount = encoding.featureCount;
  for (Index row = 0; row < rows; ++row) {
    if (row % 4096 == 0) monitor.report("Encoding", static_cast<double>(row) / static_cast<double>(rows));
    Index first = 0;
    for (std::size_t c = 0; c < columns.size(); first += encoding.columns[c++].width()) {
      const double value = columns[c]->values[row];
      if (encoding.columns[c].categories.empty()) {
        features->add(first, std::isnan(value) ? encoding.columns[c].fill : value);
      } else if (const Index at =
                     std::isnan(value) ? indicators[c].back() : indicators[c][static_cast<std::size_t>(value)];
                 at >= 0) {
        features->add(first + at, 1);
      } else {
        ++unseen[c];
      }
    }
    features->endRow();
  }
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (unseen[c] == 0) continue;
    notices.push_back("Column " + inQuotes(columns[c]->name) +
                      ": a category that no training row has counts as none of the known ones (" +
                      countText(unseen[c], "row") + ").");
  }
  return features;
}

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
  std::vector<Index> positions;
  std::vector<Wanted> wanted(file.table.columnCount(), Wanted::NumbersOrMissing);
  for (const EncodedColumn& column : needed) {
    positions.push_back(positionOf(column, encoding));
    wanted[positions.back()] = wantedFor(column);
  }
  const std::vector<Column> typed = typeColumns(file.table, wanted, options.decimal, monitor);
  std::vector<const Column*> sources;
  for (const Index position : positions) {
    if (!typed[position].fault.empty()) throw InputError(typed[position].fault);
    columns.push_back(typed[position]);
    sources.push_back(&typed[position]);
  }
  sources.resize(encoding.columns.size());
  features = encodeColumns(encoding, sources, file.rowCount(), monitor, notices);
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
