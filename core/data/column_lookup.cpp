#include "core/data/column_lookup.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

std::optional<Index> numberedPosition(std::string_view name, Index first, Index count) {
  const double position = parseNumber(name).value_or(-1) - static_cast<double>(first);
  if (position < 0 || position >= static_cast<double>(count) || position != std::floor(position)) return std::nullopt;
  return static_cast<Index>(position);
}

std::optional<Index> findFeature(const SparseRows& features, Index firstIndex, const std::string& index) {
  constexpr std::string_view kPrefix = "feature ";
  const std::string_view name = trimmed(index);
  return numberedPosition(name.substr(name.starts_with(kPrefix) ? kPrefix.size() : 0), firstIndex,
                          features.columnCount);
}

Index featurePosition(const SparseRows& features, Index firstIndex, const std::string& index, const std::string& file) {
  if (const auto position = findFeature(features, firstIndex, index)) return *position;
  refuse(file, "there is no column " + inQuotes(index) +
                   ". In a LIBSVM file a column is a feature's index, here from " + countText(firstIndex) + " to " +
                   countText(features.columnCount + firstIndex - 1) + ".");
}

}  // namespace

bool hasColumn(const DataFile& file, const std::string& name) {
  if (file.libsvm) return findFeature(*file.libsvm->features, file.libsvm->firstIndex, name).has_value();
  return std::ranges::count(file.table.names, lowerCase(trimmed(name)), lowerCase) > 0 ||
         numberedPosition(trimmed(name), 1, file.table.columnCount());
}

Index columnPosition(const DataFile& file, const std::string& name) {
  return file.libsvm ? featurePosition(*file.libsvm->features, file.libsvm->firstIndex, name, file.path)
                     : file.table.findColumn(name);
}

std::vector<Index> columnPositions(const DataFile& file, const Strings& lists) {
  std::vector<Index> positions;
  for (const std::string& list : lists) {
    for (const std::string& name : hasColumn(file, list) ? Strings{list} : split(list, ','))
      positions.push_back(columnPosition(file, name));
  }
  return positions;
}

Column libsvmColumn(const SparseRows& features, Index firstIndex, const std::string& index, const std::string& file) {
  const Index position = featurePosition(features, firstIndex, index, file);
  std::vector values(features.rowCount(), 0.0);
  for (Index row = 0; row < features.rowCount(); ++row) {
    features.forEachInRow(row, [&](Index j, double value) {
      if (j == position) values[row] = value;
    });
  }
  return Column::ofNumbers("feature " + std::to_string(position + firstIndex), std::move(values));
}

}  // namespace smop
