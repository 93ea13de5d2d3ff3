#include "core/data/encoder.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>

#include "core/base/statistics.h"

namespace smop {
namespace {

double medianOf(const Tally& counts) {
  const Index total = totalOf(counts);
  return total == 0 ? 0 : std::lerp(valueAtRank(counts, (total - 1) / 2), valueAtRank(counts, total / 2), 0.5);
}

/// What each entry of one column adds to a row. A value of 0 adds nothing.
struct EntryFeatures {
  const std::uint32_t* codes = nullptr;
  const double* numbers = nullptr;
  double fill = 0;
  std::uint32_t first = 0;
  std::vector<Index> indicators = {};  ///< Empty for numbers; -1 for a category that the encoding lacks.

  std::uint32_t featureOf(std::uint32_t code) const {
    return first + (indicators.empty() ? 0 : static_cast<std::uint32_t>(indicators[code]));
  }
  double valueOf(std::uint32_t code) const {
    if (!indicators.empty()) return indicators[code] < 0 ? 0 : 1;
    return std::isnan(numbers[code]) ? fill : numbers[code];
  }
};

EntryFeatures entryFeaturesOf(const Column& column, const EncodedColumn& encoded, Index first) {
  EntryFeatures features{column.codes->data(), column.entries.data(), encoded.fill, static_cast<std::uint32_t>(first)};
  if (encoded.categories.empty()) return features;
  const auto positionOf = [&](const std::string& level) {
    const Index position = std::ranges::find(encoded.categories, level) - encoded.categories.begin();
    return position < encoded.width() ? position : -1;
  };
  std::vector<Index> positions(column.levels.size());
  std::ranges::transform(column.levels, positions.begin(), positionOf);
  for (const double value : column.entries)
    features.indicators.push_back(std::isnan(value) ? positionOf(kMissingCategory)
                                                    : positions[static_cast<std::size_t>(value)]);
  return features;
}

void noteUnseenCategories(const Column& column, const EntryFeatures& features, Strings& notices) {
  if (std::ranges::count(features.indicators, -1) == 0) return;
  const auto rows =
      std::ranges::count(*column.codes, -1, [&](std::uint32_t code) { return features.indicators[code]; });
  notices.push_back("Column " + inQuotes(column.name) +
                    ": a category that no training row has counts as none of the known ones (" +
                    countText(rows, "row") + ").");
}

}  // namespace

EncodedColumn learnColumn(const Column& column, Index position, const std::vector<Index>& rows,
                          const std::vector<double>& weights) {
  EncodedColumn encoded{column.name, position};
  auto present = column.entries | std::views::filter([](double value) { return !std::isnan(value); });
  if (!column.isText() && !present.empty()) {
    const auto [low, high] = std::ranges::minmax(present);
    encoded.low = low;
    encoded.high = high;
  }
  if (!column.isText() && !weights.empty()) {
    std::vector<Weighted> values;
    for (const Index row : rows) values.push_back({column[row], weights[row]});
    const double median = weightedMedian(std::move(values));
    encoded.fill = std::isnan(median) ? 0 : median;
    return encoded;
  }
  // Sorting many distinct numbers would take longer than selecting among the rows.
  if (!column.isText() && 8 * column.entries.size() > rows.size()) {
    std::vector<double> values(rows.size());
    std::ranges::transform(rows, values.begin(), [&](Index row) { return column[row]; });
    const double median = quantile(std::move(values), 0.5);
    encoded.fill = std::isnan(median) ? 0 : median;
    return encoded;
  }
  const Tally counts = tally(column, rows);
  if (!column.isText()) {
    encoded.fill = medianOf(counts);
    return encoded;
  }
  for (const ValueCount& count : counts) encoded.categories.push_back(column.textOf(count.value));
  if (totalOf(counts) < std::ssize(rows)) encoded.categories.emplace_back(kMissingCategory);
  return encoded;
}

// The rows' lengths are counted first, so that all threads can fill them in place.
std::shared_ptr<const SparseRows> encodeColumns(const Encoding& encoding, const ColumnRefs& columns,
                                                const Monitor& monitor, Strings& notices) {
  constexpr Index kBlockRows = 2048;
  monitor.report("Encoding", -1);
  std::vector<EntryFeatures> sources;
  for (Index c = 0, first = 0; c < std::ssize(columns); first += encoding.columns[c++].width())
    noteUnseenCategories(columns[c], sources.emplace_back(entryFeaturesOf(columns[c], encoding.columns[c], first)),
                         notices);
  const Index rows = columns.front().get().size();
  const auto forEachFeature = [&](auto visit) {
    monitor.execution.forEach((rows + kBlockRows - 1) / kBlockRows, [&](Index block) {
      for (Index row = block * kBlockRows; row < std::min(rows, (block + 1) * kBlockRows); ++row) {
        Index place = 0;
        for (const EntryFeatures& source : sources) {
          if (const std::uint32_t code = source.codes[row]; source.valueOf(code) != 0)
            visit(row, place++, source, code);
        }
      }
    });
  };
  auto features = std::make_shared<SparseRows>();
  features->columnCount = encoding.featureCount;
  std::vector<Index>& starts = features->starts;
  resizeLarge(starts, rows + 1, monitor.execution);
  forEachFeature([&](Index row, Index place, const EntryFeatures&, std::uint32_t) { starts[row + 1] = place + 1; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  features->resizeEntries(starts.back(), monitor.execution);
  forEachFeature([&](Index row, Index place, const EntryFeatures& source, std::uint32_t code) {
    features->columns[starts[row] + place] = source.featureOf(code);
    features->values[starts[row] + place] = source.valueOf(code);
  });
  return features;
}

}  // namespace smop
